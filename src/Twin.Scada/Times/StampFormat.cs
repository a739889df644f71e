using System.Globalization;
using System.Text.RegularExpressions;

namespace Twin.Scada.Times;

/// <summary>How stamps are written: the order of a date's parts, and perhaps a whole pattern.</summary>
internal sealed partial record StampFormat(DateOrder Order, string? Pattern = null)
{
    public static readonly StampFormat Unknown = new(DateOrder.Unknown);

    private const DateTimeStyles Styles = DateTimeStyles.AllowWhiteSpaces | DateTimeStyles.AssumeUniversal;

    private readonly bool patternHasOffset = Pattern?.AsSpan().ContainsAny('z', 'K', 'Z') == true;

    /// <summary>Takes dmy, mdy, ymd, or a pattern in .NET or strftime notation. Empty text gives <see cref="Unknown"/>.</summary>
    public static bool TryParse(string? text, out StampFormat format)
    {
        text = text?.Trim() ?? "";
        format = text.ToLowerInvariant() switch
        {
            "dmy" => new(DateOrder.DayFirst),
            "mdy" => new(DateOrder.MonthFirst),
            "ymd" => new(DateOrder.YearFirst),
            _ => Unknown,
        };
        if (text.Length == 0 || format != Unknown)
        {
            return true;
        }

        var pattern = text.Contains('%', StringComparison.Ordinal)
            ? Directive().Replace(text, FromStrftime)
            : text.Replace('Y', 'y').Replace('D', 'd');
        var (year, month, day) = (pattern.AsSpan().IndexOf('y'), pattern.AsSpan().IndexOf('M'), pattern.AsSpan().LastIndexOf('d'));
        if (year < 0 || month < 0 || day < 0)
        {
            return false;
        }

        try
        {
            _ = DateTimeOffset.UnixEpoch.ToString(pattern, CultureInfo.InvariantCulture);
        }
        catch (FormatException)
        {
            return false;
        }

        format = new(
            year < month && year < day ? DateOrder.YearFirst
                : day < month ? DateOrder.DayFirst
                : DateOrder.MonthFirst,
            pattern
        );
        return true;
    }

    /// <summary>A stamp that misses the pattern, such as a midnight without its time, is still read in the pattern's order.</summary>
    public bool TryRead(ReadOnlySpan<char> text, bool serials, out Stamp stamp)
    {
        if (Pattern is not null && DateTimeOffset.TryParseExact(text, Pattern, CultureInfo.InvariantCulture, Styles, out var time))
        {
            stamp = new Stamp(time.ToUnixTimeMilliseconds(), patternHasOffset);
            return true;
        }

        return StampText.TryParse(text, Order, serials, out stamp);
    }

    private static string FromStrftime(Match directive) =>
        directive.Value[^1] switch
        {
            'Y' => "yyyy",
            'y' => "yy",
            'm' => "MM",
            'a' => "ddd",
            'A' => "dddd",
            'b' => "MMM",
            'B' => "MMMM",
            'd' or 'e' => "dd",
            'H' => "HH",
            'I' => "hh",
            'M' => "mm",
            'S' => "ss",
            'f' => "FFFFFFF",
            'p' => "tt",
            'z' => "zzz",
            'F' => "yyyy-MM-dd",
            'T' => "HH:mm:ss",
            _ => "",
        };

    [GeneratedRegex("%-?[A-Za-z]")]
    private static partial Regex Directive();
}
