using System.Text;
using Twin.Core.Telemetry;
using Twin.Scada.Columns;

namespace Twin.Scada.Payloads;

/// <summary>A key of a payload with what it means, and the keys seen below it. Each name is worked out only once.</summary>
internal sealed class PayloadKey
{
    /// <summary>Keys that are remembered in all. A sender that keeps inventing keys must not fill the memory.</summary>
    private const int MostRemembered = 20_000;

    /// <summary>Keys are told from look-alikes by a search that is slow for thousands of new ones in a message.</summary>
    private const int MostNewPerPayload = 2000;

    private const int MappedCost = -2;
    private const int MaxKeyBytes = 256;
    private const int NestedCost = 10;

    private readonly Dictionary<string, PayloadKey> children = [];
    private readonly Shared shared;
    private readonly byte[] utf8;

    /// <summary>The key that came after this one last time, which saves the look-up as senders keep their order.</summary>
    private PayloadKey? successor;

    public PayloadKey(List<MapEntry> map)
    {
        shared = new Shared(map);
        utf8 = [];
        Path = "";
    }

    private PayloadKey(PayloadKey parent, string name, bool recognise)
    {
        shared = parent.shared;
        utf8 = Encoding.UTF8.GetBytes(name);
        Parent = parent;
        Path = parent.Parent is null ? name : $"{parent.Path}.{name}";
        IsStampMarker = Path == "stamp";
        Meaning = Mapped() ?? (recognise ? Recognised() : null);
    }

    public string Path { get; }

    /// <summary>Null for a key that is not known.</summary>
    public Meaning? Meaning { get; }

    public bool IsStampMarker { get; }

    private PayloadKey? Parent { get; }

    /// <summary>Call on the root before each payload.</summary>
    public void BeginPayload()
    {
        shared.NewInPayload = 0;
        if (shared.Remembered > MostRemembered)
        {
            children.Clear();
            successor = null;
            shared.Remembered = 0;
        }
    }

    /// <summary>The key of this name below this one.</summary>
    /// <param name="name">Unescaped UTF-8.</param>
    /// <param name="previous">The key before it in the sample, or the root for the first.</param>
    public PayloadKey Child(ReadOnlySpan<byte> name, PayloadKey previous)
    {
        name = name[..Math.Min(name.Length, MaxKeyBytes)];
        if (previous.successor is { } expected && expected.Parent == this && name.SequenceEqual(expected.utf8))
        {
            return expected;
        }

        Span<char> text = stackalloc char[MaxKeyBytes];
        text = text[..Encoding.UTF8.GetChars(name, text)];
        if (!children.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var child))
        {
            var withinBudget = ++shared.NewInPayload <= MostNewPerPayload;
            child = new PayloadKey(this, text.ToString(), withinBudget || Roles.MapKeys.Contains(text.ToString()));
            if (!withinBudget)
            {
                return child;
            }

            shared.Remembered++;
            children[text.ToString()] = child;
        }

        return previous.successor = child;
    }

    private Meaning? Mapped()
    {
        foreach (var entry in shared.Map)
        {
            if (entry.IndexIn([Path]) == 0)
            {
                return new Meaning(entry.Role, MappedCost, entry.Unit ?? Unit.Ending(Path, entry.Role), "", Vague: false);
            }

            if (entry.Role == Role.Time && entry.Column.Split('+', StringSplitOptions.TrimEntries) is [_, _] parts && Array.IndexOf(parts, Path) is >= 0 and var part)
            {
                return new Meaning(part == 0 ? Role.Date : Role.Time, MappedCost, null, "", Vague: false);
            }
        }

        return null;
    }

    private Meaning? Recognised()
    {
        var meanings = ColumnName.Read(Path);

        // A bare "t" beside signals is the time.
        var meaning = meanings.FirstOrDefault(one => one.Role == Role.Time) ?? (meanings.Count > 0 ? meanings[0] : null);
        if (meaning is null || !(meaning.Role.IsSignal() || meaning.Role is Role.Time or Role.Date))
        {
            return null;
        }

        // Below an unknown key, only a canonical name or a numbered sensor is safe: "pump.power" is not the turbine's.
        var leaf = Encoding.UTF8.GetString(utf8);
        var trusted = meaning.Tag.Length == 0 || (!meaning.Vague && meaning.Tag.All(char.IsAsciiDigit)) || Roles.MapKeys.Contains(leaf);
        var off = shared.Map.Any(entry => entry.Role == meaning.Role && entry.IsOff);
        var unsure = meaning.Vague && meaning.Role == Signal.WindSpeedMs.AsRole() && leaf.Length == 1;
        return trusted && !off && !unsure ? meaning with { Cost = meaning.Cost + (leaf == Path ? 0 : NestedCost) } : null;
    }

    private sealed class Shared(List<MapEntry> map)
    {
        public List<MapEntry> Map { get; } = map;

        public int Remembered { get; set; }

        public int NewInPayload { get; set; }
    }
}
