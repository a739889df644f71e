using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Twin.Scada;

namespace Twin.Cli.Commands.Studies;

/// <summary>Flags that take a finite number above 0. The library's own parser would take "NaN", and read "0,03" as 3.</summary>
internal static class NumberFlag
{
    public static Option<double?> One(string name, string helpName, string description) =>
        new(name)
        {
            HelpName = helpName,
            Description = description,
            CustomParser = result => Parse(name, result).Cast<double?>().FirstOrDefault(),
        };

    public static Option<double[]> Many(string name, string helpName, string description) =>
        new(name)
        {
            HelpName = helpName,
            Description = description,
            CustomParser = result => [.. Parse(name, result)],
        };

    private static IEnumerable<double> Parse(string name, ArgumentResult result)
    {
        foreach (var token in result.Tokens)
        {
            if (
                double.TryParse(token.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && double.IsNormal(value)
                && value > 0
            )
            {
                yield return value;
            }
            else
            {
                result.AddError($"{name} must be a number above 0, with a point for decimals, not {SafeText.Quote(token.Value)}.");
            }
        }
    }
}
