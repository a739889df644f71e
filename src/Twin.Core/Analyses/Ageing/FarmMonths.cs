using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Numerics;

namespace Twin.Core.Analyses.Ageing;

/// <summary>One month of a series.</summary>
/// <param name="LastDay">The last day of the month, whether or not that has come.</param>
internal readonly record struct FarmMonth(int LastDay, MonthlyRatio Ratio);

/// <summary>
/// A farm's monthly ratios, split into what its turbines share and what each has against the others.
/// <list type="number">
/// <item>Each day's ratio is taken less the farm's mean of that day, so that a turbine which missed some weather is not marked for it.</item>
/// <item>A turbine's month is the mean of that, less the median of the other turbines' same.</item>
/// <item>The farm's month is the median of its turbines' own monthly ratios.</item>
/// </list>
/// </summary>
internal sealed class FarmMonths
{
    // Two neighbours whose months differ by more than this are not both believed, or one that ages would flatter the others.
    private const double TooFarApart = 0.04;

    private readonly Peers peers;

    public FarmMonths(IReadOnlyList<TurbineTwin> farm, Neighbours neighbours)
    {
        peers = new Peers(farm.Count, TooFarApart);
        AgainstFarm = [.. farm.Select(_ => new List<FarmMonth>())];
        var sums = new Sums[farm.Count];
        var month = 0;
        foreach (var present in FarmDays.Of(farm))
        {
            var day = present[0].Summary.Day;
            if ((int)(day / AgeingHistory.DaysPerMonth) is var now && now != month)
            {
                Close(month, sums);
                month = now;
            }

            AddDay(
                present.FindAll(one => one.Finished && DailyRatio.IsKnown(one.Summary) && !neighbours.IsDrifting(farm[one.Turbine], day)),
                sums
            );
        }

        Close(month, sums);
    }

    public List<FarmMonth> Shared { get; } = [];

    /// <summary>For each turbine, as a percentage of the others' output.</summary>
    public List<FarmMonth>[] AgainstFarm { get; }

    private static void AddDay(List<TurbineDay> usable, Sums[] sums)
    {
        var farmRatio = usable.Sum(one => DailyRatio.Of(one.Summary)) / usable.Count;
        foreach (var (turbine, day, _) in usable)
        {
            var weight = day.Sums.PartialExpectedKwh;
            sums[turbine].Hours += day.Sums.PartialHours;
            sums[turbine].Day.Add(day.Day + 0.5, weight);
            sums[turbine].Own.Add(day.Sums.PartialRatio, weight);
            sums[turbine].AgainstMean.Add(usable.Count > 1 ? DailyRatio.Of(day) - farmRatio : double.NaN, weight);
        }
    }

    private void Close(int month, Sums[] sums)
    {
        var lastDay = (int)Math.Ceiling((month + 1) * AgeingHistory.DaysPerMonth) - 1;
        var counted = Array.FindAll(sums, one => one.Hours >= AgeingHistory.LeastHoursPerMonth);
        if (counted.Length > 0)
        {
            Shared.Add(
                new FarmMonth(
                    lastDay,
                    new MonthlyRatio(
                        counted.Average(one => one.Day.Value),
                        100 * Quantile.Median(Array.ConvertAll(counted, one => one.Own.Value))
                    )
                )
            );
        }

        peers.Clear();
        for (var turbine = 0; turbine < sums.Length; turbine++)
        {
            peers.Add(turbine, sums[turbine].AgainstMean.Value, sums[turbine].Hours >= AgeingHistory.LeastHoursPerMonth);
        }

        for (var turbine = 0; turbine < sums.Length; turbine++)
        {
            var against = sums[turbine].AgainstMean.Value - peers.For(turbine).Others;
            if (sums[turbine].Hours >= AgeingHistory.LeastHoursPerMonth && !double.IsNaN(against))
            {
                AgainstFarm[turbine].Add(new FarmMonth(lastDay, new MonthlyRatio(sums[turbine].Day.Value, 100 * Math.Exp(against))));
            }
        }

        Array.Clear(sums);
    }

    private struct Sums
    {
        public double Hours;
        public WeightedMean Day;
        public WeightedMean Own;
        public WeightedMean AgainstMean;
    }
}
