using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using Twin.Core.Telemetry;

namespace Twin.Scada;

/// <summary>
/// Where the farm and the turbine stand in an MQTT topic. A placeholder may share its level with fixed text, and a
/// level of + matches anything.
/// </summary>
internal sealed partial class TopicTemplate
{
    public const string Default = "wind/{farm}/{turbine}/telemetry";

    private const string FarmSlot = "{farm}";
    private const string TurbineSlot = "{turbine}";

    /// <summary>What is published in a level where the template takes anything.</summary>
    private const string AnyLevelText = "twin";

    private readonly string text;
    private readonly Level[] levels;

    private TopicTemplate(string text, Level[] levels)
    {
        this.text = text;
        this.levels = levels;
        Filter = Join(level => level.Slot == Slot.None ? level.Before : "+");
    }

    private enum Slot
    {
        None,
        Any,
        Farm,
        Turbine,
    }

    /// <summary>The subscription that covers every turbine.</summary>
    public string Filter { get; }

    public bool HasFarm => levels.Any(level => level.Slot == Slot.Farm);

    public static bool TryParse(string text, [NotNullWhen(true)] out TopicTemplate? template, [NotNullWhen(false)] out string? problem)
    {
        var levels = text.Split('/').Select(Level.Parse).ToArray();
        var fixedText = string.Concat(levels.Select(level => level.Before + level.After));
        problem = null;
        if (fixedText.AsSpan().ContainsAny('{', '}'))
        {
            problem = $"The only placeholders are {FarmSlot} and {TurbineSlot}, and a level holds at most one.";
        }
        else if (levels.Count(level => level.Slot == Slot.Turbine) != 1 || levels.Count(level => level.Slot == Slot.Farm) > 1)
        {
            problem = $"A topic needs {TurbineSlot} once and {FarmSlot} at most once, as in {Default}.";
        }
        else if (fixedText.AsSpan().ContainsAny('+', '#') || fixedText.Any(char.IsControl))
        {
            problem = "A topic cannot hold # or a control character, and + only as a whole level.";
        }

        template = problem is null ? new TopicTemplate(text, levels) : null;
        return template is not null;
    }

    /// <summary>The subscription that covers one farm's turbines.</summary>
    public string FilterFor(string farm) => Join(level => level.Slot switch
    {
        Slot.None => level.Before,
        Slot.Farm => level.With(farm),
        _ => "+",
    });

    public string Format(TurbineId id) => Join(level => level.Slot switch
    {
        Slot.None => level.Before,
        Slot.Farm => level.With(id.Farm),
        Slot.Turbine => level.With(id.Turbine),
        _ => AnyLevelText,
    });

    public bool TryMatch(string topic, out TurbineId id, [NotNullWhen(false)] out string? problem)
    {
        id = default;
        var (farm, turbine, index) = (TurbineId.DefaultFarm, "", 0);
        var fits = topic.AsSpan().Count('/') == levels.Length - 1;
        foreach (var range in topic.AsSpan().Split('/'))
        {
            if (!fits || !levels[index].TryMatch(topic.AsSpan(range), out var name))
            {
                problem = $"the topic {SafeText.Quote(topic)} does not fit {text}";
                return false;
            }

            var slot = levels[index++].Slot;
            farm = slot == Slot.Farm ? Decode(name) : farm;
            turbine = slot == Slot.Turbine ? Decode(name) : turbine;
        }

        problem = Names.Problem(new TurbineId(farm, turbine));
        id = problem is null ? new TurbineId(farm, turbine) : default;
        return problem is null;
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
        public static Level Parse(string text)
        {
            if (text.Split(FarmSlot, 2) is [var beforeFarm, var afterFarm])
            {
                return new(Slot.Farm, beforeFarm, afterFarm);
            }

            if (text.Split(TurbineSlot, 2) is [var before, var after])
            {
                return new(Slot.Turbine, before, after);
            }

            return text == "+" ? new(Slot.Any, "", "") : new(Slot.None, text, "");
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
