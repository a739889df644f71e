using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Core.Troubles;

namespace Twin.Core.Analyses.Troubles;

/// <summary>Sets a <c>stopped_in_wind</c> alert against the turbine's events.</summary>
internal static class StopAlerts
{
    private const int MostQuoted = 120;

    /// <summary>
    /// The alert with its cause named, and without any planned work that it began with. Null where the rest is too short to raise it.
    /// </summary>
    public static Alert? Explained(TurbineTwin twin, Alert alert)
    {
        var days = new DayRange(
            EventTime.Day(alert.OnsetMs),
            alert.ClearedMs is { } clearedMs ? EventTime.Day(clearedMs) : twin.Span.LastDay
        );
        var stopped = twin.Stops.In(days).Where(stop => alert.Covers(stop.Interval.TimeMs)).ToList();
        var unplanned = stopped.FindAll(stop => stop.Interval.InGoodWind && stop.Cause?.Category.IsPlannedWork() != true);
        var raisedMs = alert.RaisedMs;
        if (stopped.Exists(stop => stop.Interval.TimeMs <= alert.RaisedMs && stop.Cause?.Category.IsPlannedWork() == true))
        {
            var minutes = 0.0;
            var raising = unplanned.FindIndex(stop =>
                (minutes += Math.Ceiling(Math.Round(60 * stop.Interval.Hours, 6))) >= twin.Settings.Alerts.StoppedMinutes
            );
            if (raising < 0)
            {
                return null;
            }

            raisedMs = unplanned[raising].Interval.TimeMs;
            alert = TroubleAnalysis.Raise(
                new TroubleEvent(Trouble.Stopped, true, default, unplanned[0].Interval.TimeMs, raisedMs, double.NaN)
            ) with
            {
                ClearedMs = alert.ClearedMs,
                LostKwh =
                    alert.LostKwh
                    - stopped.Where(stop => stop.Interval.TimeMs < unplanned[0].Interval.TimeMs).Sum(stop => stop.Interval.LostKwh),
            };
        }

        // The cause as of the raising, or else the first that the stop has.
        var cause = unplanned.FindLast(stop => stop.Interval.TimeMs <= raisedMs && stop.Cause is not null).Cause
            ?? unplanned.Find(stop => stop.Cause is not null).Cause;
        if (cause is null)
        {
            return alert;
        }

        return alert with
        {
            Message = $"{alert.Message.Split(';')[0]}; the log gives {Describe(cause)}.",
            Fault = cause.Event.Code.Length > 0 ? cause.Event.Code : cause.Event.Text,
        };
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
        return string.Join(", ", parts.Where(part => part.Length > 0)).ReplaceLineEndings(" ");
    }
}
