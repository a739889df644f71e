using System.Buffers;
using System.Globalization;
using System.Text;

namespace Twin.Scada;

/// <summary>Keeps users' text from acting on the terminal or spreadsheet that shows it.</summary>
internal static class SafeText
{
    private const int QuotedLength = 60;

    // Semicolons and tabs separate cells in some spreadsheets' locales, so they are quoted as well.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t|\"\r\n");

    /// <summary>The text on one line, with control characters spelt out.</summary>
    public static string ForTerminal(string text)
    {
        if (!text.Any(IsControl))
        {
            return text;
        }

        var safe = new StringBuilder();
        foreach (var character in text)
        {
            safe.Append(IsControl(character) ? string.Create(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}") : character);
        }

        return safe.ToString();
    }

    /// <summary>A whole cell. A leading apostrophe keeps a spreadsheet from running it as a formula.</summary>
    public static string ForCsv(string text)
    {
        var cell = NeedsGuard(text) ? "'" + text : text;
        return cell.AsSpan().ContainsAny(NeedQuotes) || cell.AsSpan().Trim().Length != cell.Length
            ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : cell;
    }

    /// <summary>The name in an unquoted cell: the reverse of <see cref="ForCsv"/>, and otherwise without its padding.</summary>
    public static ReadOnlySpan<char> FromCsv(ReadOnlySpan<char> cell) =>
        cell.StartsWith('\'') && NeedsGuard(cell[1..]) ? cell[1..] : cell.TrimEnd('\0').Trim();

    /// <summary>A piece of input for a message: in quotes, safe to print, and cut short where it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        if (text.Length <= QuotedLength)
        {
            return $"\"{ForTerminal(text.ToString())}\"";
        }

        var kept = text[..(char.IsHighSurrogate(text[QuotedLength - 1]) ? QuotedLength - 1 : QuotedLength)];
        return $"\"{ForTerminal(kept.ToString())}...\"";
    }

    /// <summary>The first few of some names, each as <see cref="Quote"/> gives it.</summary>
    public static string QuoteSome(IReadOnlyCollection<string> names, int most = 12) =>
        string.Join(", ", names.Take(most).Select(name => Quote(name))) + (names.Count > most ? $" and {names.Count - most} more" : "");

    /// <summary>Control codes, line breaks, and the marks that reverse the direction of the text around them.</summary>
    public static bool IsControl(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    // Outer spaces and a leading # are guarded too, or the reader would take them for padding and a comment.
    private static bool NeedsGuard(ReadOnlySpan<char> text)
    {
        var rest = text.TrimStart('\'');
        return !rest.IsEmpty && (rest[0] is '=' or '+' or '-' or '@' or '#' || char.IsWhiteSpace(rest[0]) || char.IsWhiteSpace(rest[^1]));
    }
}
