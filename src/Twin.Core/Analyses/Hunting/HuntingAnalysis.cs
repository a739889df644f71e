using Twin.Core.Alerts;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Sums;
using static System.FormattableString;

namespace Twin.Core.Analyses.Hunting;

/// <summary>
/// Finds a hunting yaw drive where moves are neither measured nor counted. Means hide most of the back and forth, so
/// this sees only a nacelle that travels further than the wind turned, or far beyond its own habit.
/// </summary>
internal sealed class HuntingAnalysis : Analysis
{
    public override string Name => "hunting";

    public override IReadOnlyList<string> Rules => [TroubleAnalysis.YawActivity];

    public override bool StandsAlone => true;

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier)
    {
        var habit = new Baseline(HuntingLimits.Habit);
        var latch = new DailyLatch();
        foreach (var day in twin.FinishedDays.Where(day => day.Sums.SteeredHours >= HuntingLimits.LeastHours))
        {
            var knowsWind = day.Sums.SteeredWindTurnDeg > 0;
            var hunts = NeverRests(day) && (knowsWind ? OutrunsWind(day) : OutrunsHabit(day, habit));
            if (!hunts && !latch.Episodes.IsOpen)
            {
                habit.Add(TravelDeg(day), weight: 1);
            }

            latch.Step(day.Day, hunts, knowsWind ? HuntingLimits.AgainstWind : HuntingLimits.AgainstHabit);
        }

        return new Finding
        {
            Alerts = latch.Episodes.ConvertAll(found =>
                Alert.Of(found, TroubleAnalysis.YawActivity, Words(twin.SummaryOn(found.RaisedDay)!))
            ),
        };
    }

    private static double TravelDeg(DaySummary day) => Distributions.HoursPerDay * day.Sums.SteeredTravelDeg / day.Sums.SteeredHours;

    private static bool NeverRests(DaySummary day) =>
        day.Sums.SteeredTurningHours / day.Sums.SteeredHours > HuntingLimits.LeastTurningShare
        && TravelDeg(day) > HuntingLimits.LeastTravelDeg;

    private static bool OutrunsWind(DaySummary day) => day.Sums.SteeredTravelDeg > HuntingLimits.WindMultiple * day.Sums.SteeredWindTurnDeg;

    private static bool OutrunsHabit(DaySummary day, Baseline habit) =>
        habit.Count >= HuntingLimits.LeastHabitDays && TravelDeg(day) > HuntingLimits.HabitMultiple * habit.Expected();

    private static string Words(DaySummary day) =>
        Invariant($"The nacelle travelled {TravelDeg(day):0}° a day, far more than the wind calls for; ")
        + "check the wind vane and the controller's dead band.";
}
