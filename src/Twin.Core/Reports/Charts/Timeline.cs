using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Performance;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Reports.Charts;

/// <summary>
/// Sums of one or more turbines over even steps, which are as fine as a bounded number of them allows. The steps are those of each
/// site's clocks, so every day is one step, the hour that spring skips is empty, and the one that autumn repeats holds both passes.
/// </summary>
internal sealed class Timeline
{
    /// <summary>As many bars as can be told apart on a phone.</summary>
    public const int MostBars = 96;

    /// <summary>A week of 10-minute intervals fits.</summary>
    public const int MostLinePoints = 1100;

    // Steps within a day need each interval assessed again, so they are given for no more than this many days of all turbines together.
    private const int MostDaysReread = 100;

    private static readonly long[] StepsMs =
    [
        EventTime.SlotMs,
        3 * EventTime.SlotMs,
        EventTime.HourMs,
        6 * EventTime.HourMs,
        EventTime.DayMs,
    ];

    private readonly DayRange dates;
    private readonly long startMs;
    private readonly long stepMs;
    private readonly PeriodSums[] steps;

    /// <param name="finestMs">Steps finer than the data would leave gaps between its points.</param>
    public Timeline(DayRange wanted, Coverage coverage, int turbines, int mostSteps, long finestMs = EventTime.HourMs)
    {
        const long weekMs = 7 * EventTime.DayMs;
        dates = wanted.Within(coverage.Dates);
        var lengthMs = dates.Days * EventTime.DayMs;
        var leastMs = Math.Max((long)turbines * dates.Days > MostDaysReread ? EventTime.DayMs : finestMs, StepsIn(lengthMs, mostSteps));
        stepMs = StepsMs.FirstOrDefault(step => step >= leastMs, weekMs * StepsIn(leastMs, weekMs));

        // Where weeks do not divide the range, the short step is the oldest: a short last one would look like a drop.
        var endMs = EventTime.StartOfDay(dates.LastDay + 1);
        startMs = endMs - (stepMs * StepsIn(lengthMs, stepMs));
        steps = new PeriodSums[dates.Days == 0 ? 0 : StepsIn(Math.Min(endMs, coverage.NewestWallMs + 1) - startMs, stepMs)];
    }

    /// <summary>Energy, its losses by cause, and the hours in each state.</summary>
    public static IEnumerable<(string Name, Func<PeriodSums, double> Value)> Balance { get; } =
    [
        ("actual_kwh", sums => EnergyReport.Of(sums).Actual),
        ("expected_kwh", sums => EnergyReport.Of(sums).Expected),
        ("lost_stopped_kwh", sums => Losses.Of(sums).Stopped),
        ("lost_curtailed_kwh", sums => Losses.Of(sums).Curtailed),
        ("lost_icing_kwh", sums => Losses.Of(sums).Icing),
        ("lost_performance_kwh", sums => Losses.Of(sums).Performance),
        .. Enum.GetValues<TurbineState>()
            .Select(state => ($"{state.Name()}_hours", (Func<PeriodSums, double>)(sums => sums.StateHours[(int)state]))),
    ];

    public Timeline Add(TurbineTwin twin)
    {
        if (steps.Length == 0)
        {
            return this;
        }

        var period = Period.AtSiteOf(twin, dates);
        foreach (var day in period.UtcDays.DaysOf(twin))
        {
            if (stepMs < EventTime.DayMs)
            {
                AddRows(twin, day.Day, period);
            }
            else if (day.Parts.Length == 0)
            {
                steps[StepOf(twin, EventTime.StartOfDay(day.Day))].Add(day.Sums);
            }
            else
            {
                foreach (var part in day.Parts.Where(part => part.Sums.Intervals > 0 && period.Holds(part.FromMs)))
                {
                    steps[StepOf(twin, part.FromMs)].Add(part.Sums);
                }
            }
        }

        foreach (var stretch in twin.Stops.MovingLosses(period))
        {
            stretch.MoveLoss(ref steps[StepOf(twin, stretch.FromMs)]);
        }

        return this;
    }

    public Series ToSeries(IEnumerable<(string Name, Func<PeriodSums, double> Value)> columns) =>
        new(
            startMs,
            stepMs,
            columns.ToDictionary(
                column => column.Name,
                column => Array.ConvertAll(steps, sums => sums.Intervals > 0 ? Series.Rounded(column.Value(sums)) : double.NaN)
            )
        );

    private static long StepsIn(long length, long step) => (length + step - 1) / step;

    private void AddRows(TurbineTwin twin, int day, Period period)
    {
        var model = twin.ModelOn(day);
        foreach (ref readonly var row in twin.Rows(day))
        {
            if (period.Holds(row.Interval.TimeMs))
            {
                steps[StepOf(twin, row.Interval.TimeMs)].Add(row, model);
            }
        }
    }

    // An interval may have arrived since the coverage was taken.
    private long StepOf(TurbineTwin twin, long timeMs) => Math.Min((twin.Calendar.SlotOnWall(timeMs) - startMs) / stepMs, steps.Length - 1);
}
