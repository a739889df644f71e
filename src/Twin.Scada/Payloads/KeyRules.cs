using Twin.Core.Telemetry;
using Twin.Scada.Options;
using Twin.Scada.Topics;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Payloads;

/// <summary>Says what the keys and tags of one source mean: by its map, and otherwise by the rules and guards for columns.</summary>
/// <param name="isNamed">
/// False for the default source. In any other, a signal that the map names is taken from no other key but its canonical one.
/// </param>
internal sealed class KeyRules(List<MapEntry> map, NameTemplate? names, JsonPaths paths, bool isNamed)
{
    private const int NestedCost = 10;

    // These name a turbine in a file's header, and in a message as likely the message or a tag.
    private static readonly HashSet<string> NoTurbineKeys = new(
        ["id", "name", "title", "system", "instance", "unit"],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly Dictionary<string, (Meaning? Mapped, IReadOnlyList<Meaning> Found)> known = [];
    private readonly List<string> mappedLetters = map.ConvertAll(entry => new NameText(entry.Column).Letters);
    private readonly Dictionary<string, ChannelMeaning?> knownChannels = [];
    private int remembered;
    private int newInPayload;

    /// <summary>The signals, time, farm and turbine whose entry in the map has matched a key.</summary>
    public HashSet<Role> Matched { get; } = [];

    /// <summary>The map's entries for component temperatures.</summary>
    public List<MapEntry> ChannelMap { get; init; } = [];

    public bool IsNamed => isNamed;

    /// <summary>Names are told from look-alikes by a search that is too slow for thousands of new ones in a message.</summary>
    public bool OverBudget => newInPayload > Limits.NewNamesPerMessage;

    /// <summary>Returns whether all keys must be forgotten, because a sender keeps inventing them.</summary>
    public bool BeginPayload()
    {
        newInPayload = 0;
        if (remembered < Limits.SourceTags)
        {
            return false;
        }

        remembered = 0;
        known.Clear();
        knownChannels.Clear();
        return true;
    }

    public bool MayRemember() => !OverBudget && remembered++ < Limits.SourceTags;

    public KeyKind KindOf(string path, string leaf)
    {
        if (Is(paths.Name, path))
        {
            return KeyKind.TagName;
        }

        var usual = KeyKinds.Of(leaf);
        if (IsValuePath(path))
        {
            return KeyKind.Value;
        }

        if (Is(paths.Quality, path))
        {
            return KeyKind.Quality;
        }

        var overruled =
            (usual is >= KeyKind.TagName and <= KeyKind.NodeId && paths.Name is not null)
            || (usual == KeyKind.Value && paths.Value is not null)
            || (usual.IsQuality() && paths.Quality is not null);
        return overruled ? KeyKind.None : usual;
    }

    public bool IsValuePath(string path) => Is(paths.Value, path);

    public bool IsNamePath(string path) => Is(paths.Name, path);

    public bool LeadsToMapped(string path) =>
        map.Count > 0
        && new NameText(path).Letters is { Length: > 0 } letters
        && mappedLetters.Exists(mapped =>
            mapped.Length > letters.Length
            && mapped.StartsWith(letters, StringComparison.Ordinal)
            && char.IsAsciiDigit(mapped[letters.Length])
        );

    /// <param name="isOuter">Only such a key can name the turbine or the farm.</param>
    public (Meaning? Meaning, NameParts Parts) Read(string path, string tag, bool isOuter)
    {
        if (IsNamePath(path) || IsValuePath(path) || Is(paths.Quality, path))
        {
            return default;
        }

        if (names?.Match(tag) is { Signal: { } signal } parts)
        {
            // The whole name is looked up only in the map, since the search would be made anew for every turbine.
            return (MappedExactly(path) ?? MappedExactly(tag) ?? Look(signal).Mapped ?? SignalOf(signal, nested: false), parts);
        }

        var meaning = Look(path).Mapped
            ?? Look(tag).Mapped
            ?? TimeOf(path)
            ?? (PayloadKey.IsNodeId(path) ? null : SignalOf(path, nested: path != tag || !isOuter))
            ?? SignalOf(tag, nested: true);
        return (meaning ?? (isOuter ? OwnerOf(tag) : null), default);
    }

    /// <summary>The component temperature that a key holds, or null. Only the map makes one of a key that has another meaning.</summary>
    /// <param name="name">The key's tag without its farm and turbine.</param>
    public ChannelMeaning? ChannelOf(string path, string name, Meaning? other)
    {
        if (other?.Cost == Meaning.MappedCost || IsNamePath(path) || IsValuePath(path))
        {
            return null;
        }

        if (ChannelMap.Find(entry => !entry.IsOff && entry.IndexIn([name, path]) >= 0) is { } mapped)
        {
            return mapped.ChannelIn(name);
        }

        // "transformer.temperature_c" only looks like the air's.
        if (other is not null && (other.Role != Signal.TemperatureC.AsRole() || other.Tag.Length == 0))
        {
            return null;
        }

        if (!knownChannels.TryGetValue(name, out var meaning) && !OverBudget)
        {
            var leaf = LeafOf(name);
            knownChannels[name] = meaning = ChannelName.Read(name) ?? (ChannelName.OfKey(leaf) is null ? null : ChannelName.Read(leaf));
        }

        var overruled = ChannelMap.Exists(entry =>
            entry.Channel == meaning?.Channel && (entry.IsOff || (isNamed && meaning!.Cost != Meaning.CanonicalCost))
        );
        return overruled ? null : meaning;
    }

    private static string LeafOf(string name) => name[(name.LastIndexOfAny(['.', '/']) + 1)..];

    private static bool Is(string? configured, string path) => path.Equals(configured, StringComparison.OrdinalIgnoreCase);

    private (Meaning? Mapped, IReadOnlyList<Meaning> Found) Look(string name)
    {
        if (known.TryGetValue(name, out var found))
        {
            return found;
        }

        newInPayload++;
        if (OverBudget)
        {
            return (MappedExactly(name), Roles.MapKeys.Contains(name) ? ColumnName.Read(name) : []);
        }

        return known[name] = (Mapped(name), ColumnName.Read(name));
    }

    private Meaning? MappedExactly(string name) =>
        map.Exists(entry => entry.Column.StartsWith(name, StringComparison.OrdinalIgnoreCase)) ? Mapped(name) : null;

    private Meaning? Mapped(string name)
    {
        foreach (var entry in map)
        {
            if (entry.IndexIn([name]) == 0)
            {
                Matched.Add(entry.Role);
                return new Meaning(entry.Role, Meaning.MappedCost, entry.Unit ?? Unit.Ending(name, entry.Role), "", Vague: false);
            }

            if (
                entry.Role == Role.Time
                && entry.Column.Split('+', StringSplitOptions.TrimEntries) is [_, _] parts
                && Array.IndexOf(parts, name) is >= 0 and var part
            )
            {
                Matched.Add(entry.Role);
                return new Meaning(part == 0 ? Role.Date : Role.Time, Meaning.MappedCost, null, "", Vague: false);
            }
        }

        return null;
    }

    // A bare "t" beside signals is the time.
    private Meaning? TimeOf(string path)
    {
        var meanings = Look(path).Found;
        var meaning = meanings.FirstOrDefault(one => one.Role == Role.Time) ?? (meanings is [{ Role: Role.Date } date, ..] ? date : null);
        return meaning is not null && !IsOff(meaning.Role)
            ? meaning with
            {
                Cost = meaning.Cost + (path.Contains('.', StringComparison.Ordinal) ? NestedCost : 0),
            }
            : null;
    }

    private Meaning? SignalOf(string name, bool nested)
    {
        if (Look(name).Found is not [var meaning, ..] || !meaning.Role.IsSignal() || IsOff(meaning.Role))
        {
            return null;
        }

        // Below an unknown key, only a canonical name or a numbered sensor is safe: "pump.power" is not the turbine's.
        var leaf = LeafOf(name);
        var canonical = Roles.MapKeys.Contains(leaf);
        var trusted = meaning.Tag.Length == 0 || (!meaning.Vague && meaning.Tag.All(char.IsAsciiDigit)) || canonical;
        var unsure = meaning.Vague && meaning.Role == Signal.WindSpeedMs.AsRole() && leaf.Length == 1;
        var overruled = isNamed && !canonical && map.Exists(entry => entry.Role == meaning.Role);
        return trusted && !unsure && !overruled ? meaning with { Cost = meaning.Cost + (nested ? NestedCost : 0) } : null;
    }

    private Meaning? OwnerOf(string key)
    {
        if (key.Equals("DataSetWriterName", StringComparison.OrdinalIgnoreCase) && !IsOff(Role.Turbine))
        {
            return new Meaning(Role.Turbine, NestedCost, null, "", Vague: false);
        }

        return Look(key).Found is [{ Role: Role.Turbine or Role.Farm } meaning, ..] && !NoTurbineKeys.Contains(key) && !IsOff(meaning.Role)
            ? meaning
            : null;
    }

    private bool IsOff(Role role) => map.Exists(entry => entry.Role == role && entry.IsOff);
}
