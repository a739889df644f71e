using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Core.Windows;

namespace Twin.Core.Analyses.Thresholds;

/// <summary>The operator's own rules on window figures, judged at the end of each finished day.</summary>
internal sealed class ThresholdAnalysis : Analysis
{
    // A window that is mostly empty, or mostly calm, gives figures that mean nothing. Such days neither raise nor clear.
    private const double LeastCoverage = 0.5;
    private const double LeastExpectedShareOfRated = 0.05;

    public override string Name => "thresholds";

    public override bool StandsAlone => true;

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier) =>
        new() { Alerts = [.. twin.Settings.Alerts.Rules.SelectMany(rule => AlertsOf(twin, rule.Key, rule.Value))] };

    private static IEnumerable<Alert> AlertsOf(TurbineTwin twin, string name, ThresholdRule rule)
    {
        var metric = WindowReport.Metrics[rule.Metric];
        var (sign, level) = rule.Above is { } above ? (1, above) : (-1, rule.Below ?? double.NaN);
        Alert? open = null;
        var run = 0;
        long onsetMs = 0;
        for (var index = twin.Span.FirstIndex; index < twin.Span.LastIndex; index++)
        {
            var sums = twin.WindowSums(index, rule.WindowDays);
            var window = WindowReport.Of(rule.WindowDays, sums, twin);
            var value = metric.Value(window);
            var tooCalm = sums.ExpectedKwh.IsBelowOrUnknown(LeastExpectedShareOfRated * twin.RatedKw * sums.PowerHours);
            var tooShort = twin.Days[index].Day - twin.Span.FirstDay + 1 < rule.WindowDays;
            if (
                double.IsNaN(value)
                || (metric.NeedsWind && (tooCalm || window.Coverage < LeastCoverage))
                || (!metric.NeedsWind && tooShort)
            )
            {
                continue;
            }

            var endMs = EventTime.StartOfDay(twin.Days[index].Day + 1);
            run = sign * value > sign * level ? run + 1 : 0;
            onsetMs = run == 1 ? endMs - EventTime.DayMs : onsetMs;
            if (open is null && run >= rule.ForDays)
            {
                open = new Alert(
                    name,
                    rule.Severity,
                    onsetMs,
                    endMs,
                    null,
                    FormattableString.Invariant(
                        $"{rule.Metric} over {rule.WindowDays} d was {value:0.###}, {(sign > 0 ? "above" : "below")} the limit of {level:0.###}; check the turbine's charts for those days."
                    )
                );
            }
            else if (open is not null && sign * value <= sign * (rule.Clear ?? level))
            {
                yield return open with
                {
                    ClearedMs = endMs,
                };
                open = null;
            }
        }

        if (open is not null)
        {
            yield return open;
        }
    }
}
