using Twin.Core.Days;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Shifts;

/// <summary>
/// Keeps a wrong anemometer out of a turbine's losses. On the days on which it was wrong, the loss of performance is unknown. If
/// the twin has learned from those days, it is off on all the others, by the drift's size times its share of the reference period.
/// </summary>
internal static class WindLevels
{
    /// <returns>Of those that hold a day, the first counts.</returns>
    public static IEnumerable<WindLevel> Of(TurbineTwin twin, List<FoundShift> drifts)
    {
        var wrong = drifts.ConvertAll(drift => WrongDays(twin, drift));
        foreach (var (days, _) in wrong)
        {
            yield return new WindLevel(days, float.NaN);
        }

        foreach (var epoch in twin.Epochs.Reverse().Where(_ => wrong.Count > 0))
        {
            var reference = new DayRange(epoch.FromDay, EventTime.Day(epoch.LearnedUntilMs));
            double Hours(DayRange days) => days.DaysOf(twin).Sum(day => day.Sums.PartialHours);
            var excess = wrong.Sum(one => one.Drop * Hours(one.Days.Within(reference))) / Hours(reference);

            // Each change has all days assessed anew.
            var rounded = Math.Round(excess / ShiftLimits.LevelStep) * ShiftLimits.LevelStep;
            var isOwnTwin = epoch is { Calibration: not null, Borrowed: null } && double.IsFinite(excess);
            yield return new WindLevel(DayRange.All with { FirstDay = epoch.FromDay }, isOwnTwin ? (float)rounded : 0);
        }
    }

    private static (DayRange Days, double Drop) WrongDays(TurbineTwin twin, FoundShift drift)
    {
        var (onsetDay, _, clearedDay) = drift.Episode;
        var drop = drift.Testimony.ByWind - drift.Testimony.ByPower;
        return drift.HasBecomeUsual
            ? (new DayRange(twin.EpochOn(onsetDay).FromDay, onsetDay - 1), -drop)
            : (new DayRange(onsetDay, clearedDay is null ? DayRange.All.LastDay : drift.Days[^1].Day), drop);
    }
}
