namespace Twin.Scada.Vocabulary;

/// <summary>Judges the words of column names that were not understood, which may mark a turbine or a sensor.</summary>
internal static class Labels
{
    /// <summary>The longest mark of a sensor or a turbine, such as "2" or "WTG-A01", that is passed over without a word.</summary>
    private const int LongestLabel = 10;

    public static string Key(string tag) => new NameText(tag).Letters;

    // "0.1" and "x10" are factors.
    public static bool IsShort(string tag) =>
        tag.Length <= LongestLabel
        && tag.Any(char.IsAsciiDigit)
        && tag.Count(char.IsLetter) <= 4
        && tag is not (['0', '.' or ',', ..] or ['x' or 'X', '1', '0', ..]);

    /// <summary>A name without the turbine's label, or without the star that stands for it in a map.</summary>
    public static string WithoutTurbine(string name) =>
        name.Contains('*', StringComparison.Ordinal)
            ? Trimmed(name.Replace("*", "", StringComparison.Ordinal))
            : Split(name)?.Signal ?? name;

    /// <summary>Cuts a name at its turbine's label, into the path that ends in the label and the rest. Null where it has none.</summary>
    public static (string Path, string Signal)? Split(string tag)
    {
        if (tag.Length > ColumnName.MaxLength || ColumnName.FindTurbineLabel(tag) is not { Success: true } label)
        {
            return null;
        }

        var end = label.Index + label.Length;
        var after = Trimmed(tag[end..]);
        var isSignalFirst = !after.Any(char.IsLetter) || after is ['[' or '(', ..];
        return isSignalFirst ? (label.Value, Trimmed($"{Trimmed(tag[..label.Index])} {after}")) : (Trimmed(tag[..end]), after);
    }

    /// <summary>Without the punctuation that joins the parts of a name.</summary>
    public static string Trimmed(string part) => part.Trim(' ', '.', '/', '\\', ':', '_', '-', '|');
}
