using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;

namespace Twin.EndToEnd.Tests.Service;

/// <summary>What <c>twin analyze</c> makes of a file. A service that was sent the same file must end there, whatever befell it.</summary>
internal sealed class CleanPass : IDisposable
{
    private static readonly ConcurrentDictionary<(int Days, string Farm), Lazy<Task<SimulatedFarm>>> Simulated = new();

    private readonly TempFolder folder = new();
    private string[][] intervals = [];

    public string File { get; private set; } = "";

    public JsonNode Results { get; private set; } = new JsonObject();

    public long Samples => (long)Results["samples"]!["accepted"]!;

    public static async Task<CleanPass> OfAsync(string file, params string[] flags)
    {
        var pass = new CleanPass { File = file };
        await pass.AnalyzeAsync(flags);
        return pass;
    }

    /// <summary>Many tests ask for the same farm. It is simulated and analysed once, and each gets a copy.</summary>
    public static async Task<CleanPass> SimulatedAsync(int days = 40, string farm = "sim")
    {
        var made = await Simulated.GetOrAdd((days, farm), _ => new(() => SimulateAndAnalyzeAsync(days, farm))).Value;
        var pass = new CleanPass { Results = JsonNode.Parse(made.Results)!, intervals = made.Intervals };
        pass.File = pass.folder.Write("farm.csv", made.Csv);
        return pass;
    }

    /// <summary>Three turbines with a stop and a gap, so that there are alerts too. Returns the file.</summary>
    public static async Task<string> SimulateAsync(TempFolder folder, int days, string farm = "sim")
    {
        var file = folder.PathOf("farm.csv");
        var scenario = folder.Write(
            "scenario.json",
            """
            { "start": "2015-01-01", "turbines": 3, "faults": [
                { "kind": "stop", "turbine": "T01", "start_day": 12, "days": 3 },
                { "kind": "gap", "turbine": "T02", "start_day": 8, "days": 1 } ] }
            """
        );
        var length = days.ToString(CultureInfo.InvariantCulture);
        (await HostedCommand.RunAsync("simulate", "--out", file, "--days", length, "--farm", farm, "--scenario", scenario)).Succeeded();
        return file;
    }

    public async Task AnalyzeAsync(params string[] flags)
    {
        Results = JsonNode.Parse(
            (await HostedCommand.RunAsync(["analyze", File, "--json", "--intervals", folder.PathOf("intervals.csv"), .. flags])).Succeeded()
        )!;
        intervals = [.. System.IO.File.ReadLines(folder.PathOf("intervals.csv")).Select(line => line.Split(','))];
    }

    /// <summary>Starts a replay that lasts about this long, so that a fault can strike in the middle of it.</summary>
    public HostedCommand StartReplay(string brokerUrl, double seconds)
    {
        var turbine = Results["turbines"]![0]!;
        var speed = ((DateTime)turbine["last"]! - (DateTime)turbine["first"]!).TotalSeconds / seconds;
        return new HostedCommand(["replay", File, "--mqtt", brokerUrl, "--speed", speed.ToString("0", CultureInfo.InvariantCulture)]);
    }

    public async Task ReplayAsync(string brokerUrl) => (await HostedCommand.RunAsync("replay", File, "--mqtt", brokerUrl)).Succeeded();

    /// <summary>Waits until the API gives the same figures, from each sample counted once.</summary>
    public Task IsMatchedByAsync(RunningTwin twin) =>
        Eventually.PassesAsync(async () =>
        {
            Assert.Equal(Samples, (long)(await twin.GetAsync("/api/status"))["samples"]!["accepted"]!);
            Assert.Equal(Results["turbines"]!.ToJsonString(), (await twin.GetAsync("/api/turbines")).ToJsonString());
        });

    /// <summary>Waits until InfluxDB holds each interval with exactly its fields, and the days and alerts that follow from them.</summary>
    public Task IsMatchedByAsync(InfluxDatabase influx) =>
        Eventually.PassesAsync(async () =>
        {
            var ofFarm = $"WHERE farm = '{intervals[1][0]}'";
            Assert.Equal(
                intervals.Length - 1,
                (await influx.QueryAsync($"SELECT count(state) FROM turbine_10min {ofFarm}")).Sum(row => (int)row["count"]!)
            );
            await AssertDaysAndAlertsAsync(influx, ofFarm);

            // This reads every point, so it comes last.
            await AssertIntervalsAsync(influx, ofFarm);
        });

    public void Dispose() => folder.Dispose();

    private static async Task<SimulatedFarm> SimulateAndAnalyzeAsync(int days, string farm)
    {
        using var folder = new TempFolder();
        using var pass = await OfAsync(await SimulateAsync(folder, days, farm));
        return new SimulatedFarm(await System.IO.File.ReadAllTextAsync(pass.File), pass.Results.ToJsonString(), pass.intervals);
    }

    private async Task AssertDaysAndAlertsAsync(InfluxDatabase influx, string ofFarm)
    {
        foreach (var turbine in Results["turbines"]!.AsArray())
        {
            var ofTurbine = $"{ofFarm} AND turbine = '{turbine!["turbine"]}'";
            var days = Assert.Single(
                await influx.QueryAsync($"SELECT sum(energy_kwh) AS actual, sum(expected_kwh) AS expected FROM turbine_daily {ofTurbine}")
            );
            Assert.Equal((double)turbine["energy_kwh"]!["actual"]!, (double?)days["actual"] ?? 0, 0.01);
            Assert.Equal((double)turbine["energy_kwh"]!["expected"]!, (double?)days["expected"] ?? 0, 0.01);
            var week = Assert.Single(
                await influx.QueryAsync($"SELECT last(deviation_pct) FROM turbine_window {ofTurbine} AND \"window\" = '7d'")
            );
            Assert.Equal((double)turbine["windows"]![1]!["deviation_pct"]!, (double)week["last"]!, 1e-6);
            Assert.Equal(
                turbine["alerts"]!.AsArray().Select(alert => $"{alert!["id"]} {alert["incident"]} {alert["message"]}").Order(),
                (await influx.QueryAsync($"SELECT id, incident, message FROM turbine_alert {ofTurbine}"))
                    .Select(alert => $"{alert["id"]} {alert["incident"]} {alert["message"]}")
                    .Order()
            );
        }
    }

    private async Task AssertIntervalsAsync(InfluxDatabase influx, string ofFarm)
    {
        var points = (await influx.QueryAsync($"SELECT * FROM turbine_10min {ofFarm}")).ToDictionary(point =>
            ((string)point["turbine"]!, (long)point["time"]!)
        );
        foreach (var row in intervals.Skip(1))
        {
            var point = Assert.Contains(
                (row[1], DateTimeOffset.Parse(row[2], CultureInfo.InvariantCulture).ToUnixTimeMilliseconds()),
                points
            );
            foreach (var (name, cell) in intervals[0].Zip(row).Skip(3))
            {
                var same =
                    cell == "" ? point[name] is null
                    : name == "state" ? (string?)point[name] == cell
                    : double.Parse(cell, CultureInfo.InvariantCulture) is var value
                        && Math.Abs(((double?)point[name] ?? double.NaN) - value) <= 1e-9 * Math.Abs(value);
                if (!same)
                {
                    Assert.Fail($"{row[1]} at {row[2]}: {name} should be '{cell}' but is '{point[name]}'.");
                }
            }
        }
    }

    private sealed record SimulatedFarm(string Csv, string Results, string[][] Intervals);
}
