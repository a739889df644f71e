using Twin.Core.Alerts;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Telemetry;
using static System.FormattableString;

namespace Twin.Core.Analyses.Ageing;

/// <summary>A turbine's ageing rate as it stood after each month, and the <c>degradation</c> alerts that follow from it.</summary>
internal sealed class AgeingHistory
{
    public const double DaysPerMonth = EventTime.DaysPerYear / 12;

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
            if (days.Count > 0 && days[^1].Day - days[0].Day >= AgeingLimits.LeastDays)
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
        Latch latch = default;
        foreach (var group in days.Where(day => !distrusted(day.Day)).GroupBy(day => (int)((day.Day - days[0].Day) / DaysPerMonth)))
        {
            if (MonthlyRatio.Of(group) is not { } month)
            {
                continue;
            }

            months.Add(month);
            var endDay = days[0].Day + (int)Math.Ceiling((group.Key + 1) * DaysPerMonth);
            var asOfDay = Math.Min(endDay - 1, days[^1].Day);
            Current = cache.Next(months, longEnough: asOfDay - days[0].Day >= AgeingLimits.LeastDays, twin.Settings.WanderPct);
            if (asOfDay == endDay - 1)
            {
                rates.Add((asOfDay, Current));
                Judge(twin, days[0].Day, endDay, ref latch);
            }
        }

        // Two years may have passed since the first month without enough running in the last.
        if (Current.Verdict == Verdict.InsufficientData)
        {
            Current = AgeingRate.Fit(months, twin.Settings.WanderPct);
        }
    }

    private void Judge(TurbineTwin twin, int firstDay, int endDay, ref Latch latch)
    {
        var rate = Current.PctPerYear;
        var leastRate = -twin.Settings.Alerts.DegradationPctPerYear * (latch.IsOpen ? AgeingLimits.ClearingShare : 1);
        var margin = (Current.High - rate) * (latch.IsOpen ? AgeingLimits.ClearingShare : AgeingLimits.RaisingShare);
        var turned = latch.Step(bad: rate < leastRate && rate + margin < 0, AgeingLimits.Months);
        var message =
            Invariant($"Output below rated power falls by {-rate:0.0} % a year (95 % interval {-Current.High:0.0} to {-Current.Low:0.0}); ")
            + "check the blades for erosion, and the anemometer.";
        if (turned && latch.IsOpen)
        {
            Alerts.Add(Alert.Of(new Episode(firstDay, endDay - 1, null), AgeingAnalysis.Degradation, message) with { SizePct = rate });
        }
        else if (turned)
        {
            Alerts[^1] = Alerts[^1] with { ClearedMs = EventTime.StartOfDay(endDay) };
        }
        else if (latch.IsOpen)
        {
            Alerts[^1] = Alerts[^1] with { SizePct = rate, Message = Current.High < 0 ? message : Alerts[^1].Message };
        }
    }
}
