using Twin.Core.Alerts;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Settings;
using Twin.Core.Windows;
using static System.FormattableString;

namespace Twin.Core.Analyses.Thresholds;

/// <summary>The operator's own rules on window figures, judged at the end of each finished day.</summary>
internal sealed class ThresholdAnalysis : Analysis
{
    public override string Name => "thresholds";

    public override bool StandsAlone => true;

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier) =>
        new() { Alerts = [.. twin.Settings.Alerts.Rules.SelectMany(rule => AlertsOf(twin, rule.Key, rule.Value))] };

    private static List<Alert> AlertsOf(TurbineTwin twin, string name, ThresholdRule rule)
    {
        var (sign, level) = rule.Above is { } above ? (1, above) : (-1, rule.Below ?? double.NaN);
        var latch = new DailyLatch();
        for (var index = twin.Span.FirstIndex; index < twin.Span.LastIndex; index++)
        {
            var value = FigureAt(index, twin, rule);
            if (!double.IsNaN(value))
            {
                var limit = latch.Episodes.IsOpen ? rule.Clear ?? level : level;
                latch.Step(twin.Days[index].Day, bad: sign * value > sign * limit, new LatchLimits(rule.ForDays, ClearAfter: 1));
            }
        }

        string Words(double value) =>
            Invariant($"{rule.Metric} over {rule.WindowDays} d was {value:0.###}, {(sign > 0 ? "above" : "below")} the limit of ")
            + Invariant($"{level:0.###}; check the turbine's charts for those days.");
        return latch.Episodes.ConvertAll(found =>
            Alert.Of(found, name, Words(FigureAt(twin.IndexAtOrAfter(found.RaisedDay), twin, rule))) with
            {
                Severity = rule.Severity,
            }
        );
    }

    // A window that is mostly empty, or mostly calm, gives figures that mean nothing. They are NaN, and neither raise nor clear.
    private static double FigureAt(int index, TurbineTwin twin, ThresholdRule rule)
    {
        var metric = WindowReport.Metrics[rule.Metric];
        var sums = twin.WindowSums(index, rule.WindowDays);
        var window = WindowReport.Of(rule.WindowDays, sums, twin);
        var tooCalm = sums.ExpectedKwh.IsBelowOrUnknown(ThresholdLimits.LeastExpectedShareOfRated * twin.RatedKw * sums.PowerHours);
        var tooShort = twin.Days[index].Day - twin.Span.FirstDay + 1 < rule.WindowDays;
        var meansNothing = metric.NeedsWind ? tooCalm || window.Coverage < ThresholdLimits.LeastCoverage : tooShort;
        return meansNothing ? double.NaN : metric.Value(window);
    }
}
