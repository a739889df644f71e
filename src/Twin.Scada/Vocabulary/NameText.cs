using System.Text;

namespace Twin.Scada.Vocabulary;

/// <summary>A column's name as lower-case letters and digits alone, which remembers where its words began.</summary>
internal sealed class NameText
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöøùúûüğış";
    private const string Unaccented = "aaaaaaceeeeiiiinoooooouuuugis";
    private const char FirstIdeograph = '\u4E00';

    private readonly string original;
    private readonly List<int> origins = [];
    private readonly HashSet<int> breaks = [];

    public NameText(string name)
    {
        // A degree sign that was saved as UTF-8 and opened as Windows-1252 gains this letter.
        original = name.Replace("Â°", "°", StringComparison.Ordinal).Replace("Âº", "°", StringComparison.Ordinal);
        var letters = new StringBuilder();
        for (var index = 0; index < original.Length; index++)
        {
            var spelling = Spell(original[index]);
            if (BeginsWord(index))
            {
                breaks.Add(letters.Length);
            }

            letters.Append(spelling);
            origins.AddRange(Enumerable.Repeat(index, spelling.Length));
        }

        Letters = letters.ToString();
        breaks.Add(Letters.Length);
    }

    public string Letters { get; }

    /// <summary>Whether a word begins or ends before this letter.</summary>
    public bool IsBreak(int position) => breaks.Contains(position);

    /// <summary>Whether a digit stands at this position with no space or punctuation before it.</summary>
    public bool IsAttachedDigit(int position) =>
        position < Letters.Length && char.IsAsciiDigit(Letters[position]) && origins[position] == origins[position - 1] + 1;

    /// <summary>A run of letters as it was written.</summary>
    public string Original(int start, int end) => original[origins[start]..(origins[end - 1] + 1)];

    /// <summary>Whether whole words within a run of letters spell one of the given ones.</summary>
    public bool HasWord(int start, int end, IReadOnlySet<string> words)
    {
        var edges = Enumerable.Range(start, end - start + 1).Where(IsBreak).ToList();
        return edges.Any(from => edges.Any(to => to > from && words.Contains(Letters[from..to])));
    }

    public bool HasWord(IReadOnlySet<string> words) => HasWord(0, Letters.Length, words);

    private static string Spell(char character) =>
        char.ToLowerInvariant(character) switch
        {
            '°' or 'º' or '˚' => "deg",
            '℃' => "degc",
            '℉' => "degf",
            '%' => "pct",
            '¹' => "1",
            var lower when Accented.IndexOf(lower, StringComparison.Ordinal) is >= 0 and var at => Unaccented[at].ToString(),
            var lower => char.IsLetterOrDigit(lower) ? lower.ToString() : "",
        };

    private bool BeginsWord(int index)
    {
        if (index == 0)
        {
            return true;
        }

        // Chinese has no spaces, so any of its characters may begin a word.
        var (before, here) = (original[index - 1], original[index]);
        if (
            !char.IsLetterOrDigit(before)
            || !char.IsLetterOrDigit(here)
            || char.IsDigit(before) != char.IsDigit(here)
            || Math.Max(before, here) >= FirstIdeograph
        )
        {
            return true;
        }

        // The W of kW and the P of hPa do not begin a word, or "kW" would end in watts.
        var inUnit = before is 'k' or 'h' or 'm' && (index == 1 || !char.IsLetter(original[index - 2]));
        var endsCapitals = char.IsUpper(before) && index + 1 < original.Length && char.IsLower(original[index + 1]);
        return char.IsUpper(here) && !inUnit && (char.IsLower(before) || endsCapitals);
    }
}
