using MathNet.Numerics.Interpolation;
using Twin.Core.Alerts;
using Twin.Core.Analyses.Shifts;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Numerics;
using Twin.Core.Performance;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Testing;

namespace Twin.Benchmarks.Accuracy;

/// <summary>The same figures for each real farm. One set of limits serves all, with no setting but the rating.</summary>
internal static class Scorecard
{
    private const double DaysPerYear = 365.25;

    public static IEnumerable<Figure> HauteBorne() =>
        Of(Read(2050, ("la-haute-borne", "R8*"), ("la-haute-borne-temperatures", "*")), dates: 10);

    public static IEnumerable<Figure> Edp() => Of(Read(2000, ("edp", "*")), dates: 10);

    public static IEnumerable<Figure> Sdwpf()
    {
        var farm = Read(1500, ("sdwpf", "*"));
        var alerts = farm.Untouched.AlertsOf(farm.Untouched.Turbines.Single(twin => twin.Id.Turbine == "T024"));
        return
        [
            .. Of(farm, dates: 5, isLarge: true),
            new Figure(
                "T024: confirmed drops that cover May 2020",
                alerts.Count(alert => IsConfirmedDrop(alert) && alert.Covers(SampleSet.Ms(2020, 5, 15))),
                AtLeast: 1
            ),
        ];
    }

    /// <param name="patterns">Each is a folder of the real data, and which of its files to read.</param>
    private static RealFarm Read(double ratedKw, params (string Folder, string Files)[] patterns) =>
        new(
            SampleSet.Read([.. patterns.SelectMany(one => Directory.GetFiles(Prerequisite.DataFile(one.Folder), one.Files).Order())]),
            new TurbineSettings { RatedKw = ratedKw }
        );

    /// <param name="isLarge">Whether it has enough neighbours for the second witness to meet its targets.</param>
    private static IEnumerable<Figure> Of(RealFarm farm, int dates, bool isLarge = false) =>
        [.. Alerts(farm.Untouched, isLarge), .. Trials(farm, dates, isLarge), .. Error(farm)];

    private static IEnumerable<Figure> Alerts(FarmTwin farm, bool isLarge)
    {
        var years = farm.Turbines.Sum(twin => twin.Days.Count) / DaysPerYear;
        yield return new Figure("turbine-years with data", years);
        var incidents = farm.Incidents();
        var alerts = farm
            .Turbines.SelectMany(twin =>
                farm.AlertsOf(twin).Select(alert => (alert.Rule, alert.Cause, Incident: incidents.Of(twin.Id, alert)))
            )
            .ToList();
        foreach (var rule in alerts.GroupBy(alert => alert.Rule, alert => alert.Incident).OrderBy(rule => rule.Key, StringComparer.Ordinal))
        {
            yield return new Figure($"{rule.Key}: alerts a turbine-year", rule.Count() / years);
            var isLimited = isLarge && rule.Key == TroubleAnalysis.StoppedInWind;
            yield return new Figure("    incidents", rule.Distinct().Count() / years, AtMost: isLimited ? rule.Count() / years / 2 : null);
        }

        var lasting = alerts.FindAll(alert => alert.Rule is not (TroubleAnalysis.StoppedInWind or TroubleAnalysis.NoData));
        var slow = lasting.Where(alert => alert is not { Rule: TroubleAnalysis.SensorFault, Cause: null });
        yield return new Figure("slow incidents a turbine-year", slow.DistinctBy(alert => alert.Incident).Count() / years, AtMost: 4);
        yield return new Figure("    with sensors that stick or break", lasting.DistinctBy(alert => alert.Incident).Count() / years);
    }

    private static IEnumerable<Figure> Trials(RealFarm farm, int dates, bool isLarge)
    {
        var statedPct = farm.Untouched.Turbines.ToDictionary(
            twin => twin.Id,
            twin => ((SensitivityReport)farm.Untouched.FindingsOf(twin).Sections()[ShiftAnalysis.SensitivitySection]).LossPct
        );
        var trials = PlantedTrials.Run(
            farm,
            dates,
            _ => farm.Loss(0.08),
            _ => RealFarm.AnemometerStep(0.04),
            turbine => farm.Loss(double.IsNaN(statedPct[turbine]) ? 0 : statedPct[turbine] / 100)
        );
        double Share(int kind, Func<Trial, bool> holds) => trials[kind].Average(trial => holds(trial) ? 1.0 : 0);
        double? Target(double limit) => isLarge ? limit : null;

        yield return new Figure(
            $"an 8 % loss, {trials[0].Count} trials: share raised within 30 days",
            Share(0, trial => trial.Drops.Any())
        );
        yield return new Figure("    confirmed", Share(0, trial => trial.Alerts.Exists(IsConfirmedDrop)), AtLeast: Target(0.8));
        yield return new Figure(
            "    given a wrong cause",
            Share(0, trial => trial.Drops.Any(alert => alert.Cause is not null) || trial.Alerts.Exists(IsHighAnemometer)),
            AtMost: Target(0.05)
        );
        yield return new Figure(
            "an anemometer that steps up by 4 %: share named within 30 days",
            Share(1, trial => trial.Alerts.Exists(IsHighAnemometer)),
            AtLeast: Target(0.7)
        );
        yield return new Figure(
            "    standing as a confirmed loss",
            Share(1, trial => trial.Alerts.Exists(IsConfirmedDrop)),
            AtMost: Target(0.1)
        );
        yield return new Figure("    standing as any loss", Share(1, trial => trial.Drops.Any()));
        yield return new Figure(
            "median stated sensitivity (%)",
            Quantile.Median([.. statedPct.Values.Select(pct => double.IsNaN(pct) ? 100 : pct)]),
            AtMost: Target(8)
        );
        yield return new Figure(
            "    share of such losses raised within 14 days",
            Share(2, trial => trial.Drops.Any(IsInTime(trial))),
            AtLeast: 0.7
        );
    }

    private static Func<Alert, bool> IsInTime(Trial trial) => alert => alert.RaisedMs <= EventTime.StartOfDay(trial.OnsetDay + 14);

    private static bool IsConfirmedDrop(Alert alert) => alert is { Rule: ShiftAnalysis.Underperformance, Confirmed: true };

    private static bool IsHighAnemometer(Alert alert) => alert is { Cause: AlertCause.Anemometer, SizePct: > 0 };

    private static IEnumerable<Figure> Error(RealFarm farm)
    {
        var ratios = farm
            .Untouched.Turbines.AsParallel()
            .Select(twin => ErrorAgainstBins(farm.LearnedUntil(twin.Id, twin.Days[twin.Days.Count / 2].Day)))
            .ToList();
        yield return new Figure(
            "the twin's error over that of plain bins, median",
            Quantile.Median([.. ratios.Select(ratio => ratio.Plain)]),
            AtMost: 1
        );
        yield return new Figure($"    turbines of {ratios.Count} on which it is worse", ratios.Count(ratio => ratio.Plain > 1));
        yield return new Figure(
            "    over that of bins with air density, median",
            Quantile.Median([.. ratios.Select(ratio => ratio.WithDensity)])
        );
    }

    // Over normal running. Both learn from the first half of the turbine's days, and are tried on the second.
    private static (double Plain, double WithDensity) ErrorAgainstBins(TurbineTwin twin)
    {
        var rows = twin
            .Days.SelectMany(day => twin.Rows(day.Day).ToArray())
            .Where(row => row is { State: TurbineState.Normal, Unsteady: false })
            .ToLookup(row => row.Interval.TimeMs > twin.Epochs[0].LearnedUntilMs);
        double Ratio(Func<AssessedInterval, double> windMs)
        {
            var bins = rows[false].GroupBy(row => (int)(windMs(row) / 0.5)).Where(bin => bin.Count() >= 3).OrderBy(bin => bin.Key).ToList();
            double[] windsMs = [.. bins.Select(bin => bin.Average(windMs))];
            var curve = LinearSpline.InterpolateSorted(windsMs, [.. bins.Select(bin => bin.Average(row => row.PowerKw))]);
            var binSquares = rows[true]
                .Sum(row => Math.Pow(row.PowerKw - curve.Interpolate(Math.Clamp(windMs(row), windsMs[0], windsMs[^1])), 2));
            return Math.Sqrt(rows[true].Sum(row => Math.Pow(row.PowerKw - row.ExpectedKw, 2)) / binSquares);
        }

        return (Ratio(row => row.Interval[Signal.WindSpeedMs]), Ratio(WindInStandardAir));
    }

    private static double WindInStandardAir(AssessedInterval row) =>
        row.Interval[Signal.WindSpeedMs]
        * (double.IsNaN(row.Interval[Signal.TemperatureC]) ? 1 : Math.Cbrt(288.15 / (row.Interval[Signal.TemperatureC] + 273.15)));
}
