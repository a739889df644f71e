using System.Globalization;
using System.Text.RegularExpressions;
using Twin.Core.Telemetry;

namespace Twin.Scada.Vocabulary;

/// <summary>One reading of a column's name.</summary>
/// <param name="Role">What the column would hold.</param>
/// <param name="Cost">Lower for a likelier column of that role.</param>
/// <param name="Unit">Null where the name gives none.</param>
/// <param name="Tag">Words that were not understood, which may name a turbine or a sensor. Mostly empty.</param>
/// <param name="Vague">Whether the naming word could also mean something else.</param>
internal sealed record Meaning(Role Role, int Cost, Unit? Unit, string Tag, bool Vague)
{
    /// <summary>What the user's map names comes first, and then Twin's own name. Any other costs 0 or more.</summary>
    public const int MappedCost = -2;

    public const int CanonicalCost = -1;
}

/// <summary>
/// Reads a column's name as one naming word among words that are known to be harmless. Nothing is matched by a mere
/// substring, so "reactive power" and "nacelle temperature" are not taken, whether or not anyone thought of them.
/// </summary>
internal static partial class ColumnName
{
    /// <summary>Longer text is prose, and the search below grows with the cube of the length.</summary>
    public const int MaxLength = 120;

    public const int SecondBestCost = 100;
    private const int VagueCost = 1000;
    private const int TagCost = 400;
    private const string Label = "(?<![a-z])(?:(?:wind)?turbine|wtg|wec|wea|wt|tb|t)[ _-]?[0-9]+";

    /// <summary>Every role that the name could have, likeliest first.</summary>
    public static IReadOnlyList<Meaning> Read(string name)
    {
        if (name.Length > MaxLength)
        {
            return [];
        }

        var text = new NameText(Height().Replace(IgnoredParts().Replace(name, " "), " "));
        var onMast = Height().IsMatch(name);
        var found = new List<(Meaning Meaning, int Length)>();
        foreach (var (word, role, rank, vague) in Spellings.All)
        {
            for (
                var at = text.Letters.IndexOf(word, StringComparison.Ordinal);
                at >= 0;
                at = text.Letters.IndexOf(word, at + 1, StringComparison.Ordinal)
            )
            {
                if (
                    new Search(text, role, vague, at, at + word.Length).Run() is { } rest
                    && Complete(role, word, rank, vague, rest, onMast) is { } meaning
                )
                {
                    found.Add((meaning, word.Length));
                }
            }
        }

        // The reading that explains most of the name wins: "nacelle wind speed" is not a nacelle position.
        var best = found
            .OrderBy(entry => entry.Meaning.Tag.Length)
            .ThenByDescending(entry => entry.Length)
            .Select(entry => entry.Meaning)
            .ToList();
        var meanings = best.Where(meaning => meaning.Tag.Length == best[0].Tag.Length && (best[0].Vague || !meaning.Vague))
            .DistinctBy(meaning => meaning.Role);
        var canonical = Roles.TryParse(name, out var exact);
        return
        [
            .. meanings.Select(meaning => canonical && meaning.Role == exact ? meaning with { Cost = Meaning.CanonicalCost } : meaning),
        ];
    }

    /// <summary>What a name in a file could mean. Unlike a payload's key, it may be a share of the rating.</summary>
    public static IReadOnlyList<Meaning> ReadInFile(string name) => RatingShare.Read(name) is { } share ? [share] : Read(name);

    /// <summary>The height in a name such as WS50M or "Mast - 96.0m Wind Speed", or null.</summary>
    public static double? HeightM(string name) =>
        Height().Match(name) is { Success: true } match
            ? double.Parse(match.Groups[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : null;

    /// <summary>Whether a tag ends as only a turbine's name does, such as WTG01 or "WEA 3".</summary>
    public static bool IsTurbineLabel(string tag) => TurbineLabel().IsMatch(tag);

    /// <summary>The first label of a turbine within a longer name, with any row's number or letter that ends it.</summary>
    public static Match FindTurbineLabel(string name) => TurbineLabelWithin().Match(name);

    private static Meaning? Complete(Role role, string word, int rank, bool vague, Rest rest, bool onMast)
    {
        // Only its unit says what a logger's analog channel measures.
        if ((rest.Deviation && role != Signal.WindSpeedMs.AsRole()) || (word == "analog" && rest.Unit is null))
        {
            return null;
        }

        // A bare P is power, unless it has a height or a unit of pressure. T at a height is no time.
        var isOfAir = onMast || rest.Unit is not null;
        if (
            (word == "p" && role == Signal.PressureHpa.AsRole() && !isOfAir)
            || (onMast && vague && (role == Signal.PowerKw.AsRole() || !role.IsSignal()))
        )
        {
            return null;
        }

        // A vane on a mast does not turn with a nacelle.
        role = onMast && word is "vane" or "windvane" ? Signal.WindDirectionDeg.AsRole() : role;
        var cost = rank + rest.Cost + (vague ? VagueCost : 0) + (rest.Tag.Length > 0 ? TagCost : 0);
        var unit = rest.Unit ?? Unit.Of(role).GetValueOrDefault(word);
        return new Meaning(rest.Deviation ? Signal.WindSpeedStdMs.AsRole() : role, cost, unit, rest.Tag, vague);
    }

    // A boom's letter may follow the height, as in Spd80mN and Anem_80m_SSW_Avg.
    [GeneratedRegex(
        @"(?<![0-9])([0-9]{1,3}(?:[.,][0-9]{1,2})?)[ _]?(?:[mM]|[mM]et(?:er|re)s?)"
            + @"(?:[ _]?(?:[NSEW]?[NS][EW]|[NSEWAB])(?<![mM][ _]?S)|(?<=m)S|_S(?=_))?(?![a-z/]|[A-Z](?![a-z])|[ _][sS]\b)"
    )]
    private static partial Regex Height();

    // The averaging period or its sign, a logger's channel, the first of a logical node, a tag's data type, the first blade, a zone and
    // a date pattern say nothing about the quantity.
    [GeneratedRegex(
        @"(?<![0-9a-z])(?:10|5|15|30|60|ten)[ _-]?min(?:ute)?s?(?![a-z])|^ch[0-9]+_|_(?:s|d1|du)_wvt$|(?<!\w)[ø⌀](?!\w)"
            + @"|(?<=^w[a-z]{3})_avg_|(?<=^w(?:tur|nac|rot|met|yaw|gen))1(?![0-9])"
            + @"|\.ra\.f32|^i(?=wind|gen|pitch|nacelle|rotor|vane)|blade[ _]?1(?=[ _]?pitch)"
            + @"|(?<=blade|pitch)[ _-]?1(?=[ _]?(?:angle|pos|actual))|\b(?:utc|gmt) ?[+-][0-9:]+"
            + @"|[(\[](?:[ymdhs]{2,4}[-/.: T]?){2,}[)\]]"
            + @"|\b[A-Za-z]{4,}(?<=europe|america|asia|australia|africa)/\w+|\b(?:ces?t|[ecmp][sd]t|bst|mez)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex IgnoredParts();

    [GeneratedRegex(Label + "$", RegexOptions.IgnoreCase)]
    private static partial Regex TurbineLabel();

    [GeneratedRegex("(?<![0-9])" + Label + "(?:-[0-9]{1,3}(?![0-9]))?(?:[a-z](?![a-z]))?", RegexOptions.IgnoreCase)]
    private static partial Regex TurbineLabelWithin();

    private sealed record Rest(int Cost, Unit? Unit, bool Deviation, string Tag);

    /// <summary>Explains the letters on both sides of a naming word, leaving as few as it can for one tag.</summary>
    private sealed class Search(NameText text, Role role, bool vague, int wordStart, int wordEnd)
    {
        private const int LongestWord = 18;
        private const int LongestTag = 40;

        private readonly Dictionary<(int, bool), Rest?> known = [];

        public Rest? Run()
        {
            // One or two letters turn up by chance inside other words.
            var isShort = wordEnd - wordStart <= 2 && char.IsAscii(text.Letters[wordStart]);
            return isShort && !text.IsBreak(wordStart) ? null : From(0, mayTag: role.IsSignal());
        }

        private Rest? From(int start, bool mayTag)
        {
            start = start == wordStart ? wordEnd : start;
            if (start == text.Letters.Length)
            {
                return new Rest(0, null, false, "");
            }

            if (!known.TryGetValue((start, mayTag), out var best))
            {
                known[(start, mayTag)] = best = Ways(start, mayTag).MinBy(rest => (rest.Tag.Length, rest.Cost));
            }

            return best;
        }

        private IEnumerable<Rest> Ways(int start, bool mayTag)
        {
            var limit = start < wordStart ? wordStart : text.Letters.Length;
            for (var end = Math.Min(limit, start + LongestTag); end > start; end--)
            {
                var whole = text.IsBreak(start) && text.IsBreak(end);
                var longEnough = end - start >= 3 || (end - start == 2 && wordEnd - wordStart >= 4 && end == text.Letters.Length);
                if (
                    end - start <= LongestWord
                    && (whole || longEnough)
                    && !BeginsLabel(start, end)
                    && Explain(text.Letters[start..end]) is { } word
                    && From(end, mayTag) is { } rest
                    && (word.Unit is null || rest.Unit is null || word.Unit == rest.Unit)
                )
                {
                    yield return new Rest(word.Cost + rest.Cost, word.Unit ?? rest.Unit, word.Deviation || rest.Deviation, rest.Tag);
                }

                if (
                    mayTag
                    && whole
                    && From(end, mayTag: false) is { } after
                    && !text.HasWord(start, end, Spellings.LookAlike)
                    && (!text.HasWord(start, end, Spellings.Site) || IsTurbineLabel(text.Original(start, end)))
                )
                {
                    yield return TagOf(start, end, after);
                }
            }
        }

        // The W of "W01_Power" is not watts, nor is the K of "K-2 Temperature" kelvin.
        private bool BeginsLabel(int start, int end) =>
            end - start <= 2
            && char.IsAscii(text.Letters[start])
            && !char.IsAsciiDigit(text.Letters[end - 1])
            && (text.IsAttachedDigit(end) || (end < wordStart && char.IsAsciiDigit(text.Letters[end])));

        // "WTG" and "Turbine" are harmless words, but in "WTG01" they belong to the name.
        private Rest TagOf(int start, int end, Rest after)
        {
            foreach (var prefix in (string[])["windturbine", "turbine", "wtg", "wec", "wea"])
            {
                var from = start - prefix.Length;
                if (from >= 0 && (start <= wordStart || from >= wordEnd) && text.Letters.AsSpan(from).StartsWith(prefix))
                {
                    return after with { Tag = text.Original(from, end) };
                }
            }

            return after with
            {
                Tag = text.Original(start, end),
            };
        }

        private Rest? Explain(string word)
        {
            if (!role.IsSignal())
            {
                var around =
                    role is Role.Farm or Role.Turbine ? Spellings.AroundName
                    : role <= Role.Cycle ? Spellings.AroundTime
                    : null;
                var cost =
                    word is "end" or "ending" or "to" or "local" or "localtime" or "station" ? SecondBestCost
                    : word is "utc" or "name" ? 0
                    : 1;
                return around?.Contains(word) == true ? new Rest(cost, null, false, "") : null;
            }

            if (Unit.Of(role).TryGetValue(word, out var unit) && !unit.IsShareOfRating)
            {
                return new Rest(0, unit, false, "");
            }

            var ofAir = (Signal)role is Signal.TemperatureC or Signal.PressureHpa or Signal.HumidityPct;
            if (Spellings.Parts.Contains(word) && vague && (ofAir || word != "turbine"))
            {
                return null;
            }

            if (Spellings.Neutral.Contains(word) || Spellings.Beside[role].Contains(word))
            {
                return new Rest(1, null, false, "");
            }

            return Spellings.SecondBest.Contains(word) ? new Rest(SecondBestCost, null, false, "")
                : Spellings.Deviation.Contains(word) ? new Rest(0, null, true, "")
                : null;
        }
    }
}
