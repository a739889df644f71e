using Twin.Core.Analyses.Comparisons;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Ageing;

/// <summary>A turbine's whole record, as far as it bears on ageing.</summary>
/// <param name="Ratio">
/// Output at partial load against the twin in %: for each step, and over the month and the year that end with it.
/// </param>
/// <param name="Rates">The rate as it stood after each month.</param>
/// <param name="Since">The start of the record that the present rate covers.</param>
/// <param name="LimitPctPerYear">The rate below which <c>degradation</c> is raised.</param>
internal sealed record AgeingChart(Series Ratio, IReadOnlyList<AgeingChart.Rate> Rates, DateTime Since, double LimitPctPerYear)
{
    private const int MostPoints = 1500;
    private const int MostRates = 240;
    private const int MonthDays = 30;

    public static AgeingChart Of(TurbineTwin twin, AgeingHistory history)
    {
        var record = twin.Span.Days;
        var stepDays = ((record.Days - 1) / MostPoints) + 1;
        var lastDays = Enumerable
            .Range(1, ((record.Days - 1) / stepDays) + 1)
            .Select(step => Math.Min(record.FirstDay + (step * stepDays) - 1, record.LastDay))
            .ToList();

        // Running totals make each window a difference of two.
        var totals = new List<(double Hours, double ActualKwh, double ExpectedKwh)> { default };
        foreach (var day in twin.Days)
        {
            totals.Add(
                (
                    totals[^1].Hours + day.Sums.PartialHours,
                    totals[^1].ActualKwh + day.Sums.PartialActualKwh,
                    totals[^1].ExpectedKwh + day.Sums.PartialExpectedKwh
                )
            );
        }

        double[] Over(int days) =>
            [
                .. lastDays.Select(lastDay =>
                {
                    var (before, after) = (totals[twin.IndexAtOrAfter(lastDay - days + 1)], totals[twin.IndexAtOrAfter(lastDay + 1)]);
                    return lastDay - days + 1 >= record.FirstDay && after.Hours - before.Hours >= OutputLimits.LeastHours * Math.Sqrt(days)
                        ? Math.Round(100 * (((after.ActualKwh - before.ActualKwh) / (after.ExpectedKwh - before.ExpectedKwh)) - 1), 2)
                        : double.NaN;
                }),
            ];

        var rateDays = Math.Max(MonthDays, (record.Days / MostRates) + 1);
        var rates = Enumerable
            .Range(0, ((record.Days - 1) / rateDays) + 1)
            .Reverse()
            .Select(back =>
                Rate.On(
                    record.LastDay - (back * rateDays),
                    back == 0 ? history.Current : history.RateOn(record.LastDay - (back * rateDays))
                )
            );
        return new AgeingChart(
            new Series(
                EventTime.StartOfDay(record.FirstDay),
                stepDays * EventTime.DayMs,
                new Dictionary<string, double[]>
                {
                    ["step_pct"] = Over(stepDays),
                    ["month_pct"] = Over(MonthDays),
                    ["year_pct"] = Over((int)EventTime.DaysPerYear),
                }
            ),
            [.. rates.SkipWhile(rate => double.IsNaN(rate.PctPerYear))],
            EventTime.ToUtc(EventTime.StartOfDay(Math.Max(record.FirstDay, twin.Epochs[^1].FromDay))),
            -twin.Settings.Alerts.DegradationPctPerYear
        );
    }

    internal sealed record Rate(long TimeMs, double PctPerYear, double Low, double High)
    {
        public static Rate On(int day, AgeingRate rate) =>
            new(EventTime.StartOfDay(day), Series.Rounded(rate.PctPerYear), Series.Rounded(rate.Low), Series.Rounded(rate.High));
    }
}
