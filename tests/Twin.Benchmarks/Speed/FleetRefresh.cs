using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;
using Twin.Service.Influx;
using Twin.Testing;
using static System.FormattableString;

namespace Twin.Benchmarks.Speed;

/// <summary>
/// InfluxDB's processor time for one refresh of the Fleet dashboard, with 200 turbines and a year of history. Twin fills it
/// for four turbines, whose points are then copied under other names. The copies of intervals have only the fields that
/// either dashboard reads, since InfluxDB stores each field apart.
/// </summary>
internal static partial class FleetRefresh
{
    private const int Turbines = 200;
    private const int Simulated = 4;
    private const int StopsPerTurbine = 120;
    private const int Rounds = 5;
    private const int LinesPerWrite = 10_000;
    private const string Configuration = """{ "Defaults": { "RatedKw": 2050, "Money": { "Currency": "EUR", "PricePerMwh": 80 } } }""";

    private static readonly int[] StepMinutes = [10, 15, 20, 30, 60, 120, 180, 360, 720];
    private static readonly TimeSpan Week = TimeSpan.FromDays(7);

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        using var influx = await InfluxDb.StartAsync();
        using var http = new HttpClient { BaseAddress = new Uri(influx.Url), Timeout = Workload.Limit };
        await SimulateAsync(influx);
        await CopyAsync(
            http,
            await influx.QueryAsync(
                "SELECT farm, turbine, power_kw, expected_kw, wind_speed_ms, duration_s, state, state_rank FROM turbine_10min"
            ),
            "turbine_10min",
            Simulated
        );
        foreach (var measurement in (string[])["turbine_daily", "turbine_stop", "turbine_alert"])
        {
            await CopyAsync(http, await influx.QueryAsync($"SELECT * FROM {measurement}"), measurement, Simulated);
        }

        var reports = await influx.QueryAsync("SELECT * FROM turbine_now GROUP BY farm, turbine ORDER BY time DESC LIMIT 1");
        await Workload.UntilAsync(async () => await ProcessorSecondsAsync(influx, () => Task.Delay(TimeSpan.FromSeconds(10))) < 0.2);

        string[] first =
        [
            .. File.ReadLines(Path.Combine(Prerequisite.RepositoryRoot, "tests", "Twin.Benchmarks", "Speed", "first-fleet.influxql"))
                .Skip(1),
        ];
        var firstS = new double[Rounds];
        var currentS = new double[Rounds];
        for (var round = 0; round < Rounds; round++)
        {
            firstS[round] = await ProcessorSecondsAsync(influx, () => RefreshAsync(http, first));
            reports.ForEach(report => report["time"] = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
            await CopyAsync(http, reports, "turbine_now", 0);
            currentS[round] = await ProcessorSecondsAsync(influx, () => RefreshAsync(http, CurrentQueries()));
        }

        yield return new Figure(
            "intervals in InfluxDB",
            (double)(await influx.QueryAsync("SELECT count(duration_s) FROM turbine_10min"))[0]["count"]!,
            AtLeast: Turbines * 365 * EventTime.SlotsPerDay
        );
        yield return new Figure(
            $"InfluxDB's processor time for the first Fleet dashboard, median of {Rounds} (s)",
            Quantile.Median(firstS)
        );
        yield return new Figure("... for the current one (s)", Quantile.Median(currentS));
        yield return new Figure("... as a share of the first", Quantile.Median(currentS) / Quantile.Median(firstS), AtMost: 0.25);
    }

    private static async Task SimulateAsync(InfluxDb influx)
    {
        var stops = Enumerable
            .Range(0, Simulated * StopsPerTurbine)
            .Select(index => new
            {
                kind = "stop",
                turbine = Invariant($"T0{1 + (index % Simulated)}"),
                start_day = 364.9 - (index * 0.75),
                days = index == 0 ? 1 : 0.03,
            });
        using var folder = new TempFolder();
        using var twin = new TwinProcess(influxUrl: influx.Url, configuration: Configuration) { Program = await Builds.Current };
        await twin.ResumeAsync();
        var scenario = folder.Write(
            "scenario.json",
            JsonSerializer.Serialize(
                new
                {
                    turbines = Simulated,
                    days = 365,
                    faults = stops,
                }
            )
        );
        using var run = new ChildProcess(twin.Program, ["simulate", "--to-now", "--mqtt", twin.BrokerUrl, "--scenario", scenario]);
        await Workload.SucceedAsync(run);
        await twin.GetAsync("/api/farms");
        await Workload.UntilAsync(
            async () => await twin.GetAsync("/api/status") is var status && (int)status["computing"]! + (int)status["unsent_days"]! == 0,
            pauseMs: 1000
        );
        var settledMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        await Workload.UntilAsync(
            async () =>
                (await influx.QueryAsync(Invariant($"SELECT state FROM turbine_now WHERE time > {settledMs}ms"))).Count >= Simulated,
            pauseMs: 1000
        );
    }

    private static async Task CopyAsync(HttpClient http, List<JsonObject> rows, string measurement, int firstTurbine)
    {
        string[] tags = ["farm", "rule", "component", "turbine", "time"];
        string FieldsOf(JsonObject row)
        {
            var line = new LineProtocol();
            line.Begin([]);
            foreach (var (name, value) in row.Where(cell => cell.Value is not null && !tags.Contains(cell.Key)))
            {
                if (value!.GetValueKind() == JsonValueKind.String)
                {
                    line.Field(LineProtocol.Key(name), (string)value!);
                    continue;
                }

                line.Field(LineProtocol.Key(name), (double)value);
            }

            line.End((long)row["time"]!);
            return Encoding.UTF8.GetString(line.Written);
        }

        var bySource = rows.GroupBy(row => (string)row["turbine"]!)
            .ToDictionary(
                group => group.Key,
                group => group.Select(row => (row["rule"] is { } rule ? $",rule={rule}" : "") + FieldsOf(row)).ToList()
            );
        for (var turbine = firstTurbine; turbine < Turbines; turbine++)
        {
            var series = Invariant($"{measurement},farm=sim,turbine=T{turbine + 1:00}");
            foreach (var lines in (bySource.GetValueOrDefault(Invariant($"T0{1 + (turbine % Simulated)}")) ?? []).Chunk(LinesPerWrite))
            {
                using var body = new StringContent(series + string.Join(series, lines));
                using var answer = await http.PostAsync("/write?db=wind&precision=ms", body);
                answer.EnsureSuccessStatusCode();
            }
        }
    }

    // Grafana rounds the range over the most steps to a usual length. Only panels that set that number have steps.
    private static IEnumerable<string> CurrentQueries()
    {
        var dashboard = JsonNode.Parse(File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "dashboards", "twin", "fleet.json")))!;
        foreach (var annotation in dashboard["annotations"]!["list"]!.AsArray())
        {
            yield return (string)annotation!["target"]!["query"]!;
        }

        foreach (var panel in dashboard["panels"]!.AsArray())
        {
            var step = StepMinutes.MinBy(minutes =>
                Math.Abs(minutes - (Week.TotalMinutes / ((int?)panel!["maxDataPoints"] ?? int.MaxValue)))
            );
            foreach (var target in panel!["targets"]!.AsArray())
            {
                yield return ((string)target!["query"]!).Replace("$__interval", Invariant($"{step}m"), StringComparison.Ordinal);
            }
        }
    }

    private static async Task RefreshAsync(HttpClient http, IEnumerable<string> queries)
    {
        var toMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        var fromMs = toMs - (long)Week.TotalMilliseconds;
        var macros = new Dictionary<string, FormattableString>
        {
            ["$timeFilter"] = $"time >= {fromMs}ms and time <= {toMs}ms",
            ["${__from}"] = $"{fromMs}",
            ["${__to}"] = $"{toMs}",
            ["${__from:date:seconds}"] = $"{fromMs / EventTime.SecondMs}",
            ["${__to:date:seconds}"] = $"{toMs / EventTime.SecondMs}",
            ["${farm:regex}"] = $".*",
            ["${turbine:regex}"] = $".*",
            ["${currency:regex}"] = $"EUR",
        };
        foreach (var query in queries.Select(query => Macro().Replace(query, macro => Invariant(macros[macro.Value]))))
        {
            using var form = new FormUrlEncodedContent([new("q", query)]);
            using var answer = await http.PostAsync("/query?db=wind&epoch=ms", form);
            if (await answer.Content.ReadAsStringAsync() is var body && !body.Contains("\"values\"", StringComparison.Ordinal))
            {
                throw new InvalidOperationException($"{query} gave no rows: {body}");
            }
        }
    }

    private static async Task<double> ProcessorSecondsAsync(InfluxDb influx, Func<Task> work)
    {
        using var server = Process.GetProcessById(influx.Process.Id);
        var before = server.TotalProcessorTime;
        await work();
        server.Refresh();
        return (server.TotalProcessorTime - before).TotalSeconds;
    }

    [GeneratedRegex(@"\$\{[^}]*\}|\$\w+")]
    private static partial Regex Macro();
}
