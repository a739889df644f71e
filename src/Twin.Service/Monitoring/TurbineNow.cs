using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Performance;
using Twin.Core.Reports;
using Twin.Core.Reports.Charts;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using Twin.Service.Ledger;
using Twin.Service.Live;

namespace Twin.Service.Monitoring;

/// <summary>Energy from the start of a month or year of the site. What is unknown is NaN.</summary>
internal readonly record struct ToDate(double EnergyKwh, double LostKwh, double LostRevenue)
{
    public static ToDate Of(TurbineTwin twin, DateOnly first, int today)
    {
        var energy = EnergyReport.Of(Period.AtSiteOf(twin, new DayRange(EventTime.Day(first), today)).SumsOf(twin));
        return new ToDate(energy.Actual, energy.Lost.Total(), twin.Settings.Money.ValueOf(energy.Lost.Total()));
    }
}

/// <summary>A turbine by the service's clock, for the console and for InfluxDB. One that is silent has no readings and no status.</summary>
/// <param name="State">That of its newest interval, or <see cref="NoData"/>.</param>
/// <param name="Heard">When its last sample arrived. For a silent turbine, where its data ends.</param>
/// <param name="Status">The event behind its stop, or else the one that is in force.</param>
/// <param name="Alerts">Those that are open, the most urgent first.</param>
internal sealed record TurbineNow(
    string Farm,
    string Turbine,
    string State,
    DateTime Heard,
    double PowerKw,
    double ExpectedKw,
    double WindSpeedMs,
    EventReport? Status,
    IReadOnlyList<TurbineAlert> Alerts,
    ToDate Month,
    ToDate Year,
    string Currency
)
{
    public const string NoData = "no_data";

    // A 10-minute mean comes when its period is over. This lets one of them go missing.
    private const long CurrentForMs = 2 * EventTime.SlotMs;

    // A log with no status at all is not searched to its beginning.
    private const int MostEventsSearched = 1000;

    public bool Running => PowerKw > 0 && State != TurbineState.Stopped.Name();

    /// <summary>Null for a turbine with no interval yet.</summary>
    public static TurbineNow? Of(LiveTurbine turbine, AlertLedger ledger, long nowMs)
    {
        var twin = turbine.Twin;
        if (twin.Days.Count == 0 || turbine.Retired)
        {
            return null;
        }

        var last = twin.Days[twin.Span.LastIndex];
        var today = twin.Calendar.Day(nowMs);
        var date = EventTime.ToUtc(EventTime.StartOfDay(today));
        var alerts = ledger.PageOf(turbine).Open.Select(entry => entry.On(turbine.Id));
        var silent = new TurbineNow(
            twin.Id.Farm,
            twin.Id.Turbine,
            NoData,
            EventTime.ToUtc(last.Received.EndMs),
            double.NaN,
            double.NaN,
            double.NaN,
            null,
            [.. TurbineAlert.ByUrgency(alerts)],
            ToDate.Of(twin, new DateOnly(date.Year, date.Month, 1), today),
            ToDate.Of(twin, new DateOnly(date.Year, 1, 1), today),
            twin.Settings.Money.Currency
        );
        if (nowMs > last.Received.EndMs + CurrentForMs + Math.Max(0, turbine.Silence.MeanDelayMs))
        {
            return silent;
        }

        var status = CauseOfStop(twin, last) ?? InForce(twin.Events, nowMs);
        return silent with
        {
            State = last.Latest.State.Name(),
            Heard = EventTime.ToUtc(turbine.Progress.ReceivedMs ?? last.Received.EndMs),
            PowerKw = last.Latest.PowerKw,
            ExpectedKw = last.Latest.State == TurbineState.SensorFault ? double.NaN : last.Latest.ExpectedKw,
            WindSpeedMs = last.Latest.WindSpeedMs,
            Status = status is null ? null : EventReport.Of(twin, status),
        };
    }

    private static TurbineEvent? CauseOfStop(TurbineTwin twin, DaySummary last) =>
        twin.Stops.In(new DayRange(last.Day, last.Day)).LastOrDefault(stretch => stretch.UntilMs >= last.Received.EndMs).Cause?.Event;

    private static TurbineEvent? InForce(EventLog log, long nowMs)
    {
        var end = log.IndexAtOrAfter(nowMs + 1);
        for (var index = end - 1; index >= Math.Max(0, end - MostEventsSearched); index--)
        {
            var happened = log.InOrder[index];
            if (happened.Category.IsEntry())
            {
                continue;
            }

            if (happened.EndMs > nowMs)
            {
                return happened;
            }

            if (happened.UntilNext)
            {
                return happened.EndMs is null ? happened : null;
            }
        }

        return null;
    }
}
