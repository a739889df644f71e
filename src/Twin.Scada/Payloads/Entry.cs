using System.Runtime.InteropServices;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Payloads;

/// <summary>One value of a message.</summary>
/// <param name="Text">Null for a number, and for a value that is missing, whose number is NaN.</param>
/// <param name="Time">Where the value has a time of its own.</param>
/// <param name="Unit">Where the message gives one beside the value.</param>
internal readonly record struct Field(
    PayloadKey Key,
    double Number,
    string? Text = null,
    bool Bad = false,
    string? Time = null,
    string? Unit = null
);

/// <summary>When and whose an entry's values are. An entry within another starts from that one's heading.</summary>
/// <param name="TurbineIsSure">False where the key, such as "device", may name something else.</param>
internal readonly record struct Heading(
    string? Time,
    string? Date,
    string? Farm,
    string? Turbine,
    bool TurbineIsSure,
    bool? StampAtEnd,
    bool OnChange
);

/// <summary>What every form is made of: values that belong together, such as a sample, a tag, or a line of Telegraf's.</summary>
internal sealed class Entry(PayloadKey root)
{
    private readonly int[] costs = new int[Roles.Count];
    private (KeyKind Kind, string Text)? tagName;

    public Heading Heading { get; set; }

    public List<Field> Fields { get; } = [];

    /// <summary>
    /// Whether it is a sample of Twin's own form. Such a one is complete, and is rejected whole for a value that is no number.
    /// </summary>
    public bool IsOwnForm { get; set; }

    /// <summary>Whether it gives all values as they are now, each stamped with its last change.</summary>
    public bool IsSnapshot { get; set; }

    /// <summary>Whether the heading's farm comes before the source's own, as the group in a Sparkplug topic does.</summary>
    public bool FarmIsSure { get; set; }

    /// <summary>Whether it is one value that goes by the name in its topic.</summary>
    public bool IsNamedByTopic { get; set; }

    public bool HasSignal { get; private set; }

    /// <summary>The tag that the entry itself names, whatever its topic says. Null where it names none.</summary>
    public PayloadKey? OwnTag => tagName is { } own ? TagCalled(own.Text) : null;

    /// <summary>The identifier of the OPC UA node, where the entry gives one.</summary>
    public PayloadKey? Node { get; private set; }

    public void Begin(Heading heading)
    {
        Array.Fill(costs, int.MaxValue);
        Heading = heading;
        Fields.Clear();
        tagName = null;
        Node = null;
        IsOwnForm = false;
        IsSnapshot = false;
        FarmIsSure = false;
        IsNamedByTopic = false;
        HasSignal = false;
    }

    /// <summary>
    /// Whether the key says when or whose the values are, or what their tag is called. It then goes to <see cref="Describe"/>.
    /// </summary>
    public static bool IsDescribedBy(PayloadKey key) =>
        !key.IsReading
        && (
            key.Meaning is not null
            || key.IsConfiguredName
            || (key.IsOuter && key.Kind is (>= KeyKind.TagName and <= KeyKind.NodeId) or KeyKind.StampMarker or KeyKind.OnChangeMarker)
        );

    public void Describe(PayloadKey key, string text)
    {
        if (key.Kind is KeyKind.NodeId or KeyKind.TagId && PayloadKey.IsNodeId(text))
        {
            Node = root.Child(text);
        }

        if (key.Kind == KeyKind.StampMarker && text is "start" or "end")
        {
            Heading = Heading with { StampAtEnd = text == "end" };
        }
        else if (key.Kind == KeyKind.OnChangeMarker)
        {
            Heading = Heading with { OnChange = text == "true" };
        }
        else if (key.Meaning is { } meaning)
        {
            Describe(meaning, text);
        }
        else if (
            key.Kind is >= KeyKind.TagName and <= KeyKind.NodeId
            && text.Length > 0
            && (tagName is null || key.Kind < tagName.Value.Kind)
        )
        {
            tagName = (key.Kind, text);
        }
    }

    public void Add(in Field field)
    {
        HasSignal |= field.Key.IsSignal;
        Fields.Add(field);
    }

    public void MarkAllBad()
    {
        foreach (ref var field in CollectionsMarshal.AsSpan(Fields))
        {
            field = field with { Bad = true };
        }
    }

    /// <summary>Where the entry is a tag's name and its value, turns it into that one field.</summary>
    /// <param name="name">The name that the topic gives, which comes before any in the entry.</param>
    public bool TryBecomeTag(string? name)
    {
        var index = Fields.FindIndex(field => field.Key.IsTagValue);
        if (index < 0 || (name ?? tagName?.Text) is not { } text)
        {
            return false;
        }

        var value = Fields[index] with { Key = TagCalled(text) };
        Fields.Clear();
        Add(value);
        IsNamedByTopic = name is not null;
        return true;
    }

    private PayloadKey TagCalled(string name)
    {
        var key = root.Child(name);
        return !key.IsReading && Node is { IsReading: true } ? Node : key;
    }

    // Where two keys mean the same, the one with the lower cost stands.
    private void Describe(Meaning meaning, string text)
    {
        if (meaning.Cost > costs[(int)meaning.Role] || text.Length == 0)
        {
            return;
        }

        costs[(int)meaning.Role] = meaning.Cost;
        Heading = meaning.Role switch
        {
            Role.Time => Heading with { Time = text },
            Role.Date => Heading with { Date = text },
            Role.Farm => Heading with { Farm = text },
            Role.Turbine when !(meaning.Vague && Heading.TurbineIsSure) => Heading with { Turbine = text, TurbineIsSure = !meaning.Vague },
            _ => Heading,
        };
    }
}
