using Twin.Core.Days;
using Twin.Core.Numerics;

namespace Twin.Core.Analyses.Comparisons;

internal readonly record struct ContrastDay(int Day, double Value, double Weight);

/// <summary>
/// A daily figure of a turbine before and after something happened, less what the neighbours showed on the same days:
/// <code>
/// value = median over the neighbours of (own − theirs − the mean of that difference before)
/// </code>
/// Where most days on either side have no neighbour, it is the turbine's own figure less its mean before.
/// </summary>
internal sealed record Contrast(List<ContrastDay> Before, List<ContrastDay> After, bool Alone)
{
    private const int LeastCommonDays = 5;

    public static Contrast OfOutput(BeforeAndAfter sides) => Of(sides, (twin, day) => DailyRatio.AgainstTwinOf(sides.Day - 1, twin, day));

    /// <param name="figure">NaN where it is unknown.</param>
    public static Contrast Of(BeforeAndAfter sides, Func<TurbineTwin, DaySummary, double> figure)
    {
        List<ContrastDay> Own(List<DaySummary> days) =>
            [
                .. days.Select(day => new ContrastDay(
                        day.Day,
                        figure(sides.Twin, day),
                        DailyRatio.WeightOf(day, sides.Twin.RatedKwOn(day.Day))
                    ))
                    .Where(day => double.IsFinite(day.Value)),
            ];

        double Difference(ContrastDay own, int neighbour) =>
            sides.NeighbourOn(neighbour, own.Day) is { } theirs ? own.Value - figure(sides.Neighbour(neighbour), theirs) : double.NaN;

        var before = Own(sides.Before);
        var after = Own(sides.After);
        var offsets = Enumerable
            .Range(0, sides.NeighbourCount)
            .Select(neighbour => Changed(before, day => Difference(day, neighbour)))
            .Select(differences => differences.Count >= LeastCommonDays ? MeanOf(differences) : double.NaN)
            .ToArray();

        double AgainstNeighbours(ContrastDay day) =>
            Quantile.Median(offsets.Select((offset, neighbour) => Difference(day, neighbour) - offset).Where(double.IsFinite).ToArray());

        var compared = new Contrast(Changed(before, AgainstNeighbours), Changed(after, AgainstNeighbours), Alone: false);
        if (compared.Before.Count > before.Count / 2 && compared.After.Count >= (after.Count + 1) / 2)
        {
            return compared;
        }

        var usual = MeanOf(before);
        return new Contrast(Changed(before, day => day.Value - usual), Changed(after, day => day.Value - usual), Alone: true);
    }

    /// <summary>Weighted. NaN for no days.</summary>
    public static double MeanOf(IEnumerable<ContrastDay> days)
    {
        WeightedMean mean = default;
        foreach (var day in days)
        {
            mean.Add(day.Value, day.Weight);
        }

        return mean.Value;
    }

    /// <summary>NaN for no days.</summary>
    public static double MedianOf(IEnumerable<ContrastDay> days) => Quantile.Median(days.Select(day => day.Value).ToArray());

    /// <summary>What the turbine is set against, for a sentence.</summary>
    public string Against => Alone ? "its own past" : "the other turbines";

    /// <summary>The median after less the median before.</summary>
    public double Step => MedianOf(After) - MedianOf(Before);

    /// <summary>The SD of the days before, from their median distance, which a few wild ones do not move.</summary>
    public double Scatter
    {
        get
        {
            const double madToSd = 1.4826;
            var middle = MedianOf(Before);
            return madToSd * Quantile.Median(Before.Select(day => Math.Abs(day.Value - middle)).ToArray());
        }
    }

    private static List<ContrastDay> Changed(List<ContrastDay> days, Func<ContrastDay, double> value) =>
        [.. days.Select(day => day with { Value = value(day) }).Where(day => double.IsFinite(day.Value))];
}
