using System.Globalization;
using Twin.Core.Alerts;
using Twin.Core.Analyses.Deratings;
using Twin.Core.Analyses.Temperatures;
using Twin.Core.Days;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Testing;

namespace Twin.Benchmarks.Accuracy;

/// <summary>
/// EDP's four turbines against the operator's log of failures, with no setting but the rating. A warning that is always open comes
/// before every failure, so the hits count only beside the share of days.
/// </summary>
internal static class LoggedFailures
{
    // A turbine may stand, or run in light wind, for the last days before its failure is logged.
    private const long ShortlyBeforeMs = 14 * EventTime.DayMs;

    private static readonly string[] Turbines = ["T01", "T06", "T07", "T11"];

    // The log's components, as Twin names the parts.
    private static readonly Dictionary<string, string> Parts = new()
    {
        ["generator"] = "generator",
        ["generator_bearing"] = "generator",
        ["gearbox"] = "gearbox",
        ["transformer"] = "transformer",
        ["hydraulic_group"] = "hydraulic system",
    };

    public static IEnumerable<Figure> Overheating()
    {
        var samples = SampleSet.Read([.. Turbines.Select(name => $"edp/{name}.csv.gz")]);
        var farm = SampleSet.Analyze(samples, new TurbineSettings { RatedKw = 2000 });
        var alerts = farm.Turbines.ToDictionary(
            twin => twin,
            twin => farm.AlertsOf(twin).FindAll(alert => alert.Rule == TemperatureAnalysis.Overheating)
        );
        var warnings = alerts.ToDictionary(pair => pair.Key, pair => pair.Value.FindAll(alert => alert.Severity == Severity.Warning));
        yield return new Figure("EDP: share of turbine-days with an overheating warning open", ShareOfDays(warnings), AtMost: 0.15);
        yield return new Figure("    with an overheating alert of any severity", ShareOfDays(alerts));

        var log = File.ReadLines(Prerequisite.DataFile("edp-failures.csv")).Skip(1).Select(Failure.Parse).ToList();
        var hits = log.Select(failure => (Failure: failure, Warning: Before(failure, warnings)))
            .Where(hit => hit.Warning is not null)
            .ToList();
        yield return new Figure($"logged failures, of {log.Count}, that a warning on the same part came before", hits.Count, AtLeast: 3);
        foreach (var (failure, warning) in hits)
        {
            yield return new Figure(
                $"    days ahead of {failure.Turbine}'s {failure.Part} on {EventTime.FormatDay(EventTime.Day(failure.TimeMs))}",
                Math.Floor((double)(failure.TimeMs - WarnedMs(warning!)) / EventTime.DayMs)
            );
        }

        yield return new Figure(
            $"    warnings, of {warnings.Values.Sum(list => list.Count)}, that those hits come from",
            hits.DistinctBy(hit => hit.Warning).Count()
        );
        yield return new Figure(
            "    failures that an alert of any severity came before",
            log.Count(failure => Before(failure, alerts) is not null)
        );
        var deratings = farm.Turbines.SelectMany(farm.AlertsOf).Where(alert => alert.Rule == DeratingAnalysis.Derating).ToList();
        yield return new Figure(
            $"derating alerts, of {deratings.Count}, that name the stator",
            deratings.Count(alert => alert.Component is { } name && Part.Stem(name) == "stator"),
            AtLeast: deratings.Count
        );
    }

    // From the raising, so the days before an alert became a warning count against it too.
    private static double ShareOfDays(Dictionary<TurbineTwin, List<Alert>> alerts) =>
        alerts
            .SelectMany(pair =>
                Enumerable
                    .Range(pair.Key.Days[0].Day, pair.Key.Span.LastDay - pair.Key.Days[0].Day + 1)
                    .Select(EventTime.StartOfDay)
                    .Select(dayMs => pair.Value.Exists(alert => alert.RaisedMs <= dayMs && alert.Covers(dayMs)))
            )
            .Average(isOpen => isOpen ? 1.0 : 0);

    private static long WarnedMs(Alert alert) => alert.EscalatedMs ?? alert.RaisedMs;

    private static Alert? Before(Failure failure, Dictionary<TurbineTwin, List<Alert>> alerts)
    {
        var (twin, own) = alerts.Single(pair => pair.Key.Id.Turbine == failure.Turbine);
        return own.Find(alert =>
            Part.Of(alert.Component!, twin.Channels.Names).Name == failure.Part
            && WarnedMs(alert) <= failure.TimeMs
            && (alert.ClearedMs ?? long.MaxValue) >= failure.TimeMs - ShortlyBeforeMs
        );
    }

    private sealed record Failure(string Turbine, string Part, long TimeMs)
    {
        public static Failure Parse(string line)
        {
            var cells = line.Split(',');
            return new Failure(
                cells[0],
                Parts[cells[1]],
                DateTimeOffset.Parse(cells[2], CultureInfo.InvariantCulture).ToUnixTimeMilliseconds()
            );
        }
    }
}
