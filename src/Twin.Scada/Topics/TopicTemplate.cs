using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using Twin.Core.Telemetry;

namespace Twin.Scada.Topics;

/// <summary>What a topic or a tag's name says. Each is null where it says nothing.</summary>
internal readonly record struct NameParts(string? Farm, string? Turbine, string? Signal);

/// <summary>
/// Where the farm and the turbine stand in an MQTT topic. A placeholder may share its level with fixed text, and a
/// level of + matches anything. A source's topic may also end in #, and may hold {signal}, which as the last level takes the rest.
/// </summary>
internal sealed partial class TopicTemplate
{
    public const string Default = "wind/{farm}/{turbine}/telemetry";

    private const string FarmSlot = "{farm}";
    private const string TurbineSlot = "{turbine}";
    private const string SignalSlot = "{signal}";

    /// <summary>What is published in a level where the template takes anything.</summary>
    private const string AnyLevelText = "twin";

    private readonly string text;
    private readonly Level[] levels;

    private TopicTemplate(string text, Level[] levels)
    {
        this.text = text;
        this.levels = levels;
        Filter = Join(level => level.Filter);
    }

    private enum Slot
    {
        None,
        Any,
        Farm,
        Turbine,
        Signal,
        Rest,
    }

    /// <summary>The subscription that covers every turbine.</summary>
    public string Filter { get; }

    public bool HasFarm => levels.Any(level => level.Slot == Slot.Farm);

    public static bool TryParse(string text, [NotNullWhen(true)] out TopicTemplate? template, [NotNullWhen(false)] out string? problem)
    {
        var levels = text.Split('/').Select(Level.Parse).ToArray();
        var fixedText = string.Concat(levels.Select(level => level.Before + level.After));
        problem = null;
        if (fixedText.AsSpan().ContainsAny('{', '}') || levels.Any(level => level.Slot == Slot.Signal))
        {
            problem = $"The only placeholders are {FarmSlot} and {TurbineSlot}, and a level holds at most one.";
        }
        else if (levels.Count(level => level.Slot == Slot.Turbine) != 1 || levels.Count(level => level.Slot == Slot.Farm) > 1)
        {
            problem = $"A topic needs {TurbineSlot} once and {FarmSlot} at most once, as in {Default}.";
        }
        else if (fixedText.AsSpan().ContainsAny('+', '#') || fixedText.Any(char.IsControl) || levels.Any(level => level.Slot == Slot.Rest))
        {
            problem = "A topic cannot hold # or a control character, and + only as a whole level.";
        }

        template = problem is null ? new TopicTemplate(text, levels) : null;
        return template is not null;
    }

    /// <summary>A source's topic, which need not name the turbine.</summary>
    public static bool TryParseFilter(
        string text,
        [NotNullWhen(true)] out TopicTemplate? template,
        [NotNullWhen(false)] out string? problem
    )
    {
        var levels = text.Split('/').Select(Level.Parse).ToArray();
        levels[^1] = levels[^1] with { TakesRest = levels[^1] is { Slot: Slot.Rest } or { Slot: Slot.Signal, Before: "", After: "" } };
        var fixedText = string.Concat(levels.Select(level => level.Before + level.After));
        problem = null;
        if (
            fixedText.AsSpan().ContainsAny('{', '}')
            || levels
                .Where(level => level.Slot is Slot.Farm or Slot.Turbine or Slot.Signal)
                .CountBy(level => level.Slot)
                .Any(slot => slot.Value > 1)
        )
        {
            problem =
                $"The only placeholders are {FarmSlot}, {TurbineSlot} and {SignalSlot}. "
                + "Each may stand once, and a level holds at most one.";
        }
        else if (
            text.Length == 0
            || fixedText.AsSpan().ContainsAny('+', '#')
            || fixedText.Any(char.IsControl)
            || levels.Any(level => level is { Slot: Slot.Rest, TakesRest: false })
        )
        {
            problem = "A topic cannot be empty or hold a control character. It may hold + as a whole level, and # as the last.";
        }

        template = problem is null ? new TopicTemplate(text, levels) : null;
        return template is not null;
    }

    /// <summary>Whether every topic of the other subscription is one of the first.</summary>
    public static bool Covers(string filter, string other)
    {
        var (mine, theirs) = (filter.Split('/'), other.Split('/'));
        for (var i = 0; i < mine.Length; i++)
        {
            if (mine[i] == "#")
            {
                return true;
            }

            if (i == theirs.Length || theirs[i] == "#" || (mine[i] != "+" && mine[i] != theirs[i]))
            {
                return false;
            }
        }

        return mine.Length == theirs.Length;
    }

    /// <summary>The subscriptions that cover these farms' turbines, or all turbines where no farm is given.</summary>
    public IEnumerable<string> FiltersFor(IReadOnlyList<string> farms) =>
        farms.Count == 0 ? [Filter] : farms.Select(farm => Join(level => level.Slot == Slot.Farm ? level.With(farm) : level.Filter));

    /// <summary>
    /// Where the turbines of this topic send their events: to "event" in place of its last level, or below that level if it is no fixed
    /// word.
    /// </summary>
    public TopicTemplate ForEvents()
    {
        const string word = "event";
        var kept = levels[^1] is { Slot: Slot.None, Before: not word } ? levels.Length - 1 : levels.Length;
        return new TopicTemplate(string.Join('/', [.. text.Split('/')[..kept], word]), [.. levels[..kept], Level.Parse(word)]);
    }

    public string Format(TurbineId id) =>
        Join(level =>
            level.Slot switch
            {
                Slot.None => level.Before,
                Slot.Farm => level.With(id.Farm),
                Slot.Turbine => level.With(id.Turbine),
                _ => AnyLevelText,
            }
        );

    /// <summary>Null where the topic does not fit.</summary>
    public NameParts? Match(string topic)
    {
        var parts = default(NameParts);
        var start = 0;
        foreach (var level in levels)
        {
            // As in a subscription, "a/#" also matches "a".
            if (start > topic.Length)
            {
                return level.Slot == Slot.Rest ? parts : null;
            }

            var end = level.TakesRest ? -1 : topic.IndexOf('/', start);
            var levelText = topic.AsSpan(start..(end < 0 ? topic.Length : end));
            start += levelText.Length + 1;
            if (!level.TryMatch(levelText, out var name))
            {
                return null;
            }

            parts = level.Slot switch
            {
                Slot.Farm => parts with { Farm = Decode(name) },
                Slot.Turbine => parts with { Turbine = Decode(name) },
                Slot.Signal => parts with { Signal = Decode(name) },
                _ => parts,
            };
        }

        return start > topic.Length ? parts : null;
    }

    public override string ToString() => text;

    private static string Decode(ReadOnlySpan<char> name) =>
        name.Contains('%') ? Escape().Replace(name.ToString(), match => Uri.UnescapeDataString(match.Value)) : name.ToString();

    // Only the escapes that Format writes are read, so a name such as "100%" or "a%20b" arrives as it was sent.
    [GeneratedRegex("%(2[345BFbf])")]
    private static partial Regex Escape();

    // Wildcards skip topics that begin with $, so a leading one is escaped too.
    [GeneratedRegex(@"[/+#]|^\$|%(?=2[345BFbf])")]
    private static partial Regex NeedsEscape();

    private string Join(Func<Level, string> write) => string.Join('/', levels.Select(write));

    private sealed record Level(Slot Slot, string Before, string After)
    {
        /// <summary>Whether it matches this level and all below.</summary>
        public bool TakesRest { get; init; }

        public string Filter =>
            Slot == Slot.None ? Before
            : TakesRest ? "#"
            : "+";

        public static Level Parse(string text)
        {
            if (text.Split(SignalSlot, 2) is [var beforeSignal, var afterSignal])
            {
                return new(Slot.Signal, beforeSignal, afterSignal);
            }

            if (text.Split(FarmSlot, 2) is [var beforeFarm, var afterFarm])
            {
                return new(Slot.Farm, beforeFarm, afterFarm);
            }

            if (text.Split(TurbineSlot, 2) is [var before, var after])
            {
                return new(Slot.Turbine, before, after);
            }

            return text switch
            {
                "+" => new(Slot.Any, "", ""),
                "#" => new(Slot.Rest, "", ""),
                _ => new(Slot.None, text, ""),
            };
        }

        public string With(string name) => Before + NeedsEscape().Replace(name, match => $"%{(int)match.Value[0]:X2}") + After;

        public bool TryMatch(ReadOnlySpan<char> text, out ReadOnlySpan<char> name)
        {
            var fits = text.Length >= Before.Length + After.Length && text.StartsWith(Before) && text.EndsWith(After);
            name = fits ? text[Before.Length..^After.Length] : default;
            return fits && (Slot != Slot.None || name.IsEmpty);
        }
    }
}
