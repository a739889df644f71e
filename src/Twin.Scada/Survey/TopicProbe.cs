using Twin.Scada.Payloads;
using Twin.Scada.Topics;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Survey;

/// <summary>What the messages of one topic show when they are read with no settings at all.</summary>
internal sealed class TopicProbe(string topic) : IEntrySink
{
    private const int MostTags = 2000;

    private string? firstTag;
    private bool hasSeveralTags;

    public string[] Levels { get; } = topic.Split('/');

    /// <summary>The last level before the end that reads as a turbine's name, or -1.</summary>
    public int TurbineLevel => Array.FindLastIndex(Levels[..^1], ColumnName.IsTurbineLabel);

    public List<Message> Messages { get; } = [];

    /// <summary>Null where no message could be read.</summary>
    public string? Form { get; private set; }

    /// <summary>The names of tags and keys, and the identifiers of OPC UA nodes.</summary>
    public HashSet<string> Tags { get; } = [];

    /// <summary>Whether the payload is one value, whose name is the topic's last level.</summary>
    public bool IsOneSignal { get; private set; }

    public bool NamesTurbine { get; private set; }

    public bool LacksTime { get; private set; }

    public int? Position
    {
        set { }
    }

    /// <param name="forms">Those of a source with no settings.</param>
    public void Read(IReadOnlyList<IPayloadForm> forms, PayloadKey root)
    {
        // Tags that bring their own names are not named by the topic.
        Read(forms, root, default);
        IsOneSignal = false;
        if (!hasSeveralTags)
        {
            Tags.Clear();
            Read(forms, root, new NameParts(null, null, Levels[^1]));
        }
    }

    private void Read(IReadOnlyList<IPayloadForm> forms, PayloadKey root, NameParts parts)
    {
        // A few messages show a topic's form and tags as well as all do.
        const int mostRead = 200;
        NamesTurbine = false;
        LacksTime = false;
        foreach (var message in Messages.Take(mostRead))
        {
            try
            {
                root.BeginPayload();
                Form = forms.First(form => form.Recognises(message, parts)).Read(message, parts, this);
            }
            catch (PayloadException)
            {
                // The trial of the proposed source gives the reason.
            }
        }
    }

    public void Add(Entry entry)
    {
        NamesTurbine |= entry.Heading.Turbine is not null;
        LacksTime |=
            entry.Heading is { Time: null, Date: null } && entry.Fields.Count > 0 && entry.Fields.TrueForAll(field => field.Time is null);
        if (entry is { Fields: [var only], IsOwnForm: false })
        {
            IsOneSignal |= only.Key.Path == Levels[^1];
            hasSeveralTags |= (firstTag ??= only.Key.Path) != only.Key.Path && only.Key.Path != Levels[^1];
        }

        Tags.UnionWith(entry.Fields.Select(field => field.Key.Tag).Append(entry.Node?.Tag).OfType<string>().Take(MostTags - Tags.Count));
    }

    public void AddOutage(NameParts turbine, long timeMs) { }

    public void Reject(string reason) { }
}
