using System.Globalization;

namespace Twin.Core.Telemetry;

/// <summary>The engine's time axis: milliseconds since 1970 in UTC, cut into 10-minute slots and days.</summary>
internal static class EventTime
{
    public const long SecondMs = 1000;
    public const long MinuteMs = 60 * SecondMs;
    public const long SlotMs = 10 * MinuteMs;
    public const long HourMs = 60 * MinuteMs;
    public const long DayMs = 24 * HourMs;
    public const int SlotsPerDay = (int)(DayMs / SlotMs);

    /// <summary>Rates per year and yearly yields both use 8,760 hours.</summary>
    public const double DaysPerYear = 365;

    public static int Day(long timeMs) => (int)(timeMs / DayMs);

    public static int Day(DateOnly date) => date.DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

    /// <summary>The number of the slot since 1970.</summary>
    public static int Slot(long timeMs) => (int)(timeMs / SlotMs);

    public static long StartOfDay(int day) => day * DayMs;

    public static long StartOfSlot(long timeMs) => timeMs - (timeMs % SlotMs);

    public static DateTime ToUtc(long timeMs) => DateTime.UnixEpoch.AddTicks(timeMs * TimeSpan.TicksPerMillisecond);

    public static long FromUtc(DateTime utc) => (utc.Ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerMillisecond;

    /// <summary>ISO 8601 in UTC, with milliseconds only where there are any.</summary>
    public static string Format(long timeMs) =>
        ToUtc(timeMs)
            .ToString(timeMs % SecondMs == 0 ? "yyyy-MM-dd'T'HH:mm:ss'Z'" : "yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    public static string FormatDay(int day) => ToUtc(StartOfDay(day)).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
}
