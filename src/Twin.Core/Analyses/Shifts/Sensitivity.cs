using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;
using Twin.Core.Numerics;

namespace Twin.Core.Analyses.Shifts;

/// <summary>The <c>sensitivity</c> section of a turbine's report.</summary>
/// <param name="LossPct">NaN with too little running to say, and where not even a very large loss would be raised in time.</param>
internal sealed record SensitivityReport(double LossPct);

/// <summary>
/// The least step loss that would raise an alert within 14 days, four times in five. It is found by trial on the turbine's own
/// sound days of the last year: a loss is added from each in turn, and put to the detector with the limits that those days had.
/// Two weeks in which the turbine hardly ran at partial load are left out, since no method sees anything in them.
/// </summary>
internal sealed class Sensitivity
{
    // A loss begins in mid-day, and a day is judged when it ends.
    private const int WholeDays = Baseline.SpellDays - 1;

    // Enough to come within a tenth of a per cent.
    private const int Halvings = 9;

    private readonly Queue<(Evidence Day, double ByWind, StepLimits Limits)> days = [];

    public void Add(ObservedDay day, StepLimits limits)
    {
        if (!double.IsNaN(day.Drop))
        {
            days.Enqueue((new Evidence(day.Day, day.Drop, limits.Allowance, day.Weight), day.ByWind - day.KnownDrift, limits));
        }

        if (days.Count > OutputLimits.MostDaysBack)
        {
            days.Dequeue();
        }
    }

    public SensitivityReport Report()
    {
        var all = days.ToArray();
        var least = new List<double>();
        for (int first = 0, end = 0; first < all.Length && all[first].Day.Day + WholeDays <= all[^1].Day.Day + 1; first++)
        {
            while (end < all.Length && all[end].Day.Day < all[first].Day.Day + WholeDays)
            {
                end++;
            }

            if (end - first >= ShiftLimits.LeastTrialDays)
            {
                least.Add(LeastRaised(all.AsSpan(first..end)));
            }
        }

        var loss = Quantile.Of(least.ToArray(), ShiftLimits.SeenShare);
        var lossPct = Math.Round(-ContrastPictures.InPct(-loss), 1, MidpointRounding.ToPositiveInfinity);
        return new SensitivityReport(loss < ShiftLimits.LargestTriedLoss ? lossPct : double.NaN);
    }

    private static double LeastRaised(ReadOnlySpan<(Evidence Day, double ByWind, StepLimits Limits)> trial)
    {
        var missed = 0.0;
        var raised = ShiftLimits.LargestTriedLoss;
        for (var halving = 0; halving < Halvings; halving++)
        {
            var loss = (missed + raised) / 2;
            if (IsRaised(trial, loss))
            {
                raised = loss;
            }
            else
            {
                missed = loss;
            }
        }

        return raised;
    }

    private static bool IsRaised(ReadOnlySpan<(Evidence Day, double ByWind, StepLimits Limits)> trial, double loss)
    {
        Detector detector = default;
        WeightedMean drop = default,
            byWind = default;
        foreach (var (day, wind, limits) in trial)
        {
            drop.Add(day.Excess + loss, day.Weight);
            byWind.Add(wind + loss, day.Weight);
            var isEnough = detector.Add(day with { Excess = day.Excess + loss }, limits.Detector);
            if (isEnough && limits.IsLargeEnough(drop.Value) && byWind.Value >= ShiftLimits.LeastWitnessShare * drop.Value)
            {
                return true;
            }
        }

        return false;
    }
}
