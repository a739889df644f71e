using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Twin.Testing;

/// <summary>A program started by a test, with its output captured. Disposal kills it.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();

    public ChildProcess(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null,
        string? folder = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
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
            throw new TimeoutException($"{process.StartInfo.FileName} did not end. It printed: {Output}{Error}");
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
