using Twin.Core.Analyses.Comparisons;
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
/// one is taken as 0.02² + 0.03² / w, or more in proportion if the days before scattered more.
/// </summary>
internal sealed class Deficits
{
    private const double DaySd = 0.02;
    private const double HourSd = 0.03;

    // Wakes and the stability of the air change with the season, and no number of days averages that out.
    private const double LastingSd = 0.01;

    // Cells that had little running before are measured against the usual of all, which weighs as much as this.
    private const double UsualWeight = 5;
    private const double LeastWeight = 0.2;
    private const int LeastDays = 3;
    private const double LeastLossyShare = 0.5;
    private const double LeastSds = 3.5;
    private const double MostOutsideShare = 0.33;

    private readonly List<Day> before;
    private readonly List<Day> after;
    private readonly double usual;
    private readonly double scale;

    public Deficits(BeforeAndAfter sides, bool alone)
    {
        before = sides.Before.ConvertAll(day => Day.Of(sides, day, alone));
        after = sides.After.ConvertAll(day => Day.Of(sides, day, alone));
        var whole = ValuesIn(before, Split.ByWind, 0, Split.ByWind.Count);
        usual = Contrast.MeanOf(whole);
        var excess = whole.Select(day => Math.Pow(day.Value - usual, 2) / VarianceOf(day)).DefaultIfEmpty().Average();
        scale = Math.Max(1, excess);
    }

    /// <summary>The mean deficit in one cell, or NaN where it had too little running.</summary>
    public double In(Split split, int cell) => Since(split, cell, 1) is { Count: >= LeastDays } days ? Contrast.MeanOf(days) : double.NaN;

    /// <summary>The run of cells that holds most of the loss beyond chance, while the rest holds little. Null where none does.</summary>
    public Concentration? Concentrated(Split split, int mostCells, int leastLossyDays)
    {
        var candidates = Enumerable
            .Range(0, split.Count)
            .SelectMany(first => Enumerable.Range(1, mostCells).Select(count => Measure(split, first, count, leastLossyDays)));
        var best = candidates.OfType<Concentration>().MaxBy(found => found.Sds);
        return best is { Sds: >= LeastSds } && best.Outside < MostOutsideShare * best.Inside ? best : null;
    }

    private static double VarianceOf(ContrastDay day) => (DaySd * DaySd) + (HourSd * HourSd / day.Weight);

    private static List<ContrastDay> ValuesIn(List<Day> days, Split split, int first, int count)
    {
        var values = new List<ContrastDay>(days.Count);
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

            if (own.Expected >= LeastWeight && theirs.Expected >= LeastWeight)
            {
                values.Add(new ContrastDay(day.Own.Day, theirs.LogRatio - own.LogRatio, own.Expected));
            }
        }

        return values;
    }

    private List<ContrastDay> Since(Split split, int first, int count)
    {
        var level = Contrast.MeanOf(ValuesIn(before, split, first, count).Append(new ContrastDay(0, usual, UsualWeight)));
        return ValuesIn(after, split, first, count).ConvertAll(day => day with { Value = day.Value - level });
    }

    private Concentration? Measure(Split split, int first, int count, int leastLossyDays)
    {
        var inside = Since(split, first, count);
        var deficit = Contrast.MeanOf(inside);
        var lossy = inside.FindAll(day => day.Value > deficit / 2);
        if (lossy.Count < Math.Max(leastLossyDays, LeastLossyShare * inside.Count) || deficit.IsAtMostOrUnknown(0))
        {
            return null;
        }

        // A loss that began or ended just as the wind turned would look the same, so only what lies between lossy days counts.
        var outside = Since(split, first + count, split.Count - count).FindAll(day => day.Day >= lossy[0].Day && day.Day <= lossy[^1].Day);
        if (outside.Count < LeastDays)
        {
            return null;
        }

        var rest = Contrast.MeanOf(outside);
        return new Concentration(
            first,
            count,
            deficit,
            rest,
            (deficit - rest) / Math.Sqrt(VarianceOfMean(inside) + VarianceOfMean(outside))
        );
    }

    private double VarianceOfMean(List<ContrastDay> days)
    {
        var weight = days.Sum(day => day.Weight);
        return scale * ((LastingSd * LastingSd) + (days.Sum(day => day.Weight * day.Weight * VarianceOf(day)) / (weight * weight)));
    }

    /// <param name="Neighbours">By cell, the sum over the sound ones. Null for a turbine that is measured alone.</param>
    private sealed record Day(DaySummary Own, Yield[]? Neighbours)
    {
        public static Day Of(BeforeAndAfter sides, DaySummary own, bool alone)
        {
            var sums = alone ? null : new Yield[Split.ByWind.First + Split.ByWind.Count];
            for (var neighbour = 0; sums is not null && neighbour < sides.NeighbourCount; neighbour++)
            {
                var theirs = sides.NeighbourOn(neighbour, own.Day);
                for (var cell = 0; theirs is not null && cell < sums.Length; cell++)
                {
                    sums[cell] += theirs.Symptoms.Yields[cell];
                }
            }

            return new Day(own, sums);
        }
    }
}
