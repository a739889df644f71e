using Twin.Core.Telemetry;
using Twin.Scada.Options;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Tags;

/// <summary>
/// Splits a table's tags, such as "North/WT01/Grid.Power", into a turbine and the name of a signal. What stands before a
/// power is a turbine if it is a label such as WT01, has a wind too, or lies neither within another turbine nor around one.
/// </summary>
internal sealed class TagNames
{
    private readonly Dictionary<string, Evidence> ofSignalName = [];
    private readonly List<MapEntry> map;

    /// <summary>From the path that begins a turbine's tags to its name. The empty path is that of tags that name none.</summary>
    private readonly Dictionary<string, string> turbines;

    /// <param name="tags">Every tag of the table.</param>
    /// <param name="map">Its entries name signals without their turbine.</param>
    public TagNames(IReadOnlyCollection<string> tags, List<MapEntry> map)
    {
        this.map = map;
        var owners = new Dictionary<string, Evidence>();
        foreach (var tag in tags)
        {
            var (path, evidence) = OwnerOf(tag);
            if (evidence != Evidence.None)
            {
                owners[path] = owners.GetValueOrDefault(path) | evidence;
            }
        }

        var paths = owners.Count > 0 ? TurbinesAmong(owners) : [.. tags.Select(OwnerOfChannel).OfType<string>().Distinct()];
        var namesakes = paths.CountBy(LastPart).ToDictionary();
        turbines = paths.ToDictionary(path => path, path => namesakes[LastPart(path)] == 1 ? LastPart(path) : path);
    }

    [Flags]
    private enum Evidence
    {
        None = 0,
        Wind = 1,
        Power = 2,
        Nacelle = 4,

        /// <summary>One of them has a name that is not vague.</summary>
        Sure = 8,
        Label = 16,
    }

    public bool NamesTurbines => turbines.Keys.Any(path => path.Length > 0);

    /// <summary>The turbine is null for a tag of the site, and empty for one of a turbine that the tags do not name.</summary>
    public (string? Turbine, string Signal) Split(string tag)
    {
        var ways = Labels.Split(tag) is { } labelled ? Cuts(tag).Prepend(labelled) : Cuts(tag);
        foreach (var (path, signal) in ways)
        {
            if (turbines.TryGetValue(path, out var name))
            {
                return (name, signal);
            }
        }

        return (NamesTurbines ? null : "", tag);
    }

    private static List<string> TurbinesAmong(Dictionary<string, Evidence> owners)
    {
        bool IsWhole(string path) => owners[path].HasFlag(Evidence.Label) || owners[path].HasFlag(Evidence.Wind | Evidence.Power);
        IEnumerable<string> Around(string path) => Cuts(path).Select(cut => cut.Path).Where(outer => outer != path);
        var needed = owners.Values.Any(evidence => evidence.HasFlag(Evidence.Power | Evidence.Sure))
            ? Evidence.Power | Evidence.Sure
            : Evidence.Sure;

        // A site may have a power and a wind of its own, and so may a part of a turbine.
        var within = owners
            .Keys.Where(IsWhole)
            .SelectMany(Around, (path, outer) => (path, outer))
            .ToLookup(pair => pair.outer, pair => pair.path);
        bool IsSite(string path) =>
            within[path].Any(inner => !IsWhole(path) || owners[inner].HasFlag(Evidence.Label)) || within[path].Count() > 1;
        var likely = owners.Keys.Where(path => (IsWhole(path) || owners[path].HasFlag(needed)) && !IsSite(path)).ToHashSet();
        return [.. likely.Where(path => !Around(path).Any(likely.Contains))];
    }

    /// <summary>Each way to cut a tag at its punctuation, with the shortest path first.</summary>
    private static IEnumerable<(string Path, string Signal)> Cuts(string tag) =>
        Enumerable
            .Range(0, Math.Min(tag.Length, ColumnName.MaxLength))
            .Where(at => at == 0 || (char.IsLetterOrDigit(tag[at]) && !char.IsLetterOrDigit(tag[at - 1])))
            .Select(at => (Labels.Trimmed(tag[..at]), tag[at..]));

    private static string LastPart(string path) =>
        path[(path.LastIndexOfAny(['.', '/', '\\', ':', '|', '=', ']']) + 1)..].Trim() is { Length: > 0 } part ? part : path;

    private static Evidence EvidenceOf(Role role) =>
        (Signal)role switch
        {
            Signal.WindSpeedMs => Evidence.Wind,
            Signal.PowerKw => Evidence.Power,
            Signal.NacellePositionDeg => Evidence.Nacelle,
            _ => Evidence.None,
        };

    // In a table with neither wind nor power, what stands before a component's temperature is a turbine.
    private string? OwnerOfChannel(string tag)
    {
        bool IsChannel(string name) =>
            ChannelName.Read(name) is not null
            || map.Exists(entry => entry is { Channel: not null, IsOff: false } && entry.IndexIn([name]) == 0);

        var ways = Labels.Split(tag) is { } labelled ? [labelled] : Cuts(tag);
        return ways.Where(way => IsChannel(way.Signal)).Select(way => way.Path).FirstOrDefault();
    }

    private (string Path, Evidence Evidence) OwnerOf(string tag)
    {
        if (Labels.Split(tag) is var (labelled, name))
        {
            // Behind a label, a sure name may have words that are not understood.
            var isMain =
                EvidenceIn(name) != Evidence.None
                || ColumnName.ReadInFile(name).Any(meaning => !meaning.Vague && EvidenceOf(meaning.Role) != Evidence.None);
            return (labelled, isMain ? EvidenceIn(name) | Evidence.Label : Evidence.None);
        }

        foreach (var (path, signal) in Cuts(tag).Where(cut => EvidenceIn(cut.Signal) != Evidence.None).Take(1))
        {
            var last = new NameText(LastPart(path));
            return (path, last.HasWord(Spellings.LookAlike) || OtherDevices.AreMentionedIn(last) ? Evidence.None : EvidenceIn(signal));
        }

        return ("", Evidence.None);
    }

    private Evidence EvidenceIn(string name)
    {
        if (!ofSignalName.TryGetValue(name, out var evidence))
        {
            var mapped = map.Where(entry => !entry.IsOff && entry.IndexIn([name]) == 0)
                .Select(entry => new Meaning(entry.Role, 0, null, "", Vague: false));
            var meaning = mapped
                .Concat(ColumnName.ReadInFile(name))
                .FirstOrDefault(one => one.Tag.Length == 0 && EvidenceOf(one.Role) != Evidence.None);
            if (meaning is not null)
            {
                evidence = EvidenceOf(meaning.Role) | (meaning.Vague ? Evidence.None : Evidence.Sure);
            }

            ofSignalName[name] = evidence;
        }

        return evidence;
    }
}
