using System.Text;

namespace Twin.Scada.Files;

/// <summary>
/// Tells the code pages of other scripts from Western text. Western letters beyond ASCII stand alone within words, while
/// other scripts come in runs, and each code page keeps its common letters in a range of its own. Short text can fit two
/// code pages, so the choice is always told to the user.
/// </summary>
internal static class CodePages
{
    /// <summary>The rest are rare letters and signs.</summary>
    private const double CommonShare = 0.85;

    /// <summary>
    /// Korean's letters lie within the range of Chinese, two in five of which lie beyond it. So few in a row do not by chance.
    /// </summary>
    private const int LeastKoreanLetters = 10;

    /// <summary>Bytes beyond ASCII in a row. Western words have at most two, as in "Größe".</summary>
    private const int ForeignRun = 3;

    private const int Gbk = 936;
    private const int Big5 = 950;
    private const int ShiftJis = 932;
    private const int Korean = 949;
    private const int Cyrillic = 1251;

    private static readonly Dictionary<int, string> Titles = new()
    {
        [Gbk] = "GBK",
        [Big5] = "Big5",
        [ShiftJis] = "Shift_JIS",
        [Korean] = "EUC-KR",
        [Cyrillic] = "Windows-1251",
    };

    private static readonly byte[] ChineseWindSpeed = Get(Gbk).GetBytes("风速");

    public static Encoding Get(int codePage) => CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;

    /// <summary>The encoding of a name such as gbk, windows-1250, cp1250 or 1250. Null for one that is not known.</summary>
    public static Encoding? Find(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        name = name.Trim();
        var digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return int.TryParse(digits, out var number) && number > 0 ? Encoding.GetEncoding(number) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The usual name of a code page that <see cref="Guess"/> gives, or null for any other encoding.</summary>
    public static string? TitleOf(Encoding encoding) => Titles.GetValueOrDefault(encoding.CodePage);

    /// <summary>For whole lines that are not UTF-8. Null for Western text, and for a script that is not known.</summary>
    public static Encoding? Guess(ReadOnlySpan<byte> text)
    {
        if (text.IndexOf(ChineseWindSpeed) >= 0)
        {
            return Get(Gbk);
        }

        var pairs = PairsIn(text);
        var high = text.ToArray().Where(one => one >= 0x80).ToList();
        var hasRun = IsForeign(Encoding.Latin1.GetString(text));
        if (!hasRun && !StandsApart(text))
        {
            return null;
        }

        if (pairs.Distinct().Count() >= LeastKoreanLetters && pairs.TrueForAll(pair => pair is (>= 0xA1 and <= 0xC8, >= 0xA1)))
        {
            return Get(Korean);
        }

        if (AreMostly(pairs, pair => pair is ((>= 0xA1 and <= 0xA3) or (>= 0xB0 and <= 0xD7), >= 0xA1)))
        {
            return Get(Gbk);
        }

        if (hasRun && AreMostly(pairs, pair => pair is (>= 0x81 and <= 0x98, >= 0x40)))
        {
            return Get(ShiftJis);
        }

        if (hasRun && AreMostly(pairs, pair => pair is (>= 0xA1 and <= 0xC6, >= 0x40)))
        {
            return Get(Big5);
        }

        // Russian's commonest letters are its vowels, which Greek and Hebrew text does not have in those places.
        var vowels = high.Count(one => (one | 0x20) is 0xE0 or 0xE5 or 0xE8 or 0xEE or 0xF3 or 0xFB or 0xFF);
        return hasRun && AreMostly(high, one => one >= 0xC0) && vowels * 3 >= high.Count ? Get(Cyrillic) : null;
    }

    /// <summary>Whether text that was read as Western has a run of letters beyond ASCII, which shows another script.</summary>
    public static bool IsForeign(string text)
    {
        var run = 0;
        foreach (var character in text)
        {
            run = char.IsAscii(character) ? 0 : run + 1;
            if (run >= ForeignRun && text.AsSpan().ContainsAnyInRange('\u0080', '\u00FF'))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether no byte beyond ASCII touches an ASCII letter, as one Chinese letter behind a number does not.</summary>
    private static bool StandsApart(ReadOnlySpan<byte> text)
    {
        for (var at = 1; at < text.Length; at++)
        {
            if (Math.Max(text[at - 1], text[at]) >= 0x80 && char.IsAsciiLetter((char)Math.Min(text[at - 1], text[at])))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Each byte beyond ASCII with the one that follows it, as the East Asian code pages read them.</summary>
    private static List<(byte Lead, byte Trail)> PairsIn(ReadOnlySpan<byte> text)
    {
        var pairs = new List<(byte, byte)>();
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] >= 0x80)
            {
                pairs.Add((text[at], at + 1 < text.Length ? text[at + 1] : default));
                at++;
            }
        }

        return pairs;
    }

    private static bool AreMostly<T>(List<T> items, Func<T, bool> fits) =>
        items.Count > 0 && items.Count(fits) >= items.Count * CommonShare;
}
