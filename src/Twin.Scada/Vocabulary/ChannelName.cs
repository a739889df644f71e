using System.Text.RegularExpressions;
using Twin.Core.Telemetry;

namespace Twin.Scada.Vocabulary;

/// <summary>The component temperature that a column or a key holds.</summary>
/// <param name="Unit">Null where the name gives none.</param>
/// <param name="Cost">Lower for a likelier source of that channel.</param>
internal sealed record ChannelMeaning(string Channel, Unit? Unit, int Cost);

/// <summary>
/// Reads a name as that of a component's temperature. Every word of it must be known, so a minimum, a set point and the
/// outdoor temperature are not taken, whether or not anyone thought of them.
/// </summary>
internal static partial class ChannelName
{
    private static readonly IReadOnlyDictionary<string, Unit> Units = Unit.Of(Signal.TemperatureC.AsRole());

    /// <summary>Null for any other name.</summary>
    public static ChannelMeaning? Read(string name)
    {
        if (name.Length > ColumnName.MaxLength)
        {
            return null;
        }

        if (OfKey(name) is { } canonical)
        {
            return new ChannelMeaning(canonical, Unit.Canonical, Meaning.CanonicalCost);
        }

        var text = new NameText(IgnoredParts().Replace(name, " "));
        return ByCode(text) ?? ByWords(text);
    }

    /// <summary>The channel of a name of the form NAME_temperature_c, or null.</summary>
    public static string? OfKey(string key)
    {
        key = key.Trim();
        if (!key.EndsWith(Channels.Suffix, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var channel = key[..^Channels.Suffix.Length].ToLowerInvariant();
        var isName =
            channel.Length <= Channels.LongestName
            && Plain().IsMatch(channel)
            && !Array.Exists(channel.Split('_'), ChannelWords.NoComponent.Contains);

        // "air_temperature_c" and "T01_temperature_c" are the air's.
        return isName && !ColumnName.Read(key).Any(meaning => meaning.Role == Signal.TemperatureC.AsRole() && IsAir(meaning))
            ? channel
            : null;
    }

    private static bool IsAir(Meaning meaning) =>
        meaning.Tag.Length == 0 || ColumnName.IsTurbineLabel(meaning.Tag) || meaning.Tag.All(char.IsAsciiDigit);

    private static ChannelMeaning? ByCode(NameText text)
    {
        var match = Code().Match(text.Letters);
        if (!match.Success || !ChannelWords.ByCode.TryGetValue(match.Groups["code"].Value, out var channel))
        {
            return null;
        }

        // Alone, "DST" is the summer time.
        var isSure = match.Groups["code"].Length > 3 || match.Groups["mean"].Success;
        return isSure ? new ChannelMeaning(channel, Units.GetValueOrDefault(match.Groups["unit"].Value), 0) : null;
    }

    private static ChannelMeaning? ByWords(NameText text)
    {
        // The longest unit is tried first, and last of all none.
        for (var end = 1; end <= text.Letters.Length; end++)
        {
            var unit = text.Letters[end..];
            if (
                !text.IsBreak(end)
                || (unit.Length > 0 && !Units.ContainsKey(unit))
                || Split(text, end) is not { } words
                || EndsInLetter(words, unit)
            )
            {
                continue;
            }

            var isTemperature = words.Exists(word => word.Kind == WordKind.Temperature) || (unit.Length > 1 && unit != "deg");
            var channel = isTemperature ? NameOf(words) : null;
            return channel is not null && OfKey(Channels.KeyOf(channel)) == channel
                ? new ChannelMeaning(channel, Units.GetValueOrDefault(unit), words.Count)
                : null;
        }

        return null;
    }

    // The C of "temperature phase C" is no unit.
    private static bool EndsInLetter(List<(WordKind Kind, string Word)> before, string unit) =>
        unit == "c" && before is [.., { Word: "phase" or "blade" or "axis" }];

    private static string? NameOf(List<(WordKind Kind, string Word)> words)
    {
        var naming = words
            .Where(word => word.Kind <= WordKind.Place)
            .OrderBy(word => word.Kind)
            .ThenBy(word => word.Word == "bearing")
            .Select(word => word.Word)
            .ToList();
        if (!words.Exists(word => word.Kind < WordKind.Place))
        {
            return null;
        }

        // IEC 61400-25 names a part twice, as in WGEN.GnTmpSta.
        var name = string.Join('_', naming.Where((word, index) => char.IsAsciiDigit(word[0]) || naming.IndexOf(word) == index)) + '_';
        foreach (var (run, usual) in ChannelWords.Synonyms)
        {
            name = name.StartsWith(run + '_', StringComparison.Ordinal) ? usual + name[run.Length..] : name;
        }

        return name.TrimEnd('_');
    }

    // Splits the letters up to the end into the fewest known words, or returns null.
    private static List<(WordKind Kind, string Word)>? Split(NameText text, int end)
    {
        var best = new List<(WordKind Kind, string Word)>?[end + 1];
        best[0] = [];
        for (var start = 0; start < end; start++)
        {
            for (var stop = start + 1; best[start] is { } before && stop <= Math.Min(end, start + ChannelWords.LongestWord); stop++)
            {
                if (WordAt(text, start, stop) is { } word && (best[stop] is not { } known || before.Count + 1 < known.Count))
                {
                    best[stop] = [.. before, word];
                }
            }
        }

        return best[end];
    }

    private static (WordKind Kind, string Word)? WordAt(NameText text, int start, int stop)
    {
        const int mostDigits = 2;
        var letters = text.Letters[start..stop];
        var isWhole = text.IsBreak(start) && text.IsBreak(stop);
        if (isWhole && letters.Length <= mostDigits && letters.All(char.IsAsciiDigit))
        {
            return (WordKind.Place, letters);
        }

        // One or two letters turn up by chance within other words. The "öl" of "Getriebeöltemperatur" is the exception.
        var isSure = isWhole || letters.Length > 2 || letters == "ol";
        return isSure && ChannelWords.All.TryGetValue(letters, out var word) ? word : null;
    }

    // The averaging period, Vestas's running number, the first of a logical node and a tag's data type say nothing about the quantity.
    [GeneratedRegex(
        @"(?<![0-9a-z])10[ _-]?min(?:ute)?s?(?![a-z])|\([0-9]{3,5}\)|(?<=^w(?:trm|gen|nac|cnv|trf))1(?![0-9])"
            + @"|\.ra\.f32|(?<=mag)\.f$|(?<!\w)[ø⌀](?!\w)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex IgnoredParts();

    [GeneratedRegex("^(?:wtc)?(?<code>[a-z0-9]{2,8}?)(?<mean>avg|mean)?(?<unit>deg[cf]|[cfk])?$")]
    private static partial Regex Code();

    [GeneratedRegex(@"^[\p{L}\p{N}]+(?:[_-][\p{L}\p{N}]+)*\z")]
    private static partial Regex Plain();
}
