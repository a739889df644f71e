using Twin.Core.Alerts;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Hunting;

/// <summary>
/// Finds a hunting yaw drive where moves are neither measured nor counted. Means hide most of the back and forth, so
/// this sees only a nacelle that travels further than the wind turned, or far beyond its own habit.
/// </summary>
internal sealed class HuntingAnalysis : Analysis
{
    // A dead band makes a healthy nacelle travel less than the wind does. La Haute Borne averages 300° a day.
    private const double LeastTravelDeg = 500;

    // A shifting wind turns the nacelle far in a few hours. A hunting drive never rests.
    private const double LeastTurningShare = 0.75;
    private const double WindMultiple = 1.5;
    private const double HabitMultiple = 5;
    private const int HabitDays = 60;
    private const int LeastHabitDays = 14;
    private const int DaysInRow = 2;

    // With no wind direction to go by, two days of shifting wind look the same.
    private const int DaysInRowByHabit = 3;
    private const double LeastHours = 12;

    public override string Name => "hunting";

    public override IReadOnlyList<string> Rules => [TroubleAnalysis.YawActivity];

    public override bool StandsAlone => true;

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier) => new() { Alerts = [.. AlertsOf(twin.FinishedDays)] };

    private static IEnumerable<Alert> AlertsOf(IEnumerable<DaySummary> days)
    {
        var habit = new Queue<double>();
        Alert? open = null;
        var run = 0;
        foreach (var day in days)
        {
            if (day.Sums.SteeredHours < LeastHours)
            {
                continue;
            }

            var travelDeg = 24 * day.Sums.SteeredTravelDeg / day.Sums.SteeredHours;
            var turningShare = day.Sums.SteeredTurningHours / day.Sums.SteeredHours;
            var hunts =
                turningShare > LeastTurningShare
                && travelDeg > LeastTravelDeg
                && (
                    day.Sums.SteeredWindTurnDeg > 0
                        ? day.Sums.SteeredTravelDeg > WindMultiple * day.Sums.SteeredWindTurnDeg
                        : habit.Count >= LeastHabitDays && travelDeg > HabitMultiple * Quantile.Median(habit.ToArray())
                );
            if (!hunts && open is null)
            {
                habit.Enqueue(travelDeg);
                if (habit.Count > HabitDays)
                {
                    habit.Dequeue();
                }
            }

            run = hunts == (open is null) ? run + 1 : 0;
            if (run < (hunts && day.Sums.SteeredWindTurnDeg == 0 ? DaysInRowByHabit : DaysInRow))
            {
                continue;
            }

            var endMs = EventTime.StartOfDay(day.Day + 1);
            var onsetMs = endMs - (run * EventTime.DayMs);
            run = 0;
            if (open is null)
            {
                open = new Alert(
                    TroubleAnalysis.YawActivity,
                    Severity.Warning,
                    onsetMs,
                    endMs,
                    null,
                    FormattableString.Invariant(
                        $"The nacelle travelled {travelDeg:0}° a day, far more than the wind calls for; check the wind vane and the controller's dead band."
                    )
                );
            }
            else
            {
                yield return open with
                {
                    ClearedMs = endMs,
                };
                open = null;
            }
        }

        if (open is not null)
        {
            yield return open;
        }
    }
}
