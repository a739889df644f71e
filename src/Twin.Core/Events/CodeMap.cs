using System.Globalization;

namespace Twin.Core.Events;

/// <summary>
/// Gives a maker's codes their categories. Case and spaces do not count. A whole code comes before a pattern, and a narrow pattern
/// before a wide one.
/// </summary>
internal sealed class CodeMap
{
    private readonly Dictionary<string, EventCategory> known = [];
    private readonly List<(long Least, long Most, EventCategory Category)> ranges = [];
    private readonly List<(string Start, EventCategory Category)> prefixes = [];

    /// <param name="codes">By the name of a category: codes, ranges such as 5000..5999, and beginnings such as 41:*.</param>
    public CodeMap(IReadOnlyDictionary<string, IReadOnlyList<string>> codes)
    {
        foreach (var (name, patterns) in codes.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            foreach (var pattern in patterns)
            {
                Add(Plain(pattern), EventCategories.Named(name) ?? EventCategory.None);
            }
        }

        ranges = [.. ranges.OrderBy(range => range.Most - range.Least)];
        prefixes = [.. prefixes.OrderByDescending(prefix => prefix.Start.Length)];
    }

    public static string Plain(string code) => code.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant();

    /// <summary>The configured category, which comes before the event's own, but not before an operator's.</summary>
    public EventCategory CategoryOf(TurbineEvent happened)
    {
        if (happened.IsOperators || known.Count + ranges.Count + prefixes.Count == 0)
        {
            return happened.Category;
        }

        return Find(Plain(happened.Label)) is not EventCategory.None and var mapped ? mapped : happened.Category;
    }

    private static long? Number(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    private void Add(string pattern, EventCategory category)
    {
        if (pattern.Split("..") is [var first, var last] && Number(first) is { } least && Number(last) is { } most)
        {
            ranges.Add((least, most, category));
        }
        else if (pattern.EndsWith('*'))
        {
            prefixes.Add((pattern[..^1], category));
        }
        else
        {
            known[pattern] = category;
        }
    }

    private EventCategory Find(string code)
    {
        if (known.TryGetValue(code, out var category))
        {
            return category;
        }

        var number = Number(code);
        category = ranges.Find(range => number >= range.Least && number <= range.Most).Category;
        return category != EventCategory.None
            ? category
            : prefixes.Find(prefix => code.StartsWith(prefix.Start, StringComparison.Ordinal)).Category;
    }
}
