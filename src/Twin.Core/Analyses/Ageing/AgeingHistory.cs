using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Ageing;

/// <summary>A turbine's ageing rate as it stood after each month, and the <c>degradation</c> alerts that follow from it.</summary>
internal sealed class AgeingHistory
{
    public const double DaysPerMonth = EventTime.DaysPerYear / 12;
    public const double LeastHoursPerMonth = 36;

    // A test that is repeated every month will pass by chance in the end, so it must pass for a while, and with a
    // wider interval. It clears only once the whole case has weakened, not when the interval first touches 0.
    private const int MonthsInRow = 6;
    private const double RaisingShare = 1.2;
    private const double ClearingShare = 0.5;

    private readonly RateCache cache = new();
    private readonly List<(int Day, AgeingRate Rate)> rates = [];

    public List<Alert> Alerts { get; } = [];

    /// <summary>The rate within the latest reference period's reach.</summary>
    public AgeingRate Current { get; private set; } = AgeingRate.Unknown;

    /// <summary>The rate as it stood after the last month that had ended by that day.</summary>
    public AgeingRate RateOn(int day) =>
        rates.FindLastIndex(rate => rate.Day <= day) is >= 0 and var index ? rates[index].Rate : AgeingRate.Unknown;

    /// <param name="distrusted">Says whether the anemometer was known to be off on a day.</param>
    public void Update(TurbineTwin twin, Func<int, bool> distrusted)
    {
        rates.Clear();
        Alerts.Clear();
        cache.Rewind();
        for (var epoch = 0; epoch < twin.Epochs.Count; epoch++)
        {
            var firstDay = Math.Max(twin.Epochs[epoch].FromDay, twin.Span.FirstDay);
            var nextDay = epoch + 1 < twin.Epochs.Count ? twin.Epochs[epoch + 1].FromDay : int.MaxValue;
            var days = twin.FinishedDays.Where(day => day.Day >= firstDay && day.Day < nextDay).ToList();
            Current = AgeingRate.Unknown;
            rates.Add((firstDay, Current));
            if (days.Count > 0 && days[^1].Day - days[0].Day >= AgeingRate.LeastDays)
            {
                Follow(twin, days, distrusted);
            }

            if (Alerts is [.., { ClearedMs: null }] && nextDay <= twin.Span.LastDay)
            {
                Alerts[^1] = Alerts[^1] with { ClearedMs = EventTime.StartOfDay(nextDay) };
            }
        }
    }

    private void Follow(TurbineTwin twin, List<DaySummary> days, Func<int, bool> distrusted)
    {
        var months = new List<MonthlyRatio>();
        var run = 0;
        foreach (var group in days.Where(day => !distrusted(day.Day)).GroupBy(day => (int)((day.Day - days[0].Day) / DaysPerMonth)))
        {
            var expectedKwh = group.Sum(day => day.Sums.PartialExpectedKwh);
            if (group.Sum(day => day.Sums.PartialHours) < LeastHoursPerMonth)
            {
                continue;
            }

            months.Add(
                new MonthlyRatio(
                    group.Sum(day => (day.Day + 0.5) * day.Sums.PartialExpectedKwh) / expectedKwh,
                    100 * group.Sum(day => day.Sums.PartialActualKwh) / expectedKwh
                )
            );
            var endDay = days[0].Day + (int)Math.Ceiling((group.Key + 1) * DaysPerMonth);
            var asOfDay = Math.Min(endDay - 1, days[^1].Day);
            Current = cache.Next(months, longEnough: asOfDay - days[0].Day >= AgeingRate.LeastDays, twin.Settings.WanderPct);
            if (asOfDay == endDay - 1)
            {
                rates.Add((asOfDay, Current));
                Judge(twin, days[0].Day, endDay, ref run);
            }
        }

        // Two years may have passed since the first month without enough running in the last.
        if (Current.Verdict == Verdict.InsufficientData)
        {
            Current = AgeingRate.Fit(months, twin.Settings.WanderPct);
        }
    }

    private void Judge(TurbineTwin twin, int firstDay, int endDay, ref int run)
    {
        var limit = -twin.Settings.Alerts.DegradationPctPerYear;
        var open = Alerts is [.., { ClearedMs: null }];
        var holds = open
            ? Current.PctPerYear < ClearingShare * limit && Current.PctPerYear + (ClearingShare * (Current.High - Current.PctPerYear)) < 0
            : Current.PctPerYear + (RaisingShare * (Current.High - Current.PctPerYear)) < 0 && Current.PctPerYear < limit;
        run = holds ? run + 1 : 0;
        var message = FormattableString.Invariant(
            $"Output below rated power falls by {-Current.PctPerYear:0.0} % a year (95 % interval {-Current.High:0.0} to {-Current.Low:0.0}); check the blades for erosion, and the anemometer."
        );
        if (open)
        {
            Alerts[^1] = holds
                ? Alerts[^1] with
                {
                    SizePct = Current.PctPerYear,
                    Message = Current.High < 0 ? message : Alerts[^1].Message,
                }
                : Alerts[^1] with
                {
                    ClearedMs = EventTime.StartOfDay(endDay),
                };
        }
        else if (run >= MonthsInRow)
        {
            Alerts.Add(
                new Alert(
                    AgeingAnalysis.Degradation,
                    Severity.Warning,
                    EventTime.StartOfDay(firstDay),
                    EventTime.StartOfDay(endDay),
                    null,
                    message
                )
                {
                    SizePct = Current.PctPerYear,
                }
            );
        }
    }
}
