using Twin.Core.Telemetry;
using Twin.Scada.Values;

namespace Twin.Scada.Times;

/// <summary>Reads a stamp in any usual spelling, without allocating.</summary>
internal static class StampText
{
    /// <summary>Excel's day numbers from 1954 to 2119.</summary>
    public const double FirstSerial = 20_000;
    private const double LastSerial = 80_000;
    private const double SerialOf1970 = 25_569;

    private const int MaxLength = 80;

    /// <param name="text">The stamp.</param>
    /// <param name="order">How to read a date such as 01/02/2020.</param>
    /// <param name="serials">Whether a small number is an Excel date. From a logger it is the seconds since a reset.</param>
    /// <param name="stamp">The time.</param>
    public static bool TryParse(ReadOnlySpan<char> text, DateOrder order, bool serials, out Stamp stamp)
    {
        if (TryParseIso(text, out stamp))
        {
            return true;
        }

        text = text.Trim().Trim('\'');
        return text.Length is > 0 and <= MaxLength
            && (
                TryParseNumber(text, serials, out stamp)
                || new StampScanner(text).TryRead(order, out stamp)
                || TryParseClockFirst(text, order, out stamp)
            );
    }

    public static bool IsStamp(ReadOnlySpan<char> text) =>
        TryParse(text, DateOrder.DayFirst, serials: true, out _)
        || TryParse(text, DateOrder.MonthFirst, serials: true, out _)
        || TryParse(text, DateOrder.YearFirst, serials: true, out _);

    /// <summary>A spreadsheet shows 1.57784E+09 for every stamp of three hours.</summary>
    public static bool IsRounded(ReadOnlySpan<char> text) => text.IndexOfAny('e', 'E') is >= 0 and <= 10 && NumberText.IsNumber(text);

    /// <summary>Reads a time of day alone: 13:10, 1:10 PM, 1310, or Excel's fraction of a day.</summary>
    public static bool TryParseClock(ReadOnlySpan<char> text, out Stamp clock)
    {
        text = text.Trim();
        clock = default;
        if (text.Length is 0 or > MaxLength)
        {
            return false;
        }

        if (
            NumberText.TryParseUngrouped(text, out var days)
            && days is >= 0 and < 1
            && !NumberText.IsDigits(text)
            && text is not ['0', '0', ..]
        )
        {
            clock = new Stamp(WholeSecondsMs(days), IsUtc: false);
            return true;
        }

        return new StampScanner(text).TryReadClock(out clock);
    }

    /// <summary>13:10 31/01/2020.</summary>
    private static bool TryParseClockFirst(ReadOnlySpan<char> text, DateOrder order, out Stamp stamp)
    {
        stamp = default;
        var end = text.LastIndexOf(' ');
        if (
            text.IndexOf(':') is not (1 or 2)
            || end < 0
            || !new StampScanner(text[..end].TrimEnd(',')).TryReadClock(out var clock)
            || !new StampScanner(text[end..]).TryRead(order, out var date)
        )
        {
            return false;
        }

        stamp = clock with { Ms = date.Ms + clock.Ms };
        return true;
    }

    // Day numbers are often saved with five decimals, which is 0.86 s.
    private static long WholeSecondsMs(double days) => (long)Math.Round(days * EventTime.DayMs / EventTime.SecondMs) * EventTime.SecondMs;

    /// <summary>The commonest forms, by position: 2020-01-31T12:00:00 alone, with Z, or with +01:00.</summary>
    private static bool TryParseIso(ReadOnlySpan<char> text, out Stamp stamp)
    {
        stamp = default;
        if (
            text.Length < 19
            || text[4] != '-'
            || text[7] != '-'
            || text[10] is not ('T' or ' ')
            || text[13] != ':'
            || text[16] != ':'
            || (Pair(text, 0) | Pair(text, 2)) < 0
            || !Calendar.TryDate((Pair(text, 0) * 100) + Pair(text, 2), Pair(text, 5), Pair(text, 8), out var dateMs)
            || !Calendar.TryClock(Pair(text, 11), Pair(text, 14), Pair(text, 17), out var clockMs)
        )
        {
            return false;
        }

        if (text.Length == 19 || (text.Length == 20 && text[19] == 'Z'))
        {
            stamp = new Stamp(dateMs + clockMs, IsUtc: text.Length == 20);
            return true;
        }

        if (
            text.Length == 25
            && text[19] is '+' or '-'
            && text[22] == ':'
            && Calendar.TryClock(Pair(text, 20), Pair(text, 23), 0, out var offsetMs)
        )
        {
            stamp = new Stamp(dateMs + clockMs + (text[19] == '+' ? -offsetMs : offsetMs), IsUtc: true);
            return offsetMs <= Zone.LargestOffsetMs;
        }

        return false;
    }

    private static int Pair(ReadOnlySpan<char> text, int at)
    {
        var (tens, ones) = ((uint)(text[at] - '0'), (uint)(text[at + 1] - '0'));
        return tens <= 9 && ones <= 9 ? (int)((tens * 10) + ones) : -1;
    }

    private static bool TryParseNumber(ReadOnlySpan<char> text, bool serials, out Stamp stamp)
    {
        stamp = default;

        // As Unix times, 20200131 and 202001311200 would lie in the 1970s, and 20200131120000 centuries ahead.
        var isPackedDate = text.Length is 8 or 12 or 14 && text is ['1', '9', ..] or ['2', '0', ..] && NumberText.IsDigits(text);
        if (
            isPackedDate
            || text.ContainsAny(" /:")
            || text.Count('.') > 1
            || !NumberText.TryParseUngrouped(text, out var number)
            || !double.IsFinite(number)
        )
        {
            return false;
        }

        if (serials && number is >= FirstSerial and < LastSerial)
        {
            stamp = new Stamp(WholeSecondsMs(number - SerialOf1970), IsUtc: false);
            return true;
        }

        // Seconds, milliseconds, microseconds and nanoseconds of any plausible date do not overlap.
        var ms = number switch
        {
            < 1e11 => number * 1e3,
            < 1e14 => number,
            < 1e17 => number / 1e3,
            _ => number / 1e6,
        };
        stamp = new Stamp((long)Math.Round(Math.Clamp(ms, -1e15, 1e15)), IsUtc: true);
        return !IsRounded(text);
    }
}
