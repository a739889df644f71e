using System.Text;
using Twin.Scada.Topics;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Payloads;

/// <summary>A key of a payload or the name of a tag, with what it means and the keys seen below it. Each is worked out only once.</summary>
internal sealed class PayloadKey
{
    /// <summary>Longer names are cut off there.</summary>
    public const int MaxKeyBytes = 256;

    private readonly KeyRules rules;
    private readonly byte[] utf8 = [];
    private Dictionary<string, PayloadKey>? children;

    /// <summary>The key that came after this one last time, which saves the look-up as senders keep their order.</summary>
    private PayloadKey? successor;

    /// <summary>The root, which stands for a whole sample or tag.</summary>
    public PayloadKey(KeyRules rules) => this.rules = rules;

    private PayloadKey(PayloadKey parent, string leaf)
    {
        rules = parent.rules;
        utf8 = Encoding.UTF8.GetBytes(leaf);
        Parent = parent;
        Path = parent.IsRoot ? leaf : $"{parent.Path}.{leaf}";
        Kind = rules.KindOf(Path, leaf);

        // In "Payload.WindSpeed.Value", the tag is WindSpeed.
        var inEnvelope = parent is { Kind: KeyKind.Envelope, Parent.IsRoot: true };
        IsOuter = parent.IsRoot || inEnvelope;
        IsTagValue = Kind == KeyKind.Value && (IsOuter || parent.IsTagValue || rules.IsValuePath(Path));
        var own = leaf[IdentifierAt(leaf)..];
        Tag =
            IsOuter ? own
            : Kind == KeyKind.Value ? parent.Tag
            : $"{parent.Tag}.{own}";
        (Meaning, Parts) = rules.Read(Path, Tag, IsOuter);

        // A share of the rating is no power, and a source knows no ratings.
        Meaning = Meaning?.Unit is { IsShareOfRating: true } ? null : Meaning;
        Name = Parts.Signal ?? Tag;
        Channel = rules.ChannelOf(Path, Name, Meaning);
        Meaning = Channel is null ? Meaning : null;
        IsSignal = Meaning?.Role.IsSignal() == true;
        StatusRank =
            Meaning is null && Channel is null && (IsOuter || Parts.Signal is not null || Tag == parent.Tag)
                ? Events.StatusEvents.RankOf(Name)
                : -1;
        IsGatewayKey = parent.IsRoot && JsonForm.IsGatewayKey(leaf);
        IsConfiguredName = rules.IsNamePath(Path);
        LeadsToMapped = rules.LeadsToMapped(Path);
    }

    /// <summary>The keys from the root to this one, joined by dots.</summary>
    public string Path { get; } = "";

    /// <summary>The path without the keys that only wrap a value, and without an OPC UA namespace.</summary>
    public string Tag { get; } = "";

    /// <summary>The tag without its farm and turbine.</summary>
    public string Name { get; } = "";

    /// <summary>What the source's <c>Names</c> find in the tag.</summary>
    public NameParts Parts { get; }

    /// <summary>Null for a key that is not known.</summary>
    public Meaning? Meaning { get; }

    /// <summary>Set in place of <see cref="Meaning"/> for a component's temperature.</summary>
    public ChannelMeaning? Channel { get; }

    /// <summary>For a key that <see cref="IsReading"/>: lower for a likelier source of it.</summary>
    public int Cost => Channel?.Cost ?? Meaning!.Cost;

    public KeyKind Kind { get; }

    /// <summary>See <see cref="Events.StatusEvents.RankOf"/>.</summary>
    public int StatusRank { get; } = -1;

    public bool IsRoot => Parent is null;

    /// <summary>Whether it lies in the sample or tag itself, or in its envelope.</summary>
    public bool IsOuter { get; }

    /// <summary>Whether it holds the value of an object that is a tag.</summary>
    public bool IsTagValue { get; }

    /// <summary>Whether the source's paths give it as the name of a tag.</summary>
    public bool IsConfiguredName { get; }

    /// <summary>See <see cref="JsonForm.IsGatewayKey"/>.</summary>
    public bool IsGatewayKey { get; }

    public bool IsSignal { get; }

    /// <summary>Whether its source has noted it among the tags that it takes.</summary>
    public bool IsListed { get; set; }

    /// <summary>Whether it is a signal or a component's temperature.</summary>
    public bool IsReading => IsSignal || Channel is not null;

    /// <summary>Whether the map names something below it, such as an item of an array.</summary>
    public bool LeadsToMapped { get; }

    public bool InNamedSource => rules.IsNamed;

    private PayloadKey? Parent { get; }

    /// <summary>Whether it is an OPC UA node with a name, as in <c>ns=2;s=T1.Power</c> or <c>http://plant/#s=T1.Power</c>.</summary>
    public static bool IsNodeId(string name) => IdentifierAt(name) > 0;

    /// <summary>The names that lead from the root to this key.</summary>
    public IEnumerable<string> Steps() => Parent is null ? [] : Parent.Steps().Append(Encoding.UTF8.GetString(utf8));

    /// <summary>Call on the root before each payload.</summary>
    public void BeginPayload()
    {
        if (rules.BeginPayload())
        {
            children = null;
            successor = null;
        }
    }

    /// <summary>The key of this name below this one.</summary>
    /// <param name="name">Unescaped UTF-8.</param>
    /// <param name="previous">The key before it in its object, or this one for the first.</param>
    public PayloadKey Child(ReadOnlySpan<byte> name, PayloadKey previous)
    {
        name = name[..Math.Min(name.Length, MaxKeyBytes)];
        if (previous.successor is { } expected && expected.Parent == this && name.SequenceEqual(expected.utf8))
        {
            return expected;
        }

        Span<char> text = stackalloc char[MaxKeyBytes];
        var child = Child(text[..Encoding.UTF8.GetChars(name, text)]);
        previous.successor = rules.OverBudget ? null : child;
        return child;
    }

    public PayloadKey Child(ReadOnlySpan<char> name)
    {
        name = name[..Math.Min(name.Length, MaxKeyBytes)];
        children ??= [];
        if (!children.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var child))
        {
            child = new PayloadKey(this, name.ToString());
            if (rules.MayRemember())
            {
                children[name.ToString()] = child;
            }
        }

        return child;
    }

    private static int IdentifierAt(string name) =>
        Math.Max(name.IndexOf(";s=", StringComparison.Ordinal), name.IndexOf("#s=", StringComparison.Ordinal)) is >= 0 and var at
            ? at + 3
            : 0;
}
