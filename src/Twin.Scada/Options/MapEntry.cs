using System.Globalization;
using System.Text.RegularExpressions;
using Twin.Core.Telemetry;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Options;

/// <summary>
/// One line of the user's map: a column's name, perhaps followed by a unit that the column does not state, and by a factor before that.
/// </summary>
internal sealed partial record MapEntry(string Key, Role Role, string Column)
{
    /// <summary>Set where the key is that of a component's temperature.</summary>
    public string? Channel { get; private init; }

    /// <summary>An empty column switches the role off.</summary>
    public bool IsOff => Column.Length == 0;

    public Unit? Unit => Scale() is var (name, factor) ? Scaled((this with { Column = name }).Unit ?? Unit.Canonical, factor) : PlainUnit;

    private Unit? PlainUnit =>
        Unit.Ending(Column, Role) is { } unit && Role.IsSignal() && !IsOpenOaPower
            ? unit
            : ColumnName.Read(Column).FirstOrDefault(meaning => meaning.Role == Role)?.Unit;

    // In IEC 61400-25 names, W stands for active power, which OpenOA keeps in kW.
    private bool IsOpenOaPower => Role == Signal.PowerKw.AsRole() && Column.EndsWith("WTUR_W", StringComparison.OrdinalIgnoreCase);

    /// <summary>Null for a key that names nothing. A component's temperature has the air temperature's role, and so its units.</summary>
    public static MapEntry? Of(string key, string? column)
    {
        column = column?.Trim() ?? "";
        if (Roles.TryParse(key, out var role))
        {
            return new MapEntry(key, role, column);
        }

        return ChannelName.OfKey(key) is { } channel ? new MapEntry(key, Signal.TemperatureC.AsRole(), column) { Channel = channel } : null;
    }

    /// <summary>For the entry of a component's temperature, and the name that it has matched.</summary>
    public ChannelMeaning ChannelIn(string name) => new(Channel!, Unit ?? Unit.Ending(name, Role), Meaning.MappedCost);

    /// <summary>The index of the name that a user means: as typed, or else whatever its case and punctuation. -1 for none.</summary>
    public static int IndexOf(IReadOnlyList<string> names, string wanted)
    {
        var letters = new NameText(wanted).Letters;
        return names
            .Index()
            .Where(name => name.Item == wanted)
            .Concat(names.Index().Where(name => letters.Length > 0 && new NameText(name.Item).Letters == letters))
            .Select(name => name.Index)
            .FirstOrDefault(-1);
    }

    /// <summary>The index of this entry's column, or -1. A unit in brackets may stand on either side alone.</summary>
    public int IndexIn(IReadOnlyList<string> names)
    {
        if (IndexOf(names, Column) is >= 0 and var index)
        {
            return index;
        }

        if (Scale() is var (name, _))
        {
            return (this with { Column = name }).IndexIn(names);
        }

        return IndexOf(names, WithoutUnit(Column)) is >= 0 and var withOwnUnit
            ? withOwnUnit
            : IndexOf([.. names.Select(WithoutUnit)], WithoutUnit(Column));
    }

    /// <summary>The columns that fit an entry such as "*_Power", each with the turbine's label that stands for the star.</summary>
    public List<(int Column, string Label)> LabelledIn(IReadOnlyList<string> names)
    {
        if (!Role.IsSignal() || names.Contains(Column) || WithoutUnit(WithoutUnit(Column)).Split('*') is not [var before, var after])
        {
            return [];
        }

        var pattern = new Regex($"^{Regex.Escape(before)}(.+){Regex.Escape(after)}$", RegexOptions.IgnoreCase);
        var fits = names
            .Select((name, column) => (Column: column, Label: pattern.Match(WithoutUnit(name)).Groups[1].Value.Trim()))
            .Where(one => one.Label.Length is > 0 and <= ColumnName.MaxLength)
            .ToList();

        // "T01_Reactive" and "T01_L1" are no turbines beside "T01".
        static bool LooksAlike(NameText label) =>
            label.HasWord(Spellings.LookAlike) || (label.HasWord(Spellings.Phases) && !Spellings.Phases.Contains(label.Letters));
        return fits.FindAll(one => !LooksAlike(new NameText(one.Label))) is { Count: > 0 } plain ? plain : fits;
    }

    // Dividing by 10 gives the 7.1 that multiplying by 0.1 misses.
    private static Unit Scaled(Unit unit, double factor)
    {
        var name = FormattableString.Invariant($"{factor} {unit.Name}").TrimEnd();
        var divisor = Math.Round(1 / factor);
        return divisor > 1 && 1 / divisor == factor
            ? new Unit(name, unit.Multiplier, unit.Divisor * divisor, unit.Offset * divisor, unit.IsShareOfRating)
            : new Unit(name, unit.Multiplier * factor, unit.Divisor, unit.Offset / factor, unit.IsShareOfRating);
    }

    // A whole number alone in brackets may be an index or a part of the name, so as a factor it is written x10.
    [GeneratedRegex(
        @"^(?<name>.+?)\s*\[\s*(?<times>[x*×]\s*)?(?<factor>-?[0-9]+(?:\.[0-9]+)?(?:e-?[0-9]+)?)(?:\s+(?<unit>[^\]]+?))?\s*\]$"
    )]
    private static partial Regex WithFactor();

    // For "ws [0.1 m/s]", the entry "ws [m/s]" and 0.1.
    private (string Column, double Factor)? Scale()
    {
        if (!Role.IsSignal() || WithFactor().Match(Column) is not { Success: true } match)
        {
            return null;
        }

        var (name, number, unit) = (match.Groups["name"].Value, match.Groups["factor"].Value, match.Groups["unit"].Value);
        var factor = double.Parse(number, CultureInfo.InvariantCulture);
        var isFactor =
            unit.Length > 0
                ? Unit.Of(Role).ContainsKey(new NameText(unit).Letters)
                : match.Groups["times"].Success || number.Contains('.', StringComparison.Ordinal);
        return isFactor && double.IsNormal(factor) ? (unit.Length > 0 ? $"{name} [{unit}]" : name, factor) : null;
    }

    private string WithoutUnit(string name) =>
        name.LastIndexOfAny(['[', '(']) is > 0 and var open && Unit.Of(Role).ContainsKey(new NameText(name[open..]).Letters)
            ? name[..open].TrimEnd()
            : name;
}
