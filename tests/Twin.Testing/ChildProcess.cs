using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Twin.Testing;

/// <summary>A program started by a test, with its output captured. Disposal kills it.</summary>
internal sealed class ChildProcess : IDisposable
{
    // Under nohup, or as a background job, the tests ignore SIGHUP or SIGINT. A program would inherit that, and miss a test's signal.
    private static readonly string[] WithDefaultSignals = IgnoresHangUpOrInterrupt() ? ["env", "--default-signal=HUP,INT"] : [];

    private readonly Process process;
    private readonly string program;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();

    public ChildProcess(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null,
        string? folder = null
    )
    {
        this.program = program;
        string[] command = [.. WithDefaultSignals, program, .. arguments];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? "",
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        process = new Process { StartInfo = start };
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(error, line.Data);
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public int ExitCode => process.ExitCode;

    public StreamWriter Input => process.StandardInput;

    public string Output => Read(output);

    public string Error => Read(error);

    /// <summary>Closes standard input and waits for the program to end by itself.</summary>
    public async Task<ChildProcess> FinishAsync(TimeSpan? limit = null)
    {
        process.StandardInput.Close();
        using var deadline = new CancellationTokenSource(limit ?? Eventually.Limit);
        try
        {
            await process.WaitForExitAsync(deadline.Token);
        }
        catch (OperationCanceledException)
        {
            Kill();
            throw new TimeoutException($"{program} did not end. It printed: {Output}{Error}");
        }

        return this;
    }

    /// <summary>Sends a POSIX signal such as TERM, STOP or CONT.</summary>
    public void Signal(string name)
    {
        if (OperatingSystem.IsWindows())
        {
            Prerequisite.Missing("POSIX signals do not exist on Windows.");
        }

        using var kill = Process.Start("/bin/sh", ["-c", "kill -s \"$0\" \"$1\"", name, Id.ToString(CultureInfo.InvariantCulture)]);
        kill.WaitForExit();
    }

    /// <summary>Ends the program at once, as <c>kill -9</c> does.</summary>
    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static bool IgnoresHangUpOrInterrupt()
    {
        const string label = "SigIgn:";
        const ulong hangUpAndInterrupt = 0b11;
        if (!OperatingSystem.IsLinux())
        {
            return false;
        }

        var mask = File.ReadLines("/proc/self/status").First(line => line.StartsWith(label, StringComparison.Ordinal))[label.Length..];
        return (ulong.Parse(mask, NumberStyles.HexNumber, CultureInfo.InvariantCulture) & hangUpAndInterrupt) != 0;
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line).Append(line is null ? "" : "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
