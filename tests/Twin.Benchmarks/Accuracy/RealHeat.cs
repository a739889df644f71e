using Twin.Core.Alerts;
using Twin.Core.Analyses.Deratings;
using Twin.Core.Analyses.Temperatures;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Numerics;
using Twin.Core.Settings;
using Twin.Core.Telemetry;

namespace Twin.Benchmarks.Accuracy;

/// <summary>La Haute Borne with its component temperatures, and no configuration. The method's limits were set on R80736.</summary>
internal static class RealHeat
{
    private const string Faulty = "R80711";
    private const string TunedOn = "R80736";
    private const int TrialDays = 30;

    private static readonly string[] Turbines = [Faulty, "R80721", TunedOn];
    private static readonly long DeratedMs = SampleSet.Ms(2017, 9, 13);
    private static readonly Lazy<SampleSet> Samples = new(() =>
        SampleSet.Read([.. Turbines.SelectMany(name => new[] { $"la-haute-borne/{name}.csv", $"la-haute-borne-temperatures/{name}.csv" })])
    );

    // The channels of one set belong to different parts, so one run plants them all.
    private static readonly string[][] Planted =
    [
        ["gear_oil", "generator_bearing_1", "main_bearing"],
        ["gear_bearing_2", "stator"],
        ["gear_bearing_1", "generator_bearing_2"],
    ];

    public static IEnumerable<Figure> Gearbox()
    {
        var farm = SampleSet.Analyze(Samples.Value, new TurbineSettings());
        var faulty = farm.Turbines.Single(twin => twin.Id.Turbine == Faulty);
        var hot = Hot(farm, faulty);
        yield return new Figure("days by which overheating of R80711's gearbox comes before its derating", DaysAhead(hot), AtLeast: 1);
        yield return new Figure("overheating alerts on R80711", hot.Count, AtMost: 1);
        yield return new Figure(
            "overheating alerts on the other turbines",
            farm.Turbines.Where(twin => twin != faulty).Sum(twin => Hot(farm, twin).Count),
            AtMost: 2
        );

        yield return new Figure(
            "temperature sensors that are said to have failed",
            farm.Turbines.SelectMany(farm.AlertsOf).Count(alert => alert is { Rule: TroubleAnalysis.SensorFault, Component: not null })
        );

        var derating = farm.AlertsOf(faulty)
            .Find(alert => alert.Rule == DeratingAnalysis.Derating && EventTime.Day(alert.RaisedMs) == EventTime.Day(DeratedMs));
        yield return new Figure(
            "derating alerts on 2017-09-13 that name the gear oil as the cause",
            derating is { Cause: AlertCause.Temperature, Component: "gear_oil" } ? 1 : 0,
            AtLeast: 1
        );
        yield return new Figure("    its cost (kWh)", derating?.LostKwh ?? double.NaN);
        yield return new Figure(
            "other derating alerts that name a temperature",
            farm.Turbines.SelectMany(farm.AlertsOf).Count(alert => alert is { Rule: DeratingAnalysis.Derating, Cause: not null }) - 1,
            AtMost: 0
        );

        var alone = Turbines
            .Select(name => SampleSet.Analyze(Samples.Value.Where(pair => pair.Turbine.Turbine == name), new TurbineSettings()))
            .Select(one => Hot(one, one.Turbines[0]))
            .ToList();
        yield return new Figure(
            "each turbine alone: days by which R80711's alert comes before its derating",
            DaysAhead(alone[0]),
            AtLeast: 1
        );
        yield return new Figure("    all other overheating alerts", alone.Sum(alerts => alerts.Count) - 1);
        yield return new Figure(
            "median error of the 27 models for an interval (K)",
            Quantile.Median(farm.Turbines.SelectMany(twin => farm.FindingsOf(twin).Components).Select(track => track.RmseC).ToArray())
        );
    }

    public static IEnumerable<Figure> PlantedHeat()
    {
        var farm = SampleSet.Analyze(Samples.Value, new TurbineSettings());
        foreach (var ofKind in farm.Turbines.GroupBy(twin => twin.Id.Turbine == TunedOn))
        {
            var trials = ofKind.SelectMany(twin => Trials(farm, twin, 6, TrialDays)).ToList();
            var days = trials.Select(trial => trial.AlertDays).Order().ToList();
            var which = ofKind.Key ? "the turbine that it was tuned on" : "the other two";
            yield return new Figure($"6 K on {which}: median days to the alert, in {days.Count} trials", days[days.Count / 2], AtMost: 7);
            yield return new Figure($"    share found within {TrialDays} days", ShareFound(days));
            var warned = trials.Select(trial => trial.WarningDays).Order().ToList();
            yield return new Figure("    median days to a warning", warned[warned.Count / 2]);
            yield return new Figure($"    share with a warning within {TrialDays} days", ShareFound(warned));
        }

        var bursts = farm.Turbines.SelectMany(twin => Trials(farm, twin, 17, 7)).ToList();
        yield return new Figure(
            $"17 K for one week: share with a warning, of {bursts.Count} trials",
            ShareFound(bursts.Select(trial => trial.WarningDays)),
            AtLeast: 0.9
        );
    }

    private static double ShareFound(IEnumerable<double> delays) => delays.Average(delay => double.IsFinite(delay) ? 1.0 : 0);

    private static List<Alert> Hot(FarmTwin farm, TurbineTwin twin) =>
        farm.AlertsOf(twin).FindAll(alert => alert.Rule == TemperatureAnalysis.Overheating);

    private static double DaysAhead(List<Alert> hot) =>
        (double?)(
            DeratedMs
            - hot.Find(alert => alert.Component!.StartsWith("gear", StringComparison.Ordinal) && alert.Covers(DeratedMs))?.RaisedMs
        ) / EventTime.DayMs
        ?? double.NaN;

    // The record is nearly whole from August to mid-November 2017. R80711's gearbox is hot already.
    private static List<Delays> Trials(FarmTwin farm, TurbineTwin twin, double riseK, int lastingDays)
    {
        var delays = new List<Delays>();
        var rows = Samples
            .Value.Where(pair => pair.Turbine == twin.Id && pair.Sample.Channels is not null)
            .Select(pair => pair.Sample)
            .ToList();
        foreach (var onsetDay in Enumerable.Range(0, 5).Select(step => EventTime.Day(SampleSet.Ms(2017, 8, 14)) + (15 * step)))
        {
            var range = new DayRange(onsetDay, onsetDay + lastingDays - 1);
            var within = rows.FindAll(row => range.Holds(EventTime.Day(row.TimeMs)));
            foreach (var set in Planted)
            {
                var channels = set.Where(channel => twin.Id.Turbine != Faulty || !channel.StartsWith("gear", StringComparison.Ordinal))
                    .ToList();
                Correct(farm, twin, within, channel => channels.Contains(channel) ? riseK : 0);
                var raised = Hot(farm, twin).FindAll(alert => range.Holds(EventTime.Day(alert.RaisedMs) - 1));
                delays.AddRange(channels.Select(channel => Delays.Of(raised.Find(alert => alert.Component == channel), range)));
            }

            Correct(farm, twin, within, _ => 0);
        }

        return delays;
    }

    // As corrected readings do in the service, this has only their days assessed again.
    private static void Correct(FarmTwin farm, TurbineTwin twin, List<Sample> rows, Func<string, double> riseK)
    {
        foreach (var row in rows)
        {
            twin.Channels.Add(
                row with
                {
                    Channels = Array.ConvertAll(row.Channels!, value => value with { Celsius = value.Celsius + riseK(value.Channel) }),
                }
            );
        }

        farm.Update(twin, rows.Select(row => EventTime.Day(row.TimeMs)).Distinct().ToDictionary(day => day, _ => long.MaxValue));
        farm.Judge();
    }

    /// <summary>From the onset of a planted fault. Infinite where there was none while it lasted.</summary>
    private readonly record struct Delays(double AlertDays, double WarningDays)
    {
        public static Delays Of(Alert? alert, DayRange fault)
        {
            double DaysTo(long? timeMs) =>
                timeMs is { } ms && fault.Holds(EventTime.Day(ms) - 1) ? EventTime.Day(ms) - fault.FirstDay : double.PositiveInfinity;

            return new Delays(
                DaysTo(alert?.RaisedMs),
                DaysTo(alert?.Severity == Severity.Warning ? alert.EscalatedMs ?? alert.RaisedMs : null)
            );
        }
    }
}
