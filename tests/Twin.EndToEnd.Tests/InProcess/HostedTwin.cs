namespace Twin.EndToEnd.Tests.InProcess;

/// <summary>The service in the tests' own process, behind the same ports. A test that kills it needs a <see cref="TwinProcess"/>.</summary>
internal sealed class HostedTwin(string? brokerUrl = null, string? influxUrl = null, string configuration = "{}")
    : RunningTwin(brokerUrl, influxUrl, configuration)
{
    private CancellationTokenSource interruption = new();
    private HostedCommand? command;

    public override string Log => command?.Error ?? "";

    protected override bool HasEnded => command?.HasEnded ?? true;

    /// <summary>Starts the service and waits until it is subscribed.</summary>
    public static Task<HostedTwin> StartAsync(string? brokerUrl = null, string? influxUrl = null, string configuration = "{}") =>
        StartedAsync(new HostedTwin(brokerUrl, influxUrl, configuration));

    public override Task ResumeAsync()
    {
        interruption.Dispose();
        interruption = new CancellationTokenSource();
        command = new HostedCommand(Arguments, interruption.Token);
        return IsReadyAsync();
    }

    public override async Task StopAsync()
    {
        await interruption.CancelAsync();
        (await command!.FinishAsync()).Succeeded();
    }

    public override void Dispose()
    {
        if (!HasEnded)
        {
            Task.Run(StopAsync).GetAwaiter().GetResult();
        }

        interruption.Dispose();
        base.Dispose();
    }
}
