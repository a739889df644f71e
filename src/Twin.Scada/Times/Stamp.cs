using Twin.Core.Telemetry;

namespace Twin.Scada.Times;

/// <summary>A time in milliseconds since 1970: in UTC where the text fixed that, and otherwise on a wall clock.</summary>
internal readonly record struct Stamp(long Ms, bool IsUtc)
{
    /// <summary>This date at a time of day. An offset in either fixes it in UTC.</summary>
    public Stamp At(Stamp clock) => new(Ms + clock.Ms, IsUtc || clock.IsUtc);
}

internal enum DateOrder
{
    /// <summary>Only dates that begin with a four-digit year or name their month are read.</summary>
    Unknown,
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>Refuses times that only a broken clock gives, so that they never move a window.</summary>
internal static class StampRange
{
    public static long LatestMs(TimeProvider clock) => clock.GetUtcNow().ToUnixTimeMilliseconds() + Limits.AheadOfClockMs;

    public static string? Problem(long timeMs, long latestMs) =>
        timeMs > latestMs ? $"the time {Show(timeMs)} is more than a day in the future"
        : timeMs < Limits.EarliestTimeMs
            ? $"the time {Show(timeMs)} is before {EventTime.ToUtc(Limits.EarliestTimeMs).Year}, as from a clock that was reset"
        : null;

    private static string Show(long timeMs) =>
        EventTime.Format(Math.Clamp(timeMs, EventTime.FromUtc(DateTime.MinValue), EventTime.FromUtc(DateTime.MaxValue)));
}
