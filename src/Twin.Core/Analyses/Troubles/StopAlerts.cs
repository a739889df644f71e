using Twin.Core.Alerts;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Performance;
using Twin.Core.Stops;
using Twin.Core.Telemetry;
using Twin.Core.Troubles;

namespace Twin.Core.Analyses.Troubles;

/// <summary>Sets a <c>stopped_in_wind</c> alert against the turbine's timeline.</summary>
internal static class StopAlerts
{
    private const int MostQuoted = 120;

    /// <summary>
    /// The alert with its cause named, and without any intended stop that it began with. Null where the rest is too short to raise it.
    /// </summary>
    public static Alert? Explained(TurbineTwin twin, Alert alert)
    {
        var days = new DayRange(
            EventTime.Day(alert.OnsetMs),
            alert.ClearedMs is { } clearedMs ? EventTime.Day(clearedMs) : twin.Span.LastDay
        );
        var stopped = twin.Stops.In(days).Where(stretch => alert.Covers(stretch.FromMs)).ToList();
        var unintended = stopped.FindAll(stretch => stretch.GoodWindHours > 0 && stretch.Cause?.Category.IsIntended() != true);
        if (RaisingIn(unintended, twin.Settings.Alerts.StoppedMinutes) is not { } raising)
        {
            return null;
        }

        var lostBeforeKwh = stopped
            .Where(stretch => stretch.Activity == Activity.Stopped && stretch.FromMs < raising.OnsetMs)
            .Sum(stretch => stretch.LostKwh);
        alert = TroubleAnalysis.Raise(raising, twin.Calendar) with { ClearedMs = alert.ClearedMs, LostKwh = alert.LostKwh - lostBeforeKwh };

        // The cause as of the raising, or else the first that the stop has.
        var explained = unintended.FindAll(stretch => stretch.FromMs >= raising.OnsetMs && stretch.Cause is not null);
        var cause = explained.FindLast(stretch => stretch.SlotMs <= raising.TimeMs).Cause ?? explained.FirstOrDefault().Cause;
        if (cause is null)
        {
            return alert;
        }

        return alert with
        {
            Message = $"{alert.Message.Split(';')[0]}; {Describe(cause)}.",
            Fault = cause.Event.Label,
        };
    }

    // Counts as IntervalWatch does: whole minutes of each interval, and anew once the turbine has run.
    private static TroubleEvent? RaisingIn(List<Stretch> stretches, double stoppedMinutes)
    {
        var limits = new LatchLimits(RaiseAfter: stoppedMinutes, ClearAfter: 0);
        foreach (var standstill in stretches.GroupBy(stretch => stretch.RanAtMs))
        {
            Latch latch = default;
            foreach (var interval in standstill.GroupBy(stretch => stretch.SlotMs))
            {
                var minutes = Math.Ceiling(Math.Round(60 * interval.Sum(stretch => stretch.GoodWindHours), 6));
                var isRaised = latch.Step(bad: true, limits, EventTime.Slot(interval.Key), minutes);
                if (isRaised)
                {
                    var problem = interval.First().Activity == Activity.BlankInWind ? SensorProblem.MissingPower : SensorProblem.None;
                    return new TroubleEvent(Trouble.Stopped, true, problem, latch.Onset * EventTime.SlotMs, interval.Key, double.NaN);
                }
            }
        }

        return null;
    }

    private static string Describe(StopCause cause)
    {
        var (code, text) = (cause.Event.Code, cause.Event.Text);
        if (text.Length > MostQuoted)
        {
            text = $"{text[..(char.IsHighSurrogate(text[MostQuoted - 1]) ? MostQuoted - 1 : MostQuoted)]}…";
        }

        string[] parts =
        [
            code.Length > 0 ? $"code {code}" : "",
            text.Length > 0 ? $"\"{text}\"" : "",
            cause.Category.IsStandstill() ? cause.Category.Name() : "",
        ];
        var source = cause.Event.Override ? "the operator" : "the log";
        return $"{source} gives {string.Join(", ", parts.Where(part => part.Length > 0)).ReplaceLineEndings(" ")}";
    }
}
