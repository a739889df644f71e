using System.Buffers;
using System.Collections.Frozen;
using System.Globalization;

namespace Twin.Scada.Values;

/// <summary>Reads numbers as people and spreadsheets write them.</summary>
internal static class NumberText
{
    /// <summary>Stands for a decimal mark that is not known, with which "1,234" is refused.</summary>
    public const char UnknownMark = '\0';

    private const int MaxLength = 64;
    private const int MaxShortLength = 19;
    private const ulong LargestExactInteger = 1UL << 53;

    private static readonly double[] PowersOfTen =
    [
        1,
        1e1,
        1e2,
        1e3,
        1e4,
        1e5,
        1e6,
        1e7,
        1e8,
        1e9,
        1e10,
        1e11,
        1e12,
        1e13,
        1e14,
        1e15,
        1e16,
        1e17,
        1e18,
    ];
    private static readonly SearchValues<char> GroupSpaces = SearchValues.Create(" '\u00A0\u202F\u2009\u2019");
    private static readonly SearchValues<char> MissingMarks = SearchValues.Create("-–—?*./");

    // The words of databases, pandas, Excel in several languages, and process historians.
    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords = (
        "nan|-nan|+nan|nat|null|(null)|nil|none|na|n/a|n.a.|n.a|<na>|n/d|nd|n.d.|n/v|n.v.|k.a.|\\n|undefined|missing|unknown|"
        + "(blank)|(empty)|inf|+inf|-inf|infinity|+infinity|-infinity|∞|-∞|1.#qnan|-1.#ind|1.#inf|#n/a|#na|#nv|#n/d|#n/b|"
        + "no data|nodata|no value|not available|invalid|error|err|bad|bad input|i/o timeout|comm fail|calc failed|not connect|"
        + "shutdown|pt created"
    )
        .Split('|')
        .ToFrozenSet(StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    public static char? MarkNamed(string? name) =>
        name?.Trim().ToLowerInvariant() switch
        {
            "point" or "." => '.',
            "comma" or "," => ',',
            _ => null,
        };

    /// <summary>Gives NaN for a cell that says "missing", and false for one that is no number.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="mark">The decimal mark. It only decides forms such as 1,234; one such as 7,5 speaks for itself.</param>
    /// <param name="value">The number.</param>
    public static bool TryParse(ReadOnlySpan<char> text, char mark, out double value) =>
        TryParseShort(text, mark, out value) || TryParseAny(text, mark, out value);

    /// <summary>For a number that has no separator of thousands, so that a comma in it is its decimal mark.</summary>
    public static bool TryParseUngrouped(ReadOnlySpan<char> text, out double value) =>
        TryParse(text, text.Contains(',') ? ',' : '.', out value);

    public static bool IsMissing(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        return !text.ContainsAnyExcept(MissingMarks) || MissingWords.Contains(text) || (text[0] == '#' && text[^1] is '!' or '?');
    }

    public static bool IsNumber(ReadOnlySpan<char> text) => TryParse(text, '.', out var value) && !double.IsNaN(value);

    /// <summary>The decimal mark that a number can only have, or <see cref="UnknownMark"/> for 12 and 1,234.</summary>
    public static char MarkShown(ReadOnlySpan<char> text)
    {
        text = text.Trim().TrimStart("+-−");
        var last = text.LastIndexOfAny('.', ',');
        if (last < 0)
        {
            return UnknownMark;
        }

        var first = text.IndexOfAny('.', ',');
        if (first != last)
        {
            return text[first] != text[last] ? text[last]
                : text[last] == '.' ? ','
                : '.';
        }

        var couldBeGroup =
            text.Length - last == 4 && last is >= 1 and <= 3 && text[0] != '0' && IsDigits(text[..last]) && IsDigits(text[(last + 1)..]);
        return couldBeGroup ? UnknownMark : text[last];
    }

    /// <summary>Whether a number with a decimal point, such as 1.234, could be taken for thousands. One more zero settles it.</summary>
    public static bool MayBeThousands(ReadOnlySpan<char> number) => number is [.., '.', _, _, _] && MarkShown(number) == UnknownMark;

    /// <summary>The part of a cell such as "7.1 m/s" up to its last digit.</summary>
    public static ReadOnlySpan<char> BeforeUnit(ReadOnlySpan<char> text) => text[..(text.LastIndexOfAnyInRange('0', '9') + 1)];

    public static bool IsDigits(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');

    // An integer below 2^53 and a power of ten up to 10^22 are exact doubles, so their quotient is correctly rounded.
    private static bool TryParseShort(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = double.NaN;
        if (text.IsEmpty || text.Length > MaxShortLength)
        {
            return text.IsEmpty;
        }

        var negative = text[0] == '-';
        var first = negative ? 1 : 0;
        var markAt = -1;
        var digits = 0UL;
        for (var index = first; index < text.Length; index++)
        {
            var digit = (uint)(text[index] - '0');
            if (digit <= 9)
            {
                digits = (digits * 10) + digit;
            }
            else if (text[index] == mark && markAt < 0 && mark != UnknownMark)
            {
                markAt = index;
            }
            else
            {
                return false;
            }
        }

        if (digits > LargestExactInteger || text.Length - first == (markAt < 0 ? 0 : 1))
        {
            return false;
        }

        var size = markAt < 0 ? (long)digits : (long)digits / PowersOfTen[text.Length - 1 - markAt];
        value = negative ? -size : size;
        return true;
    }

    private static bool TryParseAny(ReadOnlySpan<char> text, char mark, out double value)
    {
        const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (mark == '.' && char.IsAsciiDigit(text[^1]) && double.TryParse(text, Plain, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        value = double.NaN;
        if (IsMissing(text))
        {
            return true;
        }

        text = text.Trim().TrimStart('\'');

        // East Asian keyboards type wide forms of the ASCII characters.
        if (text.ContainsAnyInRange('！', '～'))
        {
            return TryParse(
                string.Concat(text.ToArray().Select(wide => wide is >= '！' and <= '～' ? (char)(wide - '！' + '!') : wide)),
                mark,
                out value
            );
        }

        var negative = false;
        if (text is ['(', .., ')'] or [_, .., '-'])
        {
            negative = true;
            text = text[0] == '(' ? text[1..^1] : text[..^1];
        }

        var shown = MarkShown(text);
        mark =
            shown != UnknownMark ? shown
            : mark != UnknownMark || text.Contains(',') ? mark
            : '.';
        Span<char> plain = stackalloc char[MaxLength];
        if (
            text.Length > MaxLength
            || mark == UnknownMark
            || !TryMakePlain(text, mark, ref plain)
            || !double.TryParse(plain, Plain, CultureInfo.InvariantCulture, out value)
        )
        {
            return false;
        }

        value = negative ? -value : value;
        return true;
    }

    /// <summary>Drops the separators of thousands, which count as such only between whole groups of three digits.</summary>
    private static bool TryMakePlain(ReadOnlySpan<char> text, char mark, ref Span<char> plain)
    {
        var length = 0;
        var inFraction = false;
        for (var index = 0; index < text.Length; index++)
        {
            var character = text[index];
            if (character != mark && (character is '.' or ',' || GroupSpaces.Contains(character)))
            {
                var rest = text[(index + 1)..];
                var group = rest.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : rest.Length;
                if (inFraction || group != 3 || index == 0 || !char.IsAsciiDigit(text[index - 1]))
                {
                    return false;
                }

                continue;
            }

            inFraction |= character == mark;
            plain[length++] =
                character == mark ? '.'
                : character is '−' or '–' ? '-'
                : character;
        }

        plain = plain[..length];
        return !plain.Contains('\0');
    }
}
