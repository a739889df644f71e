using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;

namespace Twin.Scada.Topics;

/// <summary>
/// Where the farm, the turbine and the signal stand in a tag's name, as in <c>{farm}.{turbine}.{signal}</c>. A star
/// stands for any text. Each part but the last takes as little as it can.
/// </summary>
internal sealed partial class NameTemplate
{
    private const int MostParts = 8;

    private readonly Regex pattern;

    private NameTemplate(Regex pattern) => this.pattern = pattern;

    public static bool TryParse(string text, [NotNullWhen(true)] out NameTemplate? template, [NotNullWhen(false)] out string? problem)
    {
        // Fixed text and placeholders take turns.
        var pieces = Placeholder().Split(text);
        var slots = pieces.Where((_, index) => index % 2 == 1).ToList();
        var between = pieces.Where((_, index) => index % 2 == 0).ToList();
        problem = null;
        if (
            between.Exists(piece => piece.AsSpan().ContainsAny('{', '}'))
            || slots.Count > MostParts
            || slots.Where(slot => slot != "*").CountBy(slot => slot).Any(slot => slot.Value > 1)
        )
        {
            problem = $"may hold {{farm}}, {{turbine}} and {{signal}} once each, and * for any text, in at most {MostParts} parts.";
        }
        else if (!slots.Contains("{signal}") || between[1..^1].Contains(""))
        {
            problem = "needs {signal}, and fixed text between any two parts, as in {farm}.{turbine}.{signal}.";
        }

        var expression = string.Concat(
            pieces.Select(
                (piece, index) =>
                    index % 2 == 0 ? Regex.Escape(piece)
                    : piece == "*" ? ".*?"
                    : $"(?<{piece[1..^1]}>.+?)"
            )
        );
        template = problem is null ? new NameTemplate(new Regex($"^{expression}$", RegexOptions.NonBacktracking)) : null;
        return template is not null;
    }

    /// <summary>Null where the name does not fit.</summary>
    public NameParts? Match(string name) =>
        pattern.Match(name) is { Success: true } match
            ? new NameParts(Part(match, "farm"), Part(match, "turbine"), Part(match, "signal"))
            : null;

    private static string? Part(Match match, string name) => match.Groups[name] is { Success: true } group ? group.Value : null;

    [GeneratedRegex(@"(\{farm\}|\{turbine\}|\{signal\}|\*)")]
    private static partial Regex Placeholder();
}
