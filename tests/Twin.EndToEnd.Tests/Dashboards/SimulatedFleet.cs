using System.Text.Json.Nodes;
using Twin.Testing;

namespace Twin.EndToEnd.Tests.Dashboards;

/// <summary>The real service and InfluxDB after a simulated run that ends now. It starts with the first test that asks, so that a missing server skips.</summary>
public sealed class SimulatedFleet : IDisposable
{
    /// <summary>Has the settings of the compose stack, and is the first in every list.</summary>
    internal const string PricedFarm = "demo";

    /// <summary>Has no settings, and a name full of the syntax of patterns and strings.</summary>
    internal const string OddFarm = """ø 1.5 (a|b) [c]* 'd' "e" \ $f""";

    // A rate of degradation needs two years, and a comparison with the farm three turbines. T01 has every fault that a panel shows.
    // Little wander keeps the others clear of a chance trend, whatever the season in which the run ends.
    private const string Scenario = """
        {
          "farm": "demo", "turbines": 3, "days": 760, "seed": 1, "wander_pct": 0.5,
          "faults": [
            { "turbine": "T01", "kind": "ageing", "loss_pct_per_year": 12 },
            { "turbine": "T01", "kind": "step_loss", "start_day": 700, "loss_pct": 10 },
            { "turbine": "T01", "kind": "yaw_hunting", "start_day": 745 },
            { "turbine": "T01", "kind": "stop", "start_day": 755, "days": 3 }
          ]
        }
        """;

    private readonly TempFolder folder = new();
    private readonly Lazy<Task<InfluxDb>> run;
    private InfluxDb? influx;
    private RunningTwin? twin;

    public SimulatedFleet() => run = new(RunAsync);

    internal Task<InfluxDb> InfluxAsync() => run.Value;

    /// <summary>The service's own report on each turbine.</summary>
    internal async Task<List<JsonNode>> ReportsAsync() => [.. (await twin!.GetAsync("/api/turbines")).AsArray().OfType<JsonNode>()];

    public void Dispose()
    {
        twin?.Dispose();
        influx?.Dispose();
        folder.Dispose();
    }

    private async Task<InfluxDb> RunAsync()
    {
        influx = await InfluxDb.StartAsync();
        twin = await RunningTwin.StartAsync(null, influx.Url, Stack.Read("compose/twin.json"));
        string[] simulate = ["simulate", "--to-now", "--mqtt", twin.BrokerUrl];
        (await TwinProgram.RunAsync([.. simulate, "--scenario", folder.Write("scenario.json", Scenario)])).Succeeded();
        (await TwinProgram.RunAsync([.. simulate, "--farm", OddFarm, "--turbines", "1", "--days", "30"])).Succeeded();
        await Eventually.PassesAsync(async () =>
        {
            var status = await twin.GetAsync("/api/status");
            Assert.Equal((((3 * 760) + 30) * 144, 0, 0), ((int)status["samples"]!["accepted"]!, (int)status["computing"]!, (int)status["unsent_days"]!));

            // The panels that show a difference between reports need two steps of 20 seconds.
            Assert.NotEmpty(await influx.QueryAsync("SELECT ready FROM twin_service WHERE time < now() - 40s"));
        });
        return influx;
    }
}
