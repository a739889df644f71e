namespace Twin.EndToEnd.Tests.InProcess;

/// <summary>The service in the tests' own process. A test that kills it needs a <see cref="TwinProcess"/>.</summary>
internal sealed class HostedTwin(string? brokerUrl = null, string? influxUrl = null, string configuration = "{}")
    : RunningTwin(brokerUrl, influxUrl, configuration)
{
    private HostedCommand? command;

    public override string Log => command?.Error ?? "";

    protected override bool HasEnded => command?.HasEnded ?? true;

    /// <summary>Starts the service and waits until it is subscribed.</summary>
    public static Task<HostedTwin> StartAsync(string? brokerUrl = null, string? influxUrl = null, string configuration = "{}") =>
        StartedAsync(new HostedTwin(brokerUrl, influxUrl, configuration));

    /// <summary>Starts the service without waiting for it.</summary>
    public void Launch()
    {
        command?.Dispose();
        command = new HostedCommand(Arguments);
    }

    public override Task ResumeAsync()
    {
        Launch();
        return IsReadyAsync();
    }

    public override async Task StopAsync() => (await command!.InterruptAsync()).Succeeded();

    public override void Dispose()
    {
        command?.Dispose();
        base.Dispose();
    }
}
