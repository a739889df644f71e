using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Twin.EndToEnd.Tests.Service;

/// <summary>Real Mosquitto, set to the limits of cloud brokers.</summary>
public sealed partial class BrokerTests
{
    private const string Anonymous = "allow_anonymous true";

    [Fact]
    public async Task A_lost_session_names_the_period_to_replay_until_it_is_dismissed()
    {
        using var broker = await Mosquitto.StartAsync(Anonymous);
        using var twin = await HostedTwin.StartAsync(broker.Url);
        await twin.StopAsync();
        await twin.ResumeAsync();
        await InfluxWriteTests.HasNoProblemAsync(twin);
        await twin.StopAsync();
        var awayAt = DateTime.UtcNow;

        await broker.StopAsync();
        await broker.ResumeAsync();
        var backAt = DateTime.UtcNow;
        await twin.ResumeAsync();

        await twin.ReportsProblemAsync("broker", "Replay what was published");
        await twin.StopAsync();
        await twin.ResumeAsync();
        var period = Period().Match((string)(await twin.GetAsync("/api/status"))["problems"]!["broker"]!).Groups;
        Assert.InRange(DateTimeOffset.Parse(period[1].Value, CultureInfo.InvariantCulture).UtcDateTime, awayAt.AddMinutes(-10), awayAt);
        Assert.InRange(
            DateTimeOffset.Parse(period[2].Value, CultureInfo.InvariantCulture).UtcDateTime,
            backAt,
            DateTime.UtcNow.AddSeconds(1)
        );
        (
            await HostedCommand.RunAsync("dismiss", "gap", "--port", twin.Http.BaseAddress!.Port.ToString(CultureInfo.InvariantCulture))
        ).Succeeded();
        await InfluxWriteTests.HasNoProblemAsync(twin);
    }

    [Fact]
    public async Task Filters_go_eight_at_a_time()
    {
        using var broker = await Mosquitto.StartAsync($"{Anonymous}\nlog_type all");
        var farms = Enumerable.Range(1, 10).Select(farm => $"farm{farm}");

        using var twin = await HostedTwin.StartAsync(
            broker.Url,
            configuration: JsonSerializer.Serialize(new { Mqtt = new { ClientId = "twin", Farms = farms } })
        );

        // Each farm has a topic for telemetry and one for events.
        await Eventually.PassesAsync(() =>
            Assert.Equal([8, 8, 4], LogOf(broker).Split("Received SUBSCRIBE").Skip(1).Select(packet => packet.Split("(QoS 1)").Length - 1))
        );
    }

    [Theory]
    [InlineData("5")]
    [InlineData("3.1.1")]
    public async Task A_topic_that_is_no_longer_configured_is_unsubscribed(string protocol)
    {
        string Taking(string root) =>
            JsonSerializer.Serialize(new { Mqtt = new { Protocol = protocol, Topic = $"{root}/{{farm}}/{{turbine}}/telemetry" } });
        using var broker = await Mosquitto.StartAsync(Anonymous);
        using var twin = await HostedTwin.StartAsync(broker.Url, configuration: Taking("old"));
        await twin.StopAsync();
        twin.Configure(Taking("wind"));
        await twin.ResumeAsync();

        await Publisher.SendAsync(broker.Url, "old/north/T1/telemetry", "{}");
        await InfluxWriteTests.PublishAsync(twin, samples: 3);

        await AcceptsAsync(twin, 3);
        Assert.Empty((await twin.GetAsync("/api/rejected")).AsArray());
    }

    [Fact]
    public async Task An_idle_service_pings_as_often_as_the_broker_demands()
    {
        using var broker = await Mosquitto.StartAsync($"{Anonymous}\nlog_type all\nmax_keepalive 10");

        using var twin = await HostedTwin.StartAsync(broker.Url);

        await Eventually.PassesAsync(() => Assert.Matches("(?s)Received PINGREQ.*Received PINGREQ|exceeded timeout", LogOf(broker)));
        Assert.DoesNotContain("exceeded timeout", LogOf(broker), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("3.1.1", "message_size_limit 65536")]
    [InlineData("3.1.1", "max_packet_size 10000")]
    [InlineData("5", "message_size_limit 10000")]
    public async Task What_simulate_reports_as_published_arrives_under_a_size_limit(string protocol, string limit)
    {
        using var broker = await Mosquitto.StartAsync($"{Anonymous}\n{limit}");
        using var twin = await HostedTwin.StartAsync(broker.Url);

        var run = await HostedCommand.RunAsync("simulate", "--turbines", "3", "--days", "10", "--mqtt", broker.Url, "--protocol", protocol);

        Assert.Contains("Published 4,320 samples", run.Succeeded() + run.Error, StringComparison.Ordinal);
        await AcceptsAsync(twin, 4320);
    }

    [Fact]
    public async Task A_websocket_carries_samples()
    {
        var port = Loopback.FreePort();
        using var broker = await Mosquitto.StartAsync($"{Anonymous}\nlistener {port} 127.0.0.1\nprotocol websockets\nsocket_domain ipv4");
        using var twin = await HostedTwin.StartAsync($"ws://127.0.0.1:{port}/mqtt");

        (await HostedCommand.RunAsync("simulate", "--turbines", "3", "--days", "10", "--mqtt", $"ws://127.0.0.1:{port}")).Succeeded();

        await AcceptsAsync(twin, 4320);
        await twin.StopAsync();
    }

    internal static Task AcceptsAsync(RunningTwin twin, int samples) =>
        Eventually.PassesAsync(async () => Assert.Equal(samples, (int)(await twin.GetAsync("/api/status"))["samples"]!["accepted"]!));

    private static string LogOf(Mosquitto broker) => broker.Process.Error + broker.Process.Output;

    [GeneratedRegex(@"from (\S+Z) to (\S+Z)")]
    private static partial Regex Period();
}
