using System.Globalization;

namespace Twin.Core.Telemetry;

/// <summary>The days and the clock of a site. Its days are numbered by their dates, as UTC days are. The default is UTC.</summary>
internal readonly record struct SiteCalendar
{
    private readonly string? name;
    private readonly TimeZoneInfo? rules;

    /// <param name="name">One that a browser knows: an IANA name, or an offset such as +01:00.</param>
    public SiteCalendar(string name, TimeZoneInfo rules)
    {
        this.name = name;
        this.rules = rules;
    }

    public static SiteCalendar Utc => default;

    public string Name => name ?? "UTC";

    public bool IsUtc => rules is null;

    /// <summary>What the site's clocks show, as milliseconds since their 1970.</summary>
    public long ToWall(long timeMs) => timeMs + OffsetMs(timeMs);

    public DateTime ToWall(DateTime utc) => EventTime.ToUtc(ToWall(EventTime.FromUtc(utc)));

    /// <summary>When the clocks first show this. A time that spring skips is read as if they had not been put forward yet.</summary>
    public long FromWall(long wallMs)
    {
        var byOldOffset = wallMs - OffsetMs(wallMs - EventTime.DayMs);
        var byNewOffset = wallMs - OffsetMs(wallMs + EventTime.DayMs);
        return ToWall(byOldOffset) != wallMs && ToWall(byNewOffset) == wallMs ? byNewOffset : byOldOffset;
    }

    /// <summary>
    /// The start of the slot that holds this time, on the site's clocks. Where they are a quarter of an hour off UTC's, a row stamped
    /// 00:00 is floored to the slot of 23:55, and this gives it its stamp back.
    /// </summary>
    public long SlotOnWall(long timeMs) => EventTime.StartOfSlot(ToWall(EventTime.StartOfSlot(timeMs)) + EventTime.SlotMs - 1);

    /// <summary>The day in which the slot that holds this time counts.</summary>
    public int Day(long timeMs) => EventTime.Day(SlotOnWall(timeMs));

    public long MidnightMs(int day) => FromWall(EventTime.StartOfDay(day));

    /// <summary>The first slot that counts in the day, which is the one that holds its midnight.</summary>
    public long StartOfDay(int day) => EventTime.StartOfSlot(MidnightMs(day));

    /// <summary>Where one of the site's days begins within that UTC day. Null where none does.</summary>
    public long? CutIn(int utcDay)
    {
        var cutMs = StartOfDay(Day(EventTime.StartOfDay(utcDay)) + 1);
        return cutMs < EventTime.StartOfDay(utcDay + 1) ? cutMs : null;
    }

    /// <summary>For a reader, as 2024-03-10 14:00 UTC-05:00. The offset tells the two passes of autumn's repeated hour apart.</summary>
    public string Format(long timeMs)
    {
        var offset = TimeSpan.FromMilliseconds(OffsetMs(timeMs));
        var shown = DateTimeOffset.FromUnixTimeMilliseconds(timeMs).ToOffset(offset);
        return shown.ToString(
            offset == TimeSpan.Zero ? "yyyy-MM-dd HH:mm 'UTC'" : "yyyy-MM-dd HH:mm 'UTC'zzz",
            CultureInfo.InvariantCulture
        );
    }

    public string Format(DateTime utc) => Format(EventTime.FromUtc(utc));

    public string FormatDay(DateTime utc) => ToWall(utc).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private long OffsetMs(long timeMs)
    {
        if (rules is null)
        {
            return 0;
        }

        var moment = DateTimeOffset.FromUnixTimeMilliseconds(Math.Clamp(timeMs, 0, DateTimeOffset.MaxValue.ToUnixTimeMilliseconds()));
        return (long)rules.GetUtcOffset(moment).TotalMilliseconds;
    }
}
