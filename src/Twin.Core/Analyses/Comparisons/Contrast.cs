using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Numerics;

namespace Twin.Core.Analyses.Comparisons;

/// <summary>
/// A daily figure of a turbine before and after something happened, less what the neighbours showed on the same days:
/// <code>
/// value = median over the neighbours of (own − theirs − the mean of that difference before)
/// </code>
/// Where most days on either side have no neighbour, it is the turbine's own figure less its mean before.
/// </summary>
internal sealed record Contrast(List<DayValue> Before, List<DayValue> After, bool Alone)
{
    public static Contrast OfOutput(BeforeAndAfter sides) => Of(sides, (twin, day) => DailyRatio.AgainstTwinOf(sides.Day - 1, twin, day));

    /// <param name="figure">NaN where it is unknown.</param>
    public static Contrast Of(BeforeAndAfter sides, Func<TurbineTwin, DaySummary, double> figure)
    {
        List<DayValue> Own(List<DaySummary> days) =>
            days.Select(day => new DayValue(day.Day, figure(sides.Twin, day), DailyRatio.WeightOf(day, sides.Twin.RatedKwOn(day.Day))))
                .With(day => day.Value);
        double Theirs(TurbineTwin other, int day) => sides.DayOf(other, day) is { } theirs ? figure(other, theirs) : double.NaN;

        var before = Own(sides.Before);
        var after = Own(sides.After);
        var offsets = sides
            .Others.Select(other => (Twin: other, Days: before.With(day => day.Value - Theirs(other, day.Day))))
            .Where(other => other.Days.Count >= OutputLimits.LeastCommonDays)
            .Select(other => (other.Twin, Usual: other.Days.Mean()))
            .ToList();
        double AgainstPeers(DayValue day) =>
            day.Value - new Peers(offsets.Select(other => Theirs(other.Twin, day.Day) + other.Usual)).Median;

        var compared = new Contrast(before.With(AgainstPeers), after.With(AgainstPeers), Alone: false);
        if (compared.Before.Count > before.Count / 2 && compared.After.Count >= (after.Count + 1) / 2)
        {
            return compared;
        }

        var usual = before.Mean();
        return new Contrast(before.With(day => day.Value - usual), after.With(day => day.Value - usual), Alone: true);
    }

    /// <summary>What the turbine is set against, for a sentence.</summary>
    public string Against => Alone ? "its own past" : "the other turbines";

    /// <summary>The median after less the median before.</summary>
    public double Step => After.Median() - Before.Median();

    /// <summary>The SD of the days before, from their median distance, which a few wild ones do not move.</summary>
    public double Scatter
    {
        get
        {
            var middle = Before.Median();
            return Quantile.MadToSd * Before.With(day => Math.Abs(day.Value - middle)).Median();
        }
    }
}
