using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Comparisons;

/// <summary>
/// How much a turbine's output differs between before and after, as a change in its logarithm, and how much it
/// might differ by chance. With W the sum of a side's weights, and g the days between the middles of the sides:
/// <code>
/// variance = 2.5 × day's variance × (1/W before + 1/W after) + 2 × wander² × (1 − exp(−g / 120 days)) + 2 × season² × (1 − cos 2πg/year)
/// </code>
/// The 2.5 allows for weather that lasts longer than a day. The wander cannot be measured in one comparison, and does not
/// average out with more days: without it, an interval covers a true 0 in only half of the trials on real turbines. Against
/// neighbours it is taken as half of <c>WanderPct</c>, and the season cancels. A lone turbine has all of both.
/// </summary>
internal sealed class OutputStep
{
    private readonly double dayVariance;
    private readonly double wanderSd;
    private readonly double seasonSd;
    private readonly WeightedMean before;
    private readonly WeightedMean after;
    private readonly double gapDays;

    public OutputStep(TurbineTwin twin, Contrast contrast)
    {
        var squares =
            OutputLimits.AssumedDays * Math.Pow(contrast.Alone ? OutputLimits.AssumedLoneDaySd : OutputLimits.AssumedFarmDaySd, 2);
        before = HeldMean(contrast.Before, ref squares);
        after = HeldMean(contrast.After, ref squares);
        dayVariance = squares / (OutputLimits.AssumedDays + contrast.Before.Count + contrast.After.Count);
        gapDays = MiddleDay(contrast.After) - MiddleDay(contrast.Before);
        wanderSd = twin.Settings.WanderPct / 100 * (contrast.Alone ? OutputLimits.LoneWanderShare : OutputLimits.FarmWanderShare);
        if (contrast.Alone)
        {
            seasonSd = twin.Model.Calibration is { KnowsAir: true } ? OutputLimits.SeasonSdWithAir : OutputLimits.SeasonSdWithoutAir;
        }
    }

    /// <summary>After less before. NaN where a side has no day.</summary>
    public double Size => after.Value - before.Value;

    public double Sd => SdWith(after.Weight, gapDays);

    /// <summary>What the SD will be after more days, each of which adds this much weight.</summary>
    public double SdAfter(int moreDays, double weightPerDay) =>
        SdWith(after.Weight + (moreDays * weightPerDay), gapDays + (moreDays / 2.0));

    // One wild day must not decide, so each counts for at most 10 % from its side's median.
    private static WeightedMean HeldMean(List<DayValue> days, ref double squares)
    {
        var middle = days.Median();
        WeightedMean mean = default;
        foreach (var day in days)
        {
            var distance = Math.Clamp(day.Value - middle, -OutputLimits.MostDistance, OutputLimits.MostDistance);
            mean.Add(middle + distance, day.Weight);
            squares += day.Weight * distance * distance;
        }

        return mean;
    }

    private static double MiddleDay(List<DayValue> days) => days.With(day => day.Day).Mean();

    private double SdWith(double weightAfter, double apartDays)
    {
        var noise = OutputLimits.WeatherFactor * dayVariance * ((1 / before.Weight) + (1 / weightAfter));
        var wander = 2 * wanderSd * wanderSd * (1 - Math.Exp(-apartDays / OutputLimits.WanderMemoryDays));
        var season = 2 * seasonSd * seasonSd * (1 - Math.Cos(Math.Tau * apartDays / EventTime.DaysPerYear));
        return Math.Sqrt(noise + wander + season);
    }
}
