using Twin.Core.Telemetry;
using Twin.Scada.Layouts;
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

    public long FromMs { get; private set; } = long.MaxValue;

    public long ToMs { get; private set; } = long.MinValue;

    public long ToUtc(long wallMs, TurbineRows turbine, long line)
    {
        var stepBackMs = plan.NewestFirst ? wallMs - turbine.PreviousWallMs : turbine.PreviousWallMs - wallMs;
        turbine.PreviousWallMs = wallMs;
        if (stepBackMs is >= EventTime.HourMs / 2 and < EventTime.HourMs && plan.ZoneIsAssumed && wallMs > 0 && wallMs < int.MaxValue * 10_000L
            && EventTime.ToUtc(wallMs) is { DayOfWeek: DayOfWeek.Sunday, Month: 4 or 10 or 11, Hour: <= 3 })
        {
            clockChangeLine ??= line;
        }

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

        (previousMs, FromMs, ToMs) = (timeMs, Math.Min(FromMs, timeMs), Math.Max(ToMs, timeMs));
    }

    public IEnumerable<string?> Warnings() =>
    [
        restartLine is null ? null : $"the times start over at line {restartLine}, and a later value replaces an earlier one. If another turbine begins there, use --map turbine=COLUMN.",
        clockChangeLine is null ? null : $"the clock is put back at line {clockChangeLine}, so the times look local and an hour is overwritten. Name the zone with --time-zone.",
        skippedLine is null ? null : $"line {skippedLine} has a time that the clocks of {plan.Zone.Name} skipped, which is read as an hour later. If the logger keeps no summer time, give an offset such as --time-zone +01:00.",
    ];
}
