using System.Text.Json.Nodes;

namespace Twin.EndToEnd.Tests.Service;

/// <summary>Debian has no InfluxDB 2. VictoriaMetrics takes its write API, and so checks that path independently.</summary>
public sealed class WriteApiTests
{
    [Fact]
    public async Task A_server_that_is_not_influxdb_1_gets_every_interval_through_the_version_2_api()
    {
        var (program, port) = (Prerequisite.Program("victoria-metrics"), Loopback.FreePort());
        using var folder = new TempFolder();
        using var server = new ChildProcess(
            program,
            [$"-httpListenAddr=127.0.0.1:{port}", $"-storageDataPath={folder.Path}", "-retentionPeriod=100y"]
        );
        await Loopback.ListeningAsync(port, server);
        using var http = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{port}") };
        using var pass = await CleanPass.SimulatedAsync(days: 20);
        using var twin = await HostedTwin.StartAsync(
            influxUrl: $"http://127.0.0.1:{port}",
            configuration: """{ "Influx": { "Org": "ops", "Token": "abc" } }"""
        );

        await pass.ReplayAsync(twin.BrokerUrl);

        await Eventually.PassesAsync(async () =>
        {
            var series = (await http.GetStringAsync("/api/v1/export?match[]=turbine_10min_power_kw&start=1"))
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonNode.Parse(line)!);
            var points = series
                .SelectMany(one =>
                    one["timestamps"]!
                        .AsArray()
                        .Zip(one["values"]!.AsArray(), (time, kw) => ((string)one["metric"]!["turbine"]!, (long)time!, Kw: (double)kw!))
                )
                .Distinct()
                .ToList();
            Assert.Equal(pass.Samples, points.Count);
            Assert.Equal((double)pass.Results["farms"]![0]!["energy_kwh"]!["actual"]!, points.Sum(point => point.Kw) / 6, 0.01);
        });
        Assert.Matches(
            "path=\"(/influx)?(/api/v2)?/write\".* [1-9]",
            await http.GetStringAsync("/metrics", TestContext.Current.CancellationToken)
        );
    }
}
