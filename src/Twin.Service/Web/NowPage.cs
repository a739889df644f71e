using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Reports.Charts;
using Twin.Core.Telemetry;
using Twin.Service.Ledger;
using Twin.Service.Live;
using Twin.Service.Monitoring;

namespace Twin.Service.Web;

/// <summary>A stop in the log.</summary>
/// <param name="End">Null while it lasts.</param>
internal sealed record LoggedStop(
    string Farm,
    string Turbine,
    DateTime Start,
    DateTime? End,
    string Category,
    string? Code,
    string? Text,
    double LostKwh
);

/// <summary>All that the console's view of now shows.</summary>
/// <param name="Time">The service's clock, by which the page tells how long ago a turbine was heard.</param>
/// <param name="Stops">Those that reach into the last <see cref="LogDays"/>, the latest first.</param>
/// <param name="Alerts">Likewise.</param>
internal sealed record NowPage(
    DateTime Time,
    IReadOnlyList<string> Farms,
    IReadOnlyList<TurbineNow> Turbines,
    IReadOnlyList<LoggedStop> Stops,
    IReadOnlyList<TurbineAlert> Alerts
)
{
    public const int LogDays = 7;

    /// <summary>Takes one turbine at a time, so that the engine is never held up for a whole fleet.</summary>
    /// <param name="farm">Null for all.</param>
    /// <param name="mostLogged">Of stops, and again of alerts.</param>
    public static NowPage Of(Fleet fleet, AlertLedger ledger, string? farm, long nowMs, int mostLogged)
    {
        var known = fleet.Locked(() => fleet.Turbines.Where(turbine => turbine.Twin.Days.Count > 0).ToList());
        var fromMs = nowMs - (LogDays * EventTime.DayMs);
        var turbines = new List<TurbineNow>();
        var stops = new List<LoggedStop>();
        var alerts = new List<TurbineAlert>();
        foreach (var turbine in known.Where(turbine => farm is null || turbine.Id.Farm == farm))
        {
            lock (fleet.Gate)
            {
                if (TurbineNow.Of(turbine, ledger, nowMs) is { } now)
                {
                    turbines.Add(now);
                    stops.AddRange(StopsOf(turbine.Twin, fromMs, fleet.FarmOf(turbine).Gaps.UntilMs(turbine.Twin)));
                    alerts.AddRange(
                        ledger
                            .PageOf(turbine)
                            .Entries.Values.Where(entry => entry.Alert.Cleared is not { } cleared || EventTime.FromUtc(cleared) > fromMs)
                            .Select(entry => entry.On(turbine.Id))
                    );
                }
            }
        }

        return new NowPage(
            EventTime.ToUtc(nowMs),
            [.. known.Select(turbine => turbine.Id.Farm).Distinct()],
            turbines,
            [.. stops.OrderByDescending(stop => stop.Start).Take(mostLogged)],
            [.. alerts.OrderByDescending(listed => listed.Alert.Raised).Take(mostLogged)]
        );
    }

    private static IEnumerable<LoggedStop> StopsOf(TurbineTwin twin, long fromMs, long untilMs) =>
        Standstill
            .In(twin, new TimeRange(fromMs, null), untilMs)
            .Select(stop => new LoggedStop(
                twin.Id.Farm,
                twin.Id.Turbine,
                EventTime.ToUtc(stop.StartMs),
                stop.Ongoing ? null : EventTime.ToUtc(stop.EndMs),
                StopCause.GroupOf(stop.Cause),
                stop.Cause?.Event.Code,
                stop.Cause?.Event.Text,
                stop.LostKwh
            ));
}
