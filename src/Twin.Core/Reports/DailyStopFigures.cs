using Twin.Core.Days;
using Twin.Core.Estimates;
using Twin.Core.Events;
using Twin.Core.Sums;

namespace Twin.Core.Reports;

/// <summary>A day's figures from the timeline. A logged stop gives them to a day with no telemetry too.</summary>
internal static class DailyStopFigures
{
    public static IReadOnlyList<string> Names { get; } =
    [
        "availability_technical",
        "estimated_stopped_kwh",
        .. StopCause.Groups.Select(group => $"stopped_{group}_hours"),
        .. StopCause.Groups.Select(group => $"stopped_{group}_kwh"),
    ];

    /// <summary>Fills in a value for each of <see cref="Names"/>, or NaN.</summary>
    /// <param name="sums">The turbine's on that day.</param>
    public static void Fill(GapEstimates gaps, TurbineTwin twin, Period day, in PeriodSums sums, Span<double> values)
    {
        var hasTelemetry = sums.Intervals > 0;

        // The report always has the unexplained stops, but a day with no telemetry does not show that there were none.
        var totals = StopReport.Of(gaps, [twin], day).ByCategory.Where(pair => hasTelemetry || pair.Value.Count > 0).ToDictionary();
        var estimate = totals.Values.Aggregate(default(Estimate), (sum, total) =>
            sum + new Estimate(total.UnmeasuredHours, total.EstimatedHours, total.EstimatedKwh)
        );
        ReadOnlySpan<double> figures =
        [
            sums.Uptime.TechnicalShare(twin.Stops.DowntimeIn(day, gaps.UntilMs(twin))),
            totals.Count > 0 ? estimate.ExpectedKwh : double.NaN,
            .. StopCause.Groups.Select(group => totals.GetValueOrDefault(group)?.Hours ?? double.NaN),
            .. StopCause.Groups.Select(group => totals.GetValueOrDefault(group)?.LostKwh ?? double.NaN),
        ];
        figures.CopyTo(values);
    }
}
