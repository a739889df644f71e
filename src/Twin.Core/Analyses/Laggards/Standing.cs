using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Performance;
using Twin.Core.Sums;

namespace Twin.Core.Analyses.Laggards;

/// <summary>How far a turbine lies below its like neighbours on a day, by each witness, with no usual offset taken off.</summary>
/// <param name="ByWind">In its power at a given reading of its own wind.</param>
/// <param name="ByPower">In its power in the same hours.</param>
internal readonly record struct Standing(DaySummary Day, double Weight, double ByWind, double ByPower)
{
    /// <summary>The turbine's days in its first reference period's reach, on which enough like neighbours ran beside it.</summary>
    public static IEnumerable<Standing> AllOf(TurbineTwin twin, List<TurbineTwin> neighbours)
    {
        var like = neighbours.FindAll(other => IsLike(twin, other));
        if (like.Count < LaggardLimits.LeastNeighbours || twin.ModelOn(0).Calibration is not { } curve)
        {
            yield break;
        }

        var lastDay = twin.Epochs.Count > 1 ? twin.Epochs[1].FromDay - 1 : DayRange.All.LastDay;
        foreach (var day in BeforeAndAfter.UsableDays(twin, DayRange.All with { LastDay = lastDay }))
        {
            var beside = like.Select(other => Against(twin, day, other, curve))
                .Where(one => double.IsFinite(one.ByWind + one.ByPower))
                .ToList();
            if (beside.Count >= LaggardLimits.LeastNeighbours)
            {
                yield return new Standing(
                    day,
                    DailyRatio.WeightOf(day, twin.RatedKwOn(day.Day)),
                    new Peers(beside.Select(one => one.ByWind)).Median,
                    new Peers(beside.Select(one => one.ByPower)).Median
                );
            }
        }
    }

    private static bool IsLike(TurbineTwin twin, TurbineTwin other) =>
        (twin.Settings.RatedKw, twin.Settings.RotorDiameterM) == (other.Settings.RatedKw, other.Settings.RotorDiameterM)
        && Math.Abs(Math.Log(twin.ModelOn(0).RatedKw / other.ModelOn(0).RatedKw)) <= LaggardLimits.LikeRating;

    private static (double ByWind, double ByPower) Against(TurbineTwin twin, DaySummary own, TurbineTwin other, Calibration curve)
    {
        if (other.SummaryOn(own.Day) is not { } theirs || other.ModelOn(own.Day) is not { Calibration: { } theirCurve } theirModel)
        {
            return (double.NaN, double.NaN);
        }

        double ownKwh = 0,
            theirKwh = 0;
        for (var hour = 0; hour < Distributions.HoursPerDay; hour++)
        {
            if (OperatingRange.IsPartialLoad((own.Loads[hour] + theirs.Loads[hour]) / 2, 1))
            {
                ownKwh += own.Loads[hour] * twin.ModelOn(0).RatedKw;
                theirKwh += theirs.Loads[hour] * theirModel.RatedKw;
            }
        }

        return (DailyRatio.AgainstCurve(theirs, theirCurve, curve) - DailyRatio.Of(own), Math.Log(theirKwh / ownKwh));
    }
}
