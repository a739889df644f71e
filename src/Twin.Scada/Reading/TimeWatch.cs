using Twin.Core.Telemetry;
using Twin.Scada.RowTimes;
using Twin.Scada.Times;

namespace Twin.Scada.Reading;

/// <summary>Turns a table's wall-clock times into UTC, and notices where their course shows a wrong zone or a hidden turbine.</summary>
/// <param name="plan">The zone and the order of the rows.</param>
/// <param name="isOneTurbine">Whether each time should come once.</param>
internal sealed class TimeWatch(TimePlan plan, bool isOneTurbine)
{
    private long firstMs = long.MinValue;
    private long previousMs;
    private long? restartLine;
    private long? clockChangeLine;
    private long? skippedLine;
    private int monthJumps;

    public long FromMs { get; private set; } = long.MaxValue;

    public long ToMs { get; private set; } = long.MinValue;

    public long ToUtc(long wallMs, TurbineRows turbine, long line)
    {
        var stepBackMs = plan.NewestFirst ? wallMs - turbine.PreviousWallMs : turbine.PreviousWallMs - wallMs;
        turbine.PreviousWallMs = wallMs;
        if (
            stepBackMs is >= EventTime.HourMs / 2 and < EventTime.HourMs
            && plan.ZoneIsAssumed
            && IsInCalendar(wallMs)
            && EventTime.ToUtc(wallMs) is { DayOfWeek: DayOfWeek.Sunday, Month: 4 or 10 or 11, Hour: <= 3 }
        )
        {
            clockChangeLine ??= line;
        }

        monthJumps +=
            stepBackMs <= -27 * EventTime.DayMs && IsSwappedMidnight(plan.NewestFirst ? wallMs : wallMs + stepBackMs, -stepBackMs) ? 1 : 0;
        var (earlierMs, laterMs, skipped) = plan.Zone.ToUtc(wallMs);

        // The period that ends as the clocks go forward is stamped with the first time that they skip.
        if (skipped && (plan.ShiftMs == 0 || wallMs % EventTime.HourMs != 0))
        {
            skippedLine ??= line;
        }

        return earlierMs == laterMs ? earlierMs : (turbine.RepeatedHour ??= new RepeatedHour(plan.NewestFirst)).Choose(earlierMs, laterMs);
    }

    public void Observe(long timeMs, long line)
    {
        if (firstMs == long.MinValue)
        {
            firstMs = timeMs;
        }
        else if (timeMs == firstMs && isOneTurbine && Math.Abs(timeMs - previousMs) > EventTime.HourMs)
        {
            restartLine ??= line;
        }

        previousMs = timeMs;
        FromMs = Math.Min(FromMs, timeMs);
        ToMs = Math.Max(ToMs, timeMs);
    }

    public IEnumerable<string?> Warnings() =>
        [
            monthJumps < 2
                ? null
                : "at midnight the month moves on in place of the day, "
                    + "so a spreadsheet or a script has swapped day and month in some dates. Export it again.",
            restartLine is null
                ? null
                : $"the times start over at line {restartLine}, and a later value replaces an earlier one. "
                    + "If another turbine begins there, use --map turbine=COLUMN.",
            clockChangeLine is null
                ? null
                : $"the clock is put back at line {clockChangeLine}, so the times look local and an hour is overwritten. "
                    + "Name the zone with --time-zone.",
            skippedLine is null
                ? null
                : $"line {skippedLine} has a time that the clocks of {plan.Zone.Name} skipped, which is read as an hour later. "
                    + "If the logger keeps no summer time, give an offset such as --time-zone +01:00.",
        ];

    private static bool IsInCalendar(long ms) => ms >= Limits.EarliestTimeMs && ms < EventTime.FromUtc(DateTime.MaxValue) / 2;

    /// <summary>Whether the last hour of a day such as 3 January is followed by the first of 3 February.</summary>
    private static bool IsSwappedMidnight(long fromMs, long stepMs) =>
        IsInCalendar(fromMs)
        && EventTime.ToUtc(fromMs) is { Day: <= 12, Hour: 23 } from
        && stepMs < 32 * EventTime.DayMs
        && (EventTime.ToUtc(fromMs + stepMs) - from.Date.AddMonths(1)).TotalHours is >= 0 and < 1;
}
