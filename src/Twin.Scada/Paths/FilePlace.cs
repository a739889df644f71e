using System.Text.RegularExpressions;
using Twin.Scada.Files;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Paths;

/// <summary>What the path of a file says about the turbine that it holds.</summary>
/// <param name="File">Its path, as in messages.</param>
/// <param name="Stem">The name that it gives a turbine when it is read alone.</param>
/// <param name="Own">What that name says.</param>
/// <param name="Folders">The folders and archives around it that say more than a date or a signal, from the outermost.</param>
internal sealed partial record FilePlace(string File, string Stem, PathPart Own, List<PathPart> Folders)
{
    /// <summary>The turbine that a folder such as "turbine=WT01" states, as Spark and Arrow write them. Otherwise null.</summary>
    public string? Partition { get; private init; }

    /// <summary>The same for files that lie together, or apart only by date or signal.</summary>
    public string Where { get; } = string.Join('/', Folders.Select(folder => folder.Key));

    /// <summary>The same for names that differ only in their numbers and punctuation.</summary>
    public string Letters => string.Concat(Stem.Where(char.IsLetter));

    /// <summary>The name up to the end of a label such as WT01, or else its key.</summary>
    public string Subject =>
        ColumnName.FindTurbineLabel(Own.Key) is { Success: true } label ? Own.Key[..(label.Index + label.Length)] : Own.Key;

    /// <param name="input">The path that the file was found under.</param>
    /// <param name="source">The file.</param>
    /// <param name="read">Gives <see cref="PathPart.Of"/>, which is worth remembering for the folders that files share.</param>
    public static FilePlace Of(InputPath input, Source source, Func<string, PathPart> read)
    {
        var steps = $"{Path.GetFullPath(input.Name)}/{source.Member}".Split(
            ['/', Path.DirectorySeparatorChar],
            StringSplitOptions.RemoveEmptyEntries
        );
        var names = steps[..^1].Select(folder => Archive().Replace(folder, "")).Append(source.Stem).ToList();

        // Below a year, a small number is a month or a day.
        var parts = new List<PathPart>();
        var isDated = false;
        foreach (var name in names)
        {
            isDated = Year().IsMatch(name) || (isDated && name.Length <= 2 && name.All(char.IsAsciiDigit));
            parts.Add(isDated ? new PathPart("", null) : read(name));
        }

        var folders = parts[..^1].FindAll(part => part.Key.Length > 0);
        return new FilePlace(source.Name, source.Stem, parts[^1], folders)
        {
            Partition = names[..^1].Select(TurbineStatedBy).LastOrDefault(name => name is not null),
        };
    }

    private static string? TurbineStatedBy(string folder) =>
        folder.Split('=') is [var key, var value] && ColumnName.Read(key).Any(meaning => meaning is { Role: Role.Turbine, Vague: false })
            ? Uri.UnescapeDataString(value)
            : null;

    [GeneratedRegex(@"\.zip(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Archive();

    [GeneratedRegex("^(19|20)[0-9]{2}$")]
    private static partial Regex Year();
}
