using System.Text.RegularExpressions;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Scada.Sparkplug;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Survey;

/// <summary>The settings of a source, as far as they can be told from topics that look alike.</summary>
internal sealed partial record SourceGuess(string Topic, string? Names, bool TimeOfArrival)
{
    // Keys that tell devices apart on one topic, where nothing plainly names the turbine.
    private static readonly string[] DeviceKeys = ["tags.name", "DataSetWriterId", "EndpointUrl", "tags.slave_id"];

    /// <summary>The key that names the turbine, for the map.</summary>
    public string? TurbineKey { get; init; }

    public Dictionary<string, string>? Map => TurbineKey is null ? null : new() { ["turbine"] = TurbineKey };

    /// <summary>The likeliest first.</summary>
    /// <param name="topics">All of one form. Unless a signal's name may span levels, all have as many.</param>
    /// <param name="root">Recognises names with no settings.</param>
    public static IEnumerable<SourceGuess> For(IReadOnlyList<TopicProbe> topics, PayloadKey root)
    {
        if (topics[0].Form == SparkplugForm.Name)
        {
            yield return new SourceGuess($"{SparkplugPayload.Namespace}/#", NamesIn(topics, root, "/"), TimeOfArrival: false);
            yield break;
        }

        var lacksTime = topics.Any(topic => topic.LacksTime);
        var oneSignal = topics.Any(topic => topic.IsOneSignal);
        if (oneSignal && topics[0].TurbineLevel >= 0)
        {
            var above = CommonLevels(topics, topics[0].TurbineLevel + 1);
            PlaceTurbine(above, topics[0].Levels[..above.Length]);
            yield return new SourceGuess(string.Join('/', above.Append("{signal}")), null, lacksTime);
        }

        if (topics.Any(topic => topic.Levels.Length != topics[0].Levels.Length))
        {
            yield break;
        }

        var namesTurbine = topics.Any(topic => topic.NamesTurbine);
        var names = namesTurbine ? null : NamesIn(topics, root, ".", "/", ":", "./:_");
        var levels = CommonLevels(topics, topics[0].Levels.Length);
        levels[^1] = oneSignal ? "{signal}" : levels[^1];
        var plain = new SourceGuess(string.Join('/', levels), names, lacksTime);
        if (names is not null || namesTurbine)
        {
            yield return plain;
            yield break;
        }

        PlaceTurbine(levels, topics[0].Levels[..(oneSignal ? ^1 : ^0)]);
        yield return plain with
        {
            Topic = string.Join('/', levels),
        };
        foreach (var key in DeviceKeys)
        {
            yield return plain with
            {
                TurbineKey = key,
            };
        }
    }

    private static string[] CommonLevels(IReadOnlyList<TopicProbe> topics, int count) =>
        [
            .. topics[0]
                .Levels.Take(count)
                .Select(
                    (level, index) =>
                        topics.All(topic => topic.Levels[index] == level) && !level.AsSpan().ContainsAny('{', '}') ? level : "+"
                ),
        ];

    // The last level that reads as a turbine's name, else the last that varies, else the last with a number, else the last.
    private static void PlaceTurbine(string[] levels, string[] example)
    {
        int[] choices =
        [
            Array.FindLastIndex(example, ColumnName.IsTurbineLabel),
            Array.LastIndexOf(levels[..example.Length], "+"),
            Array.FindLastIndex(example, level => level.Any(char.IsAsciiDigit) && !Version().IsMatch(level)),
            example.Length - 1,
        ];
        var turbine = choices.FirstOrDefault(index => index >= 0, -1);
        if (turbine < 0)
        {
            return;
        }

        levels[turbine] = "{turbine}";

        // The first level is what keeps the subscription narrow, unless it varies itself. A single letter that never varies is a
        // protocol's word.
        if ((turbine > 1 && levels[turbine - 1].Length > 1) || (turbine > 0 && levels[turbine - 1] == "+"))
        {
            levels[turbine - 1] = "{farm}";
        }
    }

    // The commonest way in which the names of wind and power begin with something more.
    private static string? NamesIn(IReadOnlyList<TopicProbe> topics, PayloadKey root, params string[] separators)
    {
        var templates = topics
            .SelectMany(topic => topic.Tags)
            .Distinct()
            .Select(tag => separators.Select(separator => TemplateOf(tag, separator, root)).FirstOrDefault(found => found is not null));
        return templates
            .OfType<string>()
            .CountBy(template => template)
            .OrderByDescending(template => template.Value)
            .Select(template => template.Key)
            .FirstOrDefault();
    }

    private static string? TemplateOf(string tag, string separators, PayloadKey root)
    {
        bool IsWindOrPower(string name) =>
            root.Child(name).Meaning is { Tag.Length: 0 } meaning && (Signal)meaning.Role is Signal.WindSpeedMs or Signal.PowerKw;

        root.BeginPayload();
        var parts = tag.Split(separators.ToCharArray());
        int StartOf(int part) => parts.Take(part).Sum(text => text.Length + 1);
        var signal = Enumerable.Range(0, parts.Length).FirstOrDefault(first => IsWindOrPower(tag[StartOf(first)..]), -1);
        var before = parts[..Math.Max(0, signal)];
        var numbered = Array.FindLastIndex(before, ColumnName.IsTurbineLabel) is >= 0 and var label
            ? label
            : Array.FindLastIndex(before, part => part.Any(char.IsAsciiDigit));

        // Sparkplug's device is the turbine, unless a folder plainly is.
        var mustBeNumbered = separators.AsSpan().ContainsAny('/', '_');
        if (signal <= 0 || (numbered < 0 && mustBeNumbered))
        {
            return null;
        }

        // In WTG_01, the first part is no farm.
        var turbine = numbered >= 0 ? numbered : signal - 1;
        var prefix =
            turbine > 0 && parts[turbine].All(char.IsAsciiDigit) && ColumnName.IsTurbineLabel(parts[turbine - 1] + parts[turbine])
                ? turbine - 1
                : -1;
        var farm = (prefix >= 0 ? prefix : turbine) - 1;
        string SlotOf(int part) =>
            part == turbine ? "{turbine}"
            : part == farm ? "{farm}"
            : part == prefix ? parts[part]
            : "*";
        return string.Concat(Enumerable.Range(0, signal).Select(part => SlotOf(part) + tag[StartOf(part + 1) - 1])) + "{signal}";
    }

    [GeneratedRegex("^v[0-9.]+$", RegexOptions.IgnoreCase)]
    private static partial Regex Version();
}
