using System.Text.RegularExpressions;

namespace Twin.Scada.Tables;

/// <summary>What the lines above a header say about the data.</summary>
internal sealed partial class Preamble(IReadOnlyList<string> lines)
{
    public string? Turbine => Only(TurbineLine());

    public string? TimeZone => Only(ZoneLine());

    public bool StampsAtEnd => lines.Any(line => EndLine().IsMatch(line));

    /// <summary>NASA POWER's default, which is no zone: it follows the sun at the point that was asked for.</summary>
    public bool IsSolarTime => lines.Any(line => line.EndsWith(" in LST", StringComparison.Ordinal));

    private string? Only(Regex pattern) =>
        lines
            .Select(line => pattern.Match(line))
            .Where(match => match.Success)
            .Select(match => match.Groups[1].Value.Trim())
            .Distinct()
            .ToList()
            is [var only]
            ? only
            : null;

    [GeneratedRegex(
        @"^[#\s]*(?:(?:wind ?)?turbine|wtg|wec|wea|anlage)(?:[ _]?(?:name|id))? *[:=\t]\s*([^\t]+)$",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking
    )]
    private static partial Regex TurbineLine();

    [GeneratedRegex(@"^[#\s]*(?:time[ _]?zone|zeitzone) *[:=\t]\s*([^\t]+)", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex ZoneLine();

    [GeneratedRegex(
        @"stamps?\b.{0,30}\bend of (the |each )?([\w-]+ ){0,2}(step|interval|period)",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking
    )]
    private static partial Regex EndLine();
}
