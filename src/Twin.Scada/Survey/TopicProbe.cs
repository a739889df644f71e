using Twin.Scada.Payloads;
using Twin.Scada.Topics;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Survey;

/// <summary>What the messages of one topic show when they are read with no settings at all.</summary>
internal sealed class TopicProbe(string topic) : IEntrySink
{
    private const int MostTags = 2000;

    // A few messages show a topic's form and tags as well as all do.
    private const int MostRead = 200;

    private string? firstTag;
    private bool hasSeveralTags;
    private bool hasTagOfTopic;

    public string[] Levels { get; } = topic.Split('/');

    /// <summary>The last level before the end that reads as a turbine's name, or -1.</summary>
    public int TurbineLevel => Array.FindLastIndex(Levels[..^1], ColumnName.IsTurbineLabel);

    public List<Message> Messages { get; } = [];

    /// <summary>Null where no message could be read.</summary>
    public string? Form { get; private set; }

    /// <summary>The names of tags and keys, and the identifiers of OPC UA nodes.</summary>
    public HashSet<string> Tags { get; } = [];

    /// <summary>Whether the payload is one value, whose name is the topic's last level.</summary>
    public bool IsOneSignal => hasTagOfTopic && !hasSeveralTags;

    public bool NamesTurbine { get; private set; }

    public bool LacksTime { get; private set; }

    public int? Position
    {
        set { }
    }

    /// <param name="forms">Those of a source with no settings.</param>
    public void Read(IReadOnlyList<IPayloadForm> forms, PayloadKey root)
    {
        // The topic's last level names the value, until the messages turn out to bring several names of their own.
        foreach (var message in Messages.Take(MostRead).TakeWhile(_ => !hasSeveralTags))
        {
            Read(message, new NameParts(null, null, Levels[^1]), forms, root);
        }

        if (hasSeveralTags)
        {
            NamesTurbine = false;
            LacksTime = false;
            Tags.Clear();
            foreach (var message in Messages.Take(MostRead))
            {
                Read(message, default, forms, root);
            }
        }
    }

    private void Read(Message message, NameParts parts, IReadOnlyList<IPayloadForm> forms, PayloadKey root)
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

    public void Add(Entry entry)
    {
        NamesTurbine |= entry.Heading.Turbine is not null;
        LacksTime |=
            entry.Heading is { Time: null, Date: null } && entry.Fields.Count > 0 && entry.Fields.TrueForAll(field => field.Time is null);
        if (entry is { Fields: [var only], IsOwnForm: false })
        {
            hasTagOfTopic |= only.Key.Path == Levels[^1];
            var ownName = (entry.IsNamedByTopic ? entry.OwnTag : only.Key)?.Path;
            firstTag ??= ownName;
            hasSeveralTags |= ownName is not null && ownName != firstTag && ownName != Levels[^1];
        }

        Tags.UnionWith(entry.Fields.Select(field => field.Key.Tag).Append(entry.Node?.Tag).OfType<string>().Take(MostTags - Tags.Count));
    }

    public void AddOutage(NameParts turbine, long timeMs) { }

    public void Reject(string reason) { }
}
