using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Sums;

namespace Twin.Core.Analyses.Causes;

/// <summary>Some neighbouring cells of a split, which may wrap round, and how much more is missing in them than in the rest.</summary>
/// <param name="Inside">The fall in the logarithm of output in those cells, as the other is in the rest.</param>
/// <param name="Sds">Their difference, in SDs of what chance would give.</param>
internal sealed record Concentration(int First, int Count, double Inside, double Outside, double Sds);

/// <summary>
/// Where the energy of a drop is missing: by sector, by hour or by wind. For any set of cells, a day gives
/// <code>
/// deficit = ln(neighbours' actual / expected) − ln(own actual / expected) − the mean of the same before
/// </code>
/// over the running in those cells. Days are weighted by their expected energy w, in hours at rated power, and the variance of
/// one is taken as 0.02² + 0.03² / w, or more in proportion if the days before scattered more. A single neighbour has
/// too little running in one cell for a median of them to mean anything, so here they are pooled.
/// </summary>
internal sealed class Deficits
{
    private readonly List<Day> before;
    private readonly List<Day> after;
    private readonly double usual;
    private readonly double scale;

    public Deficits(BeforeAndAfter sides, bool alone)
    {
        before = sides.Before.ConvertAll(day => Day.Of(sides, day, alone));
        after = sides.After.ConvertAll(day => Day.Of(sides, day, alone));
        var whole = ValuesIn(before, Split.ByWind, 0, Split.ByWind.Count);
        usual = whole.Mean();
        var excess = whole.Select(day => Math.Pow(day.Value - usual, 2) / VarianceOf(day)).DefaultIfEmpty().Average();
        scale = Math.Max(1, excess);
    }

    /// <summary>The mean deficit in one cell, or NaN where it had too little running.</summary>
    public double In(Split split, int cell) => Since(split, cell, 1) is { Count: >= CauseLimits.LeastDays } days ? days.Mean() : double.NaN;

    /// <summary>The run of cells that holds most of the loss beyond chance, while the rest holds little. Null where none does.</summary>
    public Concentration? Concentrated(Split split, int mostCells, int leastLossyDays)
    {
        var candidates = Enumerable
            .Range(0, split.Count)
            .SelectMany(first => Enumerable.Range(1, mostCells).Select(count => Measure(split, first, count, leastLossyDays)));
        var best = candidates.OfType<Concentration>().MaxBy(found => found.Sds);
        return best is { Sds: >= CauseLimits.LeastConcentrationSds } && best.Outside < CauseLimits.MostOutsideShare * best.Inside
            ? best
            : null;
    }

    private static double VarianceOf(DayValue day) =>
        (CauseLimits.DaySd * CauseLimits.DaySd) + (CauseLimits.HourSd * CauseLimits.HourSd / day.Weight);

    private static List<DayValue> ValuesIn(List<Day> days, Split split, int first, int count)
    {
        var values = new List<DayValue>(days.Count);
        foreach (var day in days)
        {
            Yield own = default,
                theirs = default;
            for (var i = 0; i < count; i++)
            {
                var cell = split.First + ((first + i) % split.Count);
                own += day.Own.Symptoms.Yields[cell];
                theirs += day.Neighbours?[cell] ?? new Yield(1, 1);
            }

            if (own.Expected >= CauseLimits.LeastWeight && theirs.Expected >= CauseLimits.LeastWeight)
            {
                values.Add(new DayValue(day.Own.Day, theirs.LogRatio - own.LogRatio, own.Expected));
            }
        }

        return values;
    }

    private List<DayValue> Since(Split split, int first, int count)
    {
        var level = ValuesIn(before, split, first, count).Append(new DayValue(0, usual, CauseLimits.UsualWeight)).Mean();
        return ValuesIn(after, split, first, count).ConvertAll(day => day with { Value = day.Value - level });
    }

    private Concentration? Measure(Split split, int first, int count, int leastLossyDays)
    {
        var inside = Since(split, first, count);
        var deficit = inside.Mean();
        var lossy = inside.FindAll(day => day.Value > deficit / 2);
        if (lossy.Count < Math.Max(leastLossyDays, CauseLimits.LeastLossyShare * inside.Count) || deficit.IsAtMostOrUnknown(0))
        {
            return null;
        }

        // A loss that began or ended just as the wind turned would look the same, so only what lies between lossy days counts.
        var outside = Since(split, first + count, split.Count - count).FindAll(day => day.Day >= lossy[0].Day && day.Day <= lossy[^1].Day);
        if (outside.Count < CauseLimits.LeastDays)
        {
            return null;
        }

        var rest = outside.Mean();
        return new Concentration(
            first,
            count,
            deficit,
            rest,
            (deficit - rest) / Math.Sqrt(VarianceOfMean(inside) + VarianceOfMean(outside))
        );
    }

    private double VarianceOfMean(List<DayValue> days)
    {
        var weight = days.Sum(day => day.Weight);
        return scale
            * (
                (CauseLimits.LastingSd * CauseLimits.LastingSd)
                + (days.Sum(day => day.Weight * day.Weight * VarianceOf(day)) / (weight * weight))
            );
    }

    /// <param name="Neighbours">By cell, the sum over the sound ones. Null for a turbine that is measured alone.</param>
    private sealed record Day(DaySummary Own, Yield[]? Neighbours)
    {
        public static Day Of(BeforeAndAfter sides, DaySummary own, bool alone)
        {
            if (alone)
            {
                return new Day(own, null);
            }

            var sums = new Yield[Split.ByWind.First + Split.ByWind.Count];
            foreach (var theirs in sides.Others.Select(other => sides.DayOf(other, own.Day)).OfType<DaySummary>())
            {
                for (var cell = 0; cell < sums.Length; cell++)
                {
                    sums[cell] += theirs.Symptoms.Yields[cell];
                }
            }

            return new Day(own, sums);
        }
    }
}
