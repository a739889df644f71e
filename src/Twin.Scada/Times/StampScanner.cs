using System.Collections.Frozen;
using Twin.Core.Telemetry;

namespace Twin.Scada.Times;

/// <summary>Walks through a date, a time of day and an offset, whatever stands between their parts.</summary>
internal ref struct StampScanner(ReadOnlySpan<char> text)
{
    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Fillers =
        "t st nd rd th of de at mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday 年 月 日"
            .Split(' ')
            .ToFrozenSet(StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();

    // Only abbreviations with one meaning among wind farms: CST, IST and the like have several.
    private static readonly FrozenDictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> ZoneHours = new Dictionary<string, int>
    {
        ["Z"] = 0,
        ["UTC"] = 0,
        ["GMT"] = 0,
        ["WET"] = 0,
        ["WEST"] = 1,
        ["BST"] = 1,
        ["CET"] = 1,
        ["MEZ"] = 1,
        ["CEST"] = 2,
        ["MESZ"] = 2,
        ["EET"] = 2,
        ["EEST"] = 3,
        ["EDT"] = -4,
        ["EST"] = -5,
        ["MDT"] = -6,
        ["MST"] = -7,
        ["PDT"] = -7,
        ["PST"] = -8,
    }
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    private ReadOnlySpan<char> rest = text;

    public bool TryRead(DateOrder order, out Stamp stamp)
    {
        stamp = default;
        if (!TryReadDate(order, out var dateMs))
        {
            return false;
        }

        rest = rest.TrimStart(" \u00A0,;_-Tt日");
        rest = rest.StartsWith("at ") || rest.StartsWith(':') ? rest.TrimStart("at: ") : rest;
        var valid = rest.IsEmpty || TryReadClock(out stamp);
        stamp = stamp with { Ms = stamp.Ms + dateMs };
        return valid;
    }

    /// <summary>The time since midnight, less any offset that follows it.</summary>
    public bool TryReadClock(out Stamp clock)
    {
        clock = default;
        var run = DigitCount();
        if (run is 0 or > 6)
        {
            return false;
        }

        var hour = Take(run > 2 ? 2 - (run % 2) : run);

        // A dash parts the seconds from the minutes in 12-30-05, but begins the offset in 12:30-05.
        var dashed = rest.StartsWith('-');
        var minute = run > 2 || SkipBeforeDigit(":.h-") ? Take(2) : 0;
        var second = run > 4 || SkipBeforeDigit(dashed ? "-" : ":.") ? Take(2) : 0;
        var fractionMs = SkipBeforeDigit(".,:") ? TakeFractionMs() : 0;
        if (!TryReadHalfOfDay(ref hour) || !Calendar.TryClock(hour, minute, second, out var ms) || !TryReadOffset(out var offsetMs))
        {
            return false;
        }

        clock = new Stamp(ms + fractionMs - (offsetMs ?? 0), offsetMs is not null);
        return true;
    }

    /// <summary>Reads all that is left as nothing, Z, UTC, CET, +01, +0100, GMT+1:00 or the like.</summary>
    public bool TryReadOffset(out long? offsetMs)
    {
        offsetMs = null;
        rest = rest.TrimStart();
        if (PeekWord() is { IsEmpty: false } word && ZoneHours.TryGetValue(word, out var zoneHours))
        {
            offsetMs = zoneHours * EventTime.HourMs;
            rest = rest[word.Length..].TrimStart();
        }

        if (rest is ['+' or '-' or '−', >= '0' and <= '9', ..])
        {
            var sign = rest[0] == '+' ? 1 : -1;
            rest = rest[1..];
            var run = DigitCount();
            var hours = Take(run > 2 ? 2 - (run % 2) : run);
            var minutes = run > 2 || SkipBeforeDigit(":") ? Take(2) : 0;
            if (!Calendar.TryClock(hours, minutes, 0, out var ms) || ms > Zone.LargestOffsetMs)
            {
                return false;
            }

            offsetMs = sign * ms;

            // Java and Go add the zone's name, which says no more.
            rest = rest.TrimStart();
            return rest.IsEmpty || rest is ['[', .., ']'] or ['(', .., ')'] || PeekWord().Length == rest.Length;
        }

        return rest.IsEmpty;
    }

    private bool TryReadDate(DateOrder order, out long ms)
    {
        ms = 0;
        if (DigitCount() is 8 or 12 or 14)
        {
            return Calendar.TryDate(Take(4), Take(2), Take(2), out ms);
        }

        Span<int> parts = stackalloc int[3];
        Span<int> digits = stackalloc int[3];
        var namedMonthAt = -1;
        for (var count = 0; count < 3; )
        {
            rest = rest.TrimStart(" \u00A0/-.,_");
            var word = PeekWord();
            if (DigitCount() is > 0 and <= 4 and var run)
            {
                digits[count] = run;
                parts[count++] = Take(run);
            }
            else if (namedMonthAt < 0 && count < 2 && Calendar.Month(word) is > 0 and var month)
            {
                namedMonthAt = count;
                parts[count++] = month;
            }
            else if (!Fillers.Contains(word))
            {
                return false;
            }

            rest = rest[word.Length..];
        }

        order =
            digits[0] == 4 ? DateOrder.YearFirst
            : namedMonthAt == 0 ? DateOrder.MonthFirst
            : namedMonthAt == 1 && order != DateOrder.YearFirst ? DateOrder.DayFirst
            : order;
        var (yearAt, monthAt, dayAt) =
            order == DateOrder.YearFirst ? (0, 1, 2)
            : order == DateOrder.DayFirst ? (2, 1, 0)
            : (2, 0, 1);
        var year = digits[yearAt] == 4 ? parts[yearAt] : Calendar.FullYear(parts[yearAt]);
        return order != DateOrder.Unknown
            && digits[yearAt] is 2 or 4
            && digits[dayAt] <= 2
            && Calendar.TryDate(year, parts[monthAt], parts[dayAt], out ms);
    }

    private bool TryReadHalfOfDay(ref int hour)
    {
        rest = rest.TrimStart();
        if (rest is not ['a' or 'A' or 'p' or 'P', _, ..] || rest[1..].TrimStart(". \u00A0") is not ['m' or 'M', .. var after])
        {
            return true;
        }

        var valid = hour <= 12;
        hour = (hour % 12) + (rest[0] is 'p' or 'P' ? 12 : 0);
        rest = after.TrimStart('.');
        return valid;
    }

    private readonly int DigitCount() => rest.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : rest.Length;

    private readonly ReadOnlySpan<char> PeekWord()
    {
        var length = 0;
        while (length < rest.Length && char.IsLetter(rest[length]))
        {
            length++;
        }

        return rest[..length];
    }

    private bool SkipBeforeDigit(ReadOnlySpan<char> separators)
    {
        var found = rest.Length > 1 && separators.Contains(rest[0]) && char.IsAsciiDigit(rest[1]);
        rest = found ? rest[1..] : rest;
        return found;
    }

    private int Take(int mostDigits)
    {
        var value = 0;
        for (; mostDigits > 0 && rest is [>= '0' and <= '9', ..]; mostDigits--)
        {
            value = (value * 10) + (rest[0] - '0');
            rest = rest[1..];
        }

        return value;
    }

    private int TakeFractionMs()
    {
        var run = DigitCount();
        var tenthsOfMs =
            Take(4)
            * (
                run == 1 ? 1000
                : run == 2 ? 100
                : run == 3 ? 10
                : 1
            );
        rest = rest[DigitCount()..];
        return (tenthsOfMs + 5) / 10;
    }
}
