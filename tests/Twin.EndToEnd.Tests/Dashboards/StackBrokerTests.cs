using MQTTnet;
using Twin.EndToEnd.Tests.Service;
using Twin.Mqtt;
using Twin.Testing;

namespace Twin.EndToEnd.Tests.Dashboards;

/// <summary>Real Mosquitto, started by the stack's script on the stack's configuration.</summary>
public sealed class StackBrokerTests : IDisposable
{
    private const string Password = "first-secret";

    private readonly TempFolder folder = new();
    private readonly int port = Loopback.FreePort();
    private ChildProcess? broker;

    [Fact]
    public async Task The_broker_lets_in_only_the_password_of_its_latest_start()
    {
        await RestartAsync("earlier-secret");
        await RestartAsync(Password);

        Assert.Equal(MqttClientConnectResultCode.Success, await ConnectAsync($"twin:{Password}@"));
        Assert.Equal(MqttClientConnectResultCode.NotAuthorized, await ConnectAsync("twin:earlier-secret@"));
        Assert.Equal(MqttClientConnectResultCode.NotAuthorized, await ConnectAsync(""));
    }

    [Fact]
    public async Task The_broker_does_not_start_with_an_empty_password()
    {
        var refused = await Launch("").FinishAsync();

        Assert.NotEqual(0, refused.ExitCode);
        Assert.Contains("MQTT_PASSWORD", refused.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Five_times_the_default_queue_waits_for_the_service_over_a_restart_of_the_broker()
    {
        const int Messages = 5000;
        var url = Url($"twin:{Password}@");
        await RestartAsync(Password);
        using var twin = await HostedTwin.StartAsync(url);
        await twin.StopAsync();

        var start = new DateTimeOffset(2024, 1, 1, 0, 0, 0, TimeSpan.Zero);
        await Publisher.SendAsync(
            url,
            "wind/north/T01/telemetry",
            [.. Enumerable.Range(0, Messages).Select(index => Publisher.Sample(start.AddMinutes(10 * index), 8, 900))]
        );
        await RestartAsync(Password);
        await twin.ResumeAsync();

        await Eventually.PassesAsync(async () =>
            Assert.Equal(Messages, (int)(await twin.GetAsync("/api/status"))["samples"]!["accepted"]!)
        );
    }

    public void Dispose()
    {
        broker?.Dispose();
        folder.Dispose();
    }

    private string Url(string login) => $"mqtt://{login}127.0.0.1:{port}";

    private async Task<MqttClientConnectResultCode> ConnectAsync(string login)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        return (
            await client.ConnectAsync(
                new BrokerAccess { Url = Url(login) }
                    .CreateOptions("visitor")
                    .Build()
            )
        ).ResultCode;
    }

    private async Task RestartAsync(string password)
    {
        if (broker is not null)
        {
            broker.Signal("TERM");
            (await broker.FinishAsync()).Dispose();
        }

        await Loopback.ListeningAsync(port, Launch(password));
    }

    private ChildProcess Launch(string password)
    {
        var moved = Stack
            .Read("mosquitto/mosquitto.conf")
            .Replace("/mosquitto/data", folder.Path, StringComparison.Ordinal)
            .Replace("listener 1883", $"listener {port} 127.0.0.1", StringComparison.Ordinal);
        Assert.Equal(
            $"listener {port} 127.0.0.1",
            Assert.Single(moved.Split('\n'), line => line.StartsWith("listener", StringComparison.Ordinal))
        );

        // As root, Mosquitto would change to a user who cannot read the folder.
        return broker = new ChildProcess(
            Prerequisite.Program("sh"),
            [Stack.PathOf("mosquitto/start.sh"), folder.Write("mosquitto.conf", $"user {Environment.UserName}\n{moved}")],
            new Dictionary<string, string>
            {
                ["MQTT_PASSWORD"] = password,
                ["PATH"] =
                    $"{Path.GetDirectoryName(Prerequisite.Program("mosquitto"))}{Path.PathSeparator}{Environment.GetEnvironmentVariable("PATH")}",
            }
        );
    }
}
