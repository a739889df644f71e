using Xunit;

namespace Twin.Testing;

/// <summary>The service as a real process, which can be sent signals and killed.</summary>
internal sealed class TwinProcess(string? brokerUrl = null, string? influxUrl = null, string configuration = "{}")
    : RunningTwin(brokerUrl, influxUrl, configuration)
{
    private ChildProcess? process;

    /// <summary>The program that is started.</summary>
    public string Program { get; init; } = TwinProgram.Path;

    public ChildProcess Process => process ?? throw new InvalidOperationException("The service is stopped.");

    public override string Log => Process.Error;

    protected override bool HasEnded => Process.HasExited;

    /// <summary>Starts the service and waits until it is subscribed.</summary>
    public static Task<TwinProcess> StartAsync(string? brokerUrl = null, string? influxUrl = null, string configuration = "{}") =>
        StartedAsync(new TwinProcess(brokerUrl, influxUrl, configuration));

    /// <summary>Starts the process without waiting for it.</summary>
    /// <param name="wrapper">A program and its arguments, which are followed by the service's command line.</param>
    public ChildProcess Launch(params string[] wrapper)
    {
        string[] line = [.. wrapper, Program, .. Arguments];
        process?.Dispose();
        return process = new ChildProcess(line[0], line[1..]);
    }

    public override Task ResumeAsync()
    {
        Launch();
        return IsReadyAsync();
    }

    public override async Task StopAsync()
    {
        Process.Signal("TERM");
        await Process.FinishAsync();
        Assert.True(Process.ExitCode == 0, Log);
    }

    public override void Dispose()
    {
        process?.Dispose();
        base.Dispose();
    }
}
