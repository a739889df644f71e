using Twin.Core.Days;
using Twin.Core.Estimates;
using Twin.Core.Events;
using Twin.Core.Farm;
using Twin.Core.Reports;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using Twin.Core.Windows;
using Twin.Service.Live;
using Twin.Service.Storage;

namespace Twin.Service.Influx;

/// <summary>
/// What follows from one turbine's days: daily figures, windows and stops. A day on which the turbine was silent gets a
/// daily point too, which says only how long that was, so that no share or ranking passes over it. Daily points are
/// of the site's days, and the rest of UTC's.
/// </summary>
internal sealed class DailyPoints(
    Store store,
    LiveTurbine turbine,
    GapEstimates gaps,
    SeriesWriter daily,
    SeriesWriter stops,
    IReadOnlyList<SeriesWriter> windows,
    ComponentPoints components,
    DayOfPoints points
)
{
    public const string Measurement = "turbine_daily";
    public const string WindowMeasurement = "turbine_window";
    public const string StopMeasurement = "turbine_stop";

    // The rest of an interval that is still filling counts as time with no power. So little is no silence on a turbine's last day.
    private const double LeastSilenceHours = 0.5;

    private static readonly WindowMetric[] WindowMetrics = [.. WindowReport.Metrics.Values];

    private (int LastDay, Unmeasured Unmeasured, long? SilentUntilMs)? end;

    /// <summary>The fields that every daily point has, before those of its stops and of <see cref="DailyFigures"/>.</summary>
    public static IReadOnlyList<string> CoverageFields { get; } =
    [
        "period_hours",
        "available_hours",
        "unknown_hours",
        "unmeasured_no_power_hours",
        "unmeasured_no_power_kwh",
        "unmeasured_no_expectation_hours",
    ];

    public static IReadOnlyList<string> StopFields { get; } = ["start_ms", "end_ms", "hours", "lost_kwh", "ongoing"];

    public static IReadOnlyList<string> StopTexts { get; } = ["category", "code", "text"];

    private TurbineTwin Twin => turbine.Twin;

    private int FarmsLastDay => gaps.LastDay;

    /// <summary>
    /// A silence grows with the neighbours' data and with the clock, neither of which marks this turbine's days as unsent.
    /// </summary>
    public void ReviewSilence(long nowMs)
    {
        var isSilent = turbine.Silence.IsOngoing;
        var before = end;
        end = (FarmsLastDay, gaps.Of(Twin, new DayRange(FarmsLastDay, FarmsLastDay)), isSilent ? EventTime.StartOfSlot(nowMs) : null);
        if (end.Equals(before))
        {
            return;
        }

        if (
            before is { SilentUntilMs: { } untilMs } known
            && isSilent
            && end.Equals(known with { SilentUntilMs = end.Value.SilentUntilMs })
        )
        {
            turbine.Unsent.AddDailyFrom(EventTime.Day(Math.Min(untilMs, nowMs)));
            return;
        }

        turbine.Unsent.AddDailyFrom(Math.Min(FarmsLastDay, before?.LastDay ?? FarmsLastDay));
    }

    /// <summary>Writes the days from this one on, until the batch is full.</summary>
    /// <returns>The first day that is left for later, if any is.</returns>
    public int? Write(int fromDay, TurbineFindings findings, InfluxBatch batch)
    {
        // West of Greenwich, the first hours of a UTC day belong to the date before.
        if (Twin.Calendar.Day(EventTime.StartOfDay(fromDay)) is var firstDate && firstDate < fromDay)
        {
            WriteDaily(firstDate, null, findings, batch);
        }

        int? previousDay = null;
        int? nextDay = null;
        foreach (var day in DaysFrom(fromDay))
        {
            if (batch.Full)
            {
                nextDay = day;
                break;
            }

            WriteDaily(day, previousDay, findings, batch);
            WriteStatistics(day, previousDay, findings, batch);
            previousDay = day;
        }

        WriteStops(Standstill.FirstDayChangedBy(Twin, fromDay), nextDay ?? int.MaxValue, batch);
        return nextDay;
    }

    // Those that InfluxDB holds are among them, since they may have to go.
    private SortedSet<int> DaysFrom(int fromDay)
    {
        SortedSet<int> days =
        [
            .. store.SentFields.DaysFrom(turbine.Row, SeriesKind.DailyCode, fromDay),
            .. (DayRange.All with { FirstDay = fromDay }).DaysOf(Twin).SelectMany(DatesOf).Where(date => date >= fromDay),
        ];
        var lastDay = Twin.Calendar.Day(Math.Max(EventTime.StartOfDay(FarmsLastDay + 1) - 1, end?.SilentUntilMs ?? 0));
        for (var day = Math.Max(fromDay, Twin.Span.FirstDay); day <= lastDay && Twin.Days.Count > 0; day++)
        {
            days.Add(day);
        }

        return days;
    }

    private int[] DatesOf(DaySummary day) => [day.Day, Twin.Calendar.Day(day.Received.FirstMs), Twin.Calendar.Day(day.Received.LastMs)];

    private void WriteDaily(int date, int? previousDate, TurbineFindings findings, InfluxBatch batch)
    {
        var period = Period.AtSiteOf(Twin, new DayRange(date, date));
        var sums = period.SumsOf(Twin);
        points.Clear(daily.Kind);
        points[0].Fill(double.NaN);
        var periodHours = FillCoverage(period, sums, points[0]);
        points.Present[0] = sums.Intervals > 0 || periodHours > 0;
        DailyStopFigures.Fill(gaps, Twin, period, sums, points[0][CoverageFields.Count..]);
        if (sums.Intervals > 0)
        {
            var money = Twin.Settings.Money;
            DailyFigures.Fill(Twin, findings, date, points[0][(CoverageFields.Count + DailyStopFigures.Names.Count)..]);
            points.Texts[0] = (money.PricePerMwh ?? money.Capex) is null ? null : [money.Currency];
        }

        daily.Write(date, previousDate, points, batch);
    }

    private void WriteStatistics(int day, int? previousDay, TurbineFindings findings, InfluxBatch batch)
    {
        components.WriteDay(day, previousDay, findings, points, batch);
        var reports = Twin.SummaryOn(day) is null ? null : turbine.Figures.Windows.EndingWith(Twin.IndexAtOrAfter(day));
        for (var window = 0; window < windows.Count; window++)
        {
            points.Clear(windows[window].Kind);
            points.Present[0] = reports is not null;
            for (var metric = 0; metric < WindowMetrics.Length && reports is not null; metric++)
            {
                points[0][metric] = WindowMetrics[metric].Value(reports[window]);
            }

            windows[window].Write(day, previousDay, points, batch);
        }
    }

    // Returns the hours of the day for which the turbine has to account.
    private double FillCoverage(Period day, in PeriodSums sums, Span<double> values)
    {
        var unmeasured = gaps.Of(Twin, day);
        var isLast = Twin.Days.Count > 0 && day.Holds(Twin.Days[Twin.Span.LastIndex].Received.LastMs);
        var noPower = isLast && unmeasured.NoPower.Hours < LeastSilenceHours ? default : unmeasured.NoPower;
        var periodHours = sums.PowerHours + noPower.Hours;

        // The neighbours tell of a silence only as far as their own data goes. Where the whole farm is silent, the clock does.
        if (end?.SilentUntilMs is { } untilMs && day.UtcDays.LastDay >= FarmsLastDay && Twin.Days.Count > 0)
        {
            var fromMs = Math.Max(day.FromMs, Twin.Days[Twin.Span.FirstIndex].Received.FirstMs);
            periodHours = Math.Max(periodHours, (double)(Math.Min(untilMs, day.UntilMs) - fromMs) / EventTime.HourMs);
        }

        var seenHours = sums.Uptime.Hours;
        var noPowerHours = periodHours - sums.PowerHours;
        var noPowerKwh = Estimate.Of(noPowerHours, noPower.EstimatedHours, noPower.ExpectedKwh).ExpectedKwh;
        ReadOnlySpan<double> figures =
        [
            periodHours,
            seenHours > 0 ? seenHours * sums.Uptime.TimeShare : 0,
            Math.Max(0, periodHours - seenHours),
            noPowerHours,
            noPowerKwh,
            unmeasured.NoExpectation.Hours,
        ];
        figures.CopyTo(values);
        return periodHours;
    }

    private void WriteStops(int fromDay, int untilDay, InfluxBatch batch)
    {
        var byDay = Standstill
            .From(Twin, fromDay, gaps.UntilMs(Twin))
            .TakeWhile(stop => EventTime.Day(stop.StartMs) < untilDay)
            .ToLookup(stop => EventTime.Day(stop.StartMs));
        var held = store.SentFields.DaysFrom(turbine.Row, SeriesKind.StopCode, fromDay).Where(day => day < untilDay);
        int? previousDay = null;
        foreach (var day in held.Union(byDay.Select(group => group.Key)).Order())
        {
            points.Clear(stops.Kind);
            foreach (var together in byDay[day].GroupBy(stop => EventTime.Slot(stop.StartMs) % EventTime.SlotsPerDay))
            {
                FillStops(together.Key, [.. together]);
            }

            stops.Write(day, previousDay, points, batch);
            previousDay = day;
        }
    }

    // A slot has one point, so stops that begin within the same ten minutes share it, under the cause of the longest.
    private void FillStops(int slot, List<Standstill> together)
    {
        var measuredKwh = together.Select(stop => stop.LostKwh).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Sum();
        var last = together[^1];
        ReadOnlySpan<double> figures =
        [
            together[0].StartMs,
            last.EndMs,
            together.Sum(stop => stop.Hours),
            measuredKwh,
            last.Ongoing ? 1 : 0,
        ];
        figures.CopyTo(points[slot]);
        var cause = together.MaxBy(stop => stop.Hours)!.Cause;
        points.Present[slot] = true;
        points.Texts[slot] = [StopCause.GroupOf(cause), cause?.Event.Code ?? "", cause?.Event.Text ?? ""];
    }
}
