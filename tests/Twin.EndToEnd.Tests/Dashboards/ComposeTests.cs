using System.Globalization;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;
using Twin.EndToEnd.Tests.Released;
using Twin.Service.Configuration;

namespace Twin.EndToEnd.Tests.Dashboards;

/// <summary>The compose file's commands as real processes, with the environment that they have in their containers.</summary>
public sealed class ComposeTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly int port = Loopback.FreePort();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_stack_fills_InfluxDB_and_a_replay_of_real_turbines_gives_the_pinned_figures()
    {
        var data = Prerequisite.DataFile("la-haute-borne");
        using var broker = await Mosquitto.StartAsync();
        using var influx = await InfluxDb.StartAsync();
        var places = new Dictionary<string, string>
        {
            ["mqtt://mosquitto:1883"] = broker.Url,
            ["http://influxdb:8086"] = influx.Url,
            ["/data"] = folder.PathOf("store"),
            ["/etc/twin"] = Stack.PathOf("compose"),
        };
        var (twin, simulator) = (ComposeService.Read("twin", places), ComposeService.Read("simulator", places));
        using var http = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{port}"), Timeout = Eventually.Limit };
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue(
            "Basic",
            Convert.ToBase64String(Encoding.UTF8.GetBytes($"twin:{ComposeService.Secret}"))
        );

        using var service = OnLoopback(twin).Start();
        await Loopback.ListeningAsync(port, service);
        await Eventually.PassesAsync(async () => await http.GetStringAsync("/readyz"));
        using (var simulating = simulator.Start())
        {
            await Eventually.PassesAsync(async () =>
            {
                if (simulating.HasExited)
                {
                    throw new InvalidOperationException(simulating.Error);
                }

                Assert.Contains("Going on live", simulating.Error, StringComparison.Ordinal);
                Assert.NotEmpty(await influx.QueryAsync("SELECT last(energy_kwh) FROM turbine_daily WHERE farm = 'demo'"));
            });
        }

        // The rest asks only the API. Writing years of intervals that nobody reads would take longer than the test itself.
        influx.Kill();

        // The simulator's environment has the image's address for the console, and no password for it.
        string[][] commands =
        [
            ["replay", data, "--mqtt", broker.Url],
            ["analyze", Path.Combine(data, "R80711.csv")],
            ["backup", folder.PathOf("copy.db")],
        ];
        foreach (var command in commands)
        {
            using var run = await simulator.Start(command).FinishAsync();
            Assert.True(run.ExitCode == 0, run.Error);
        }

        await Eventually.PassesAsync(async () =>
        {
            var turbines = JsonNode.Parse(await http.GetStringAsync("/api/turbines"))!.AsArray();
            turbines.RemoveAll(turbine => (string)turbine!["farm"]! == "demo");
            Pins.AssertFigures("la-haute-borne.tsv", turbines);
        });
    }

    // Tests listen on loopback only, so the service's own settings are checked as they are and then moved there.
    private ComposeService OnLoopback(ComposeService twin)
    {
        var variables = twin
            .Environment.Where(variable => variable.Key.StartsWith("TWIN_", StringComparison.Ordinal))
            .ToDictionary(
                variable => variable.Key["TWIN_".Length..].Replace("__", ":", StringComparison.Ordinal),
                string? (variable) => variable.Value
            );
        Assert.Equal("0.0.0.0", TwinConfiguration.Load(twin.Command[^1], variables).Service.Http.ListenAddress);
        return twin with
        {
            Environment = new(twin.Environment)
            {
                ["TWIN_Http__ListenAddress"] = "127.0.0.1",
                ["TWIN_Http__Port"] = port.ToString(CultureInfo.InvariantCulture),
            },
        };
    }
}
