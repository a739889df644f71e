using System.Text.Json.Serialization;
using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Farm;
using Twin.Core.Numerics;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using Twin.Core.Windows;
using Twin.Core.Yaw;

namespace Twin.Core.Reports.Charts;

/// <summary>
/// All that a turbine's page shows, in the console and in the HTML report. Its size is bounded for any range and any record.
/// </summary>
/// <param name="Report">Over the whole record, without its lists of alerts, codes and months, which have no bound.</param>
/// <param name="AlertCount">
/// Of those that are open or were open in the range, of which <paramref name="Alerts"/> are the most urgent.
/// </param>
internal sealed record TurbinePage(
    TurbineReport Report,
    ShownRange Range,
    RangeTotals Totals,
    IReadOnlyList<TurbineAlert> Alerts,
    int AlertCount,
    Series Power,
    Series Bars,
    PowerScatter Scatter
)
{
    private const int MostAlerts = 50;
    private const int MostCodes = 20;
    private const int MostEvents = 50;

    /// <summary>In the range.</summary>
    public required StopReport Stops { get; init; }

    /// <summary>The latest of the controller's events in the range.</summary>
    public required IReadOnlyList<EventReport> Events { get; init; }

    /// <summary>
    /// The latest of the operator's, of any time, since one outside the range may shape its figures. The overrides of actions are left
    /// to the page of stops, since they come by the hundred and would crowd out the notes.
    /// </summary>
    public required IReadOnlyList<EventReport> Entries { get; init; }

    /// <summary>The analyses' charts, each under its analysis's name beside the other keys.</summary>
    [JsonExtensionData]
    public Dictionary<string, object> Charts { get; init; } = [];

    public static TurbinePage Of(FarmTwin farm, TurbineTwin twin, TurbineReport report, IEnumerable<TurbineAlert> alerts, DayRange dates)
    {
        var coverage = Coverage.Of(twin);
        var period = Period.AtSiteOf(twin, dates);
        var sums = twin.Stops.SumsIn(period);
        var from = EventTime.ToUtc(period.FromMs);
        var until = EventTime.ToUtc(period.UntilMs);
        var shown = alerts
            .Where(listed => listed.Alert.Cleared is null || (listed.Alert.Cleared >= from && listed.Alert.Raised < until))
            .ToList();
        var intervalMs =
            sums.Intervals > 0 ? EventTime.SlotMs * (long)Math.Round(sums.Hours / sums.Intervals * EventTime.HourMs / EventTime.SlotMs) : 0;
        return new TurbinePage(
            report with
            {
                Alerts = [],
                Stops = report.Stops.Shortened(0),
                Yaw = report.Yaw with { Months = [] },
            },
            coverage.Showing(dates),
            RangeTotals.Of(sums, farm, twin, period) with
            {
                EnergyKwh = FarmEnergy.Of(sums, farm, [twin], period),
            },
            [.. TurbineAlert.ByUrgency(shown).Take(MostAlerts)],
            shown.Count,
            new Timeline(dates, coverage, 1, Timeline.MostLinePoints, intervalMs)
                .Add(twin)
                .ToSeries([
                    ("power_kw", step => step.ActualKwh / step.PowerHours),
                    ("expected_kw", step => EnergyReport.Of(step).Expected / step.PowerHours),
                    ("wind_speed_ms", step => Math.Round(step.MeanWindMs, 1)),
                ]),
            new Timeline(dates, coverage, 1, Timeline.MostBars).Add(twin).ToSeries(Timeline.Balance.Concat(OwnColumns(twin))),
            PowerScatter.Of(twin, period)
        )
        {
            Stops = StopReport.Of(farm.Gaps, [twin], period).Shortened(MostCodes),
            Events = Latest(
                twin,
                twin.Events.NewestFirst(new TimeRange(period.FromMs, period.UntilMs)).Where(happened => !happened.IsOperators)
            ),
            Entries = Latest(
                twin,
                EventCategories
                    .All.SelectMany(twin.Events.Entries)
                    .Concat(twin.Events.Overrides.Where(entered => entered.ActionId is null))
                    .OrderByDescending(entry => entry.StartMs)
                    .ThenBy(entry => entry.Key, StringComparer.Ordinal)
            ),
            Charts = farm.FindingsOf(twin).Charts(dates),
        };
    }

    private static List<EventReport> Latest(TurbineTwin twin, IEnumerable<TurbineEvent> events) =>
        [.. events.Take(MostEvents).Select(happened => EventReport.Of(twin, happened))];

    private static IEnumerable<(string Name, Func<PeriodSums, double> Value)> OwnColumns(TurbineTwin twin)
    {
        DriveEnergy Drive(PeriodSums step) => twin.Drive.Energy(step.YawMoves, step.YawTravelDeg);
        string[] metrics = ["deviation_pct", "performance_pct", "yaw_moves", "yaw_travel_deg"];
        return
        [
            .. metrics.Select(name =>
                (name, (Func<PeriodSums, double>)(step => WindowReport.Metrics[name].Value(WindowReport.Of(1, step, twin))))
            ),
            ("yaw_start_kwh", step => Drive(step).StartKwh),
            ("yaw_run_kwh", step => Drive(step).RunKwh),
            ("yaw_brake_kwh", step => Drive(step).BrakeKwh),
        ];
    }
}
