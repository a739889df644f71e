using System.Text.RegularExpressions;
using Twin.Core.Telemetry;

namespace Twin.Scada.Vocabulary;

/// <summary>Reads names such as "Power (% of rated)", whose values are shares of the turbine's rating.</summary>
internal static partial class RatingShare
{
    /// <summary>Behind every power in a unit of its own.</summary>
    private const int ShareCost = 5000;

    /// <summary>Per cent or per unit where the name says so, and otherwise null.</summary>
    public static Unit? UnitIn(string name)
    {
        var match = Phrase().Match(name);
        if (!match.Success)
        {
            return null;
        }

        return match.Groups["percent"].Success ? Unit.PercentOfRating : Unit.PerUnitOfRating;
    }

    /// <summary>
    /// The name as that of a power in per cent or per unit, or null. <see cref="ColumnName.Read"/> gives no such meaning.
    /// </summary>
    public static Meaning? Read(string name)
    {
        if (name.Length > ColumnName.MaxLength || UnitIn(name) is not { } unit)
        {
            return null;
        }

        var power = ColumnName.Read(Phrase().Replace(name, " ")).FirstOrDefault(meaning => meaning.Role == Signal.PowerKw.AsRole());
        var isPlain = power is { Vague: false, Unit: null } && (power.Tag.Length == 0 || ColumnName.IsTurbineLabel(power.Tag));
        return isPlain ? power! with { Unit = unit, Cost = power.Cost + ShareCost } : null;
    }

    // A word begins after any sign that is no letter, or with a capital after a small letter.
    [GeneratedRegex(
        @"(?:(?<percent>%|(?:(?<![a-z])|(?-i:(?<=[a-z])(?=P)))(?:pct|per[ _]?cent(?:age)?|prozent)(?-i:(?![a-z])))"
            + @"|(?<![a-z])(?:p\.?u\.?|per[ _]unit)(?![a-z0-9]))"
            + "(?:[ _]*(?:of|relative to)?[ _]*(?:rated|nominal|rating|capacity)(?:[ _]*(?:power|capacity))?)?",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Phrase();
}
