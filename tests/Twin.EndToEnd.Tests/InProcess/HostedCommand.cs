using System.Text;

namespace Twin.EndToEnd.Tests.InProcess;

/// <summary>
/// A command line of <c>twin</c>, run in the tests' own process. That saves the second or two which a new process spends on
/// compiling code. A test of signals, variables, standard input or the layout of tables needs <see cref="TwinProgram"/> instead.
/// </summary>
internal sealed class HostedCommand : IDisposable
{
    // The console belongs to the process. This follows a command onto every task and thread that it starts.
    private static readonly AsyncLocal<HostedCommand?> Current = new();

    private readonly CapturedText output = new();
    private readonly CapturedText error = new();
    private readonly CancellationTokenSource interruption = new();
    private readonly Task<int> exitCode;

    static HostedCommand()
    {
        var (usualOutput, usualError) = (Console.Out, Console.Error);
        Console.SetOut(new RoutedWriter(() => Current.Value is { HasEnded: false } command ? command.output.Writer : usualOutput));
        Console.SetError(new RoutedWriter(() => Current.Value is { HasEnded: false } command ? command.error.Writer : usualError));
    }

    public HostedCommand(string[] arguments) =>
        exitCode = Task.Run(() =>
        {
            Current.Value = this;
            return Cli.Program.RunAsync(arguments, output, interruption.Token);
        });

    public bool HasEnded => exitCode is { IsCompleted: true };

    public string Error => error.Text;

    /// <summary>Runs a command to its end.</summary>
    public static async Task<TwinResult> RunAsync(params string[] arguments)
    {
        using var command = new HostedCommand(arguments);
        return await command.FinishAsync();
    }

    /// <summary>Has the effect of Ctrl+C, and waits for the end.</summary>
    public async Task<TwinResult> InterruptAsync()
    {
        await interruption.CancelAsync();
        return await FinishAsync();
    }

    public void Dispose()
    {
        if (!HasEnded)
        {
            Task.Run(InterruptAsync).GetAwaiter().GetResult();
        }

        interruption.Dispose();
        output.Dispose();
        error.Dispose();
    }

    /// <summary>Waits for it to end by itself.</summary>
    public async Task<TwinResult> FinishAsync()
    {
        try
        {
            return new TwinResult(await exitCode.WaitAsync(Eventually.Limit), output.Text, Error);
        }
        catch (TimeoutException) when (!HasEnded)
        {
            throw new TimeoutException($"The command did not end. It printed: {output.Text}{Error}");
        }
    }

    /// <summary>Can be read while a command writes to it.</summary>
    private sealed class CapturedText : MemoryStream
    {
        private readonly Lock gate = new();

        public CapturedText() => Writer = new StreamWriter(this) { AutoFlush = true };

        public TextWriter Writer { get; }

        public string Text
        {
            get
            {
                lock (gate)
                {
                    return Encoding.UTF8.GetString(ToArray());
                }
            }
        }

        // In a class derived from MemoryStream, writes of spans come here too.
        public override void Write(byte[] buffer, int offset, int count)
        {
            lock (gate)
            {
                base.Write(buffer, offset, count);
            }
        }
    }

    private sealed class RoutedWriter(Func<TextWriter> target) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => target().Write(value);

        public override void Write(string? value) => target().Write(value);

        public override void Write(char[] buffer, int index, int count) => target().Write(buffer, index, count);
    }
}
