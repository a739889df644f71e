using System.Globalization;
using TimeZoneConverter;
using Twin.Core.Telemetry;

namespace Twin.Scada.Times;

/// <summary>Turns wall-clock times into UTC. It remembers the last day asked for, so an instance serves one thread.</summary>
internal sealed class Zone
{
    public const long LargestOffsetMs = 14 * EventTime.HourMs;

    private readonly TimeZoneInfo? rules;
    private long knownDay = long.MinValue;
    private long offsetBeforeMs;
    private long offsetAfterMs;

    private Zone(string name, TimeZoneInfo? rules, long offsetMs)
    {
        Name = name;
        this.rules = rules;
        offsetBeforeMs = offsetAfterMs = offsetMs;
    }

    public static Zone Utc { get; } = new("UTC", null, 0);

    public string Name { get; }

    /// <summary>The zone of an IANA or Windows name or of an offset such as UTC+1, or null.</summary>
    public static Zone? Find(string name)
    {
        name = name.Trim();
        var isOffset = new StampScanner(name).TryReadOffset(out var offsetMs) && offsetMs is not null;

        // CET alone is also an IANA zone, with summer time. The converter is needed because .NET translates between
        // IANA and Windows names only through ICU, which the program runs without.
        if (!(isOffset && name.Any(char.IsAsciiDigit)) && name.Length > 0 && TZConvert.TryGetTimeZoneInfo(name, out var rules))
        {
            return new Zone(name, rules, 0);
        }

        return isOffset ? new Zone(name, null, offsetMs.GetValueOrDefault()) : null;
    }

    /// <summary>As the calendar of a site, under a name that browsers know too.</summary>
    public SiteCalendar ToCalendar()
    {
        if (rules is not null)
        {
            var known = TZConvert.KnownIanaTimeZoneNames.FirstOrDefault(name => name.Equals(Name, StringComparison.OrdinalIgnoreCase));
            var iana = known ?? (TZConvert.TryWindowsToIana(Name, out var translated) ? translated : rules.Id);
            return rules.HasSameRules(TimeZoneInfo.Utc) ? SiteCalendar.Utc : new SiteCalendar(iana, rules);
        }

        var offset = TimeSpan.FromMilliseconds(offsetBeforeMs);
        var offsetName = DateTimeOffset.UnixEpoch.ToOffset(offset).ToString("zzz", CultureInfo.InvariantCulture);
        return offset == TimeSpan.Zero
            ? SiteCalendar.Utc
            : new SiteCalendar(offsetName, TimeZoneInfo.CreateCustomTimeZone(offsetName, offset, offsetName, offsetName));
    }

    /// <summary>
    /// The two moments at which clocks showed this time, which differ only in the hour that autumn repeats. A time that
    /// spring skips is read as if the clock had not been put forward yet.
    /// </summary>
    public (long FirstMs, long SecondMs, bool Skipped) ToUtc(long wallMs)
    {
        var day = wallMs / EventTime.DayMs;
        if (rules is not null && day != knownDay)
        {
            knownDay = day;
            offsetBeforeMs = OffsetMs((day - 1) * EventTime.DayMs);
            offsetAfterMs = OffsetMs((day + 2) * EventTime.DayMs);
        }

        var (before, after) = (wallMs - offsetBeforeMs, wallMs - offsetAfterMs);
        if (before == after)
        {
            return (before, before, false);
        }

        return (OffsetMs(before) == offsetBeforeMs, OffsetMs(after) == offsetAfterMs) switch
        {
            (true, true) => (before, after, false),
            (false, true) => (after, after, false),
            (var fits, false) => (before, before, !fits),
        };
    }

    /// <summary>The time in UTC. In the hour that autumn repeats, it is the first pass that is not before the given moment.</summary>
    public long ToUtc(Stamp stamp, long notBeforeMs)
    {
        if (stamp.IsUtc)
        {
            return stamp.Ms;
        }

        var (firstMs, secondMs, _) = ToUtc(stamp.Ms);
        return firstMs < notBeforeMs ? secondMs : firstMs;
    }

    private long OffsetMs(long utcMs)
    {
        var moment = DateTimeOffset.FromUnixTimeMilliseconds(Math.Clamp(utcMs, 0, DateTimeOffset.MaxValue.ToUnixTimeMilliseconds()));
        return (long)rules!.GetUtcOffset(moment).TotalMilliseconds;
    }
}
