using Twin.Scada.Payloads;
using Twin.Scada.Topics;

namespace Twin.Scada.Sources;

/// <summary>All sources of a service. A message goes to the first whose topic it fits. Any thread may use the set.</summary>
internal sealed class SourceSet
{
    private readonly Lock gate = new();
    private readonly List<SourceReader> readers;
    private readonly TopicTemplate? ownTopic;
    private readonly (TopicTemplate Topic, EventJson Json, IReadOnlyList<string> Farms)? events;

    /// <param name="stored">What the sources remembered in earlier runs.</param>
    /// <param name="ownTopic">Where the service itself publishes, which a source's wide filter may cover.</param>
    public SourceSet(IEnumerable<SourceOptions> sources, IReadOnlyDictionary<string, string> stored, TopicTemplate? ownTopic = null)
    {
        // A named source comes before the unnamed one, and before any other whose filter covers its own.
        var all = sources.ToList();
        readers =
        [
            .. all.OrderBy(source => source.Name is null)
                .ThenByDescending(source => all.Count(other => TopicTemplate.Covers(other.Topic.Filter, source.Topic.Filter)))
                .Select(source => new SourceReader(source, new SourceMemory(source.Name ?? "", stored, Changes))),
        ];
        this.ownTopic = ownTopic;
        if (all.Find(source => source.Name is null) is { } unnamed)
        {
            events = (unnamed.Topic.ForEvents(), new EventJson(unnamed.Read, unnamed.Farms), unnamed.Farms);
        }
    }

    /// <summary>
    /// What must be stored with the records that have been read, with null for what is to be removed. The caller clears it.
    /// </summary>
    public Dictionary<string, string?> Changes { get; } = [];

    public IEnumerable<SourceOptions> Options => readers.Select(reader => reader.Options);

    /// <summary>The subscriptions that cover all sources. None lies within another, or a broker might deliver a message twice.</summary>
    public List<string> Filters()
    {
        var filters = Options.SelectMany(source => source.Topic.FiltersFor(source.Farms)).Distinct().ToList();
        return filters.FindAll(filter => !filters.Exists(other => other != filter && TopicTemplate.Covers(other, filter)));
    }

    /// <summary>The subscriptions that events need beside those of <see cref="Filters"/>.</summary>
    public List<string> EventFilters()
    {
        if (events is not var (topic, _, farms))
        {
            return [];
        }

        var others = Filters();
        return [.. topic.FiltersFor(farms).Distinct().Where(filter => !others.Exists(other => TopicTemplate.Covers(other, filter)))];
    }

    public MessageResult Read(in Message message)
    {
        lock (gate)
        {
            if (
                events is var (topic, json, _)
                && message.Topic.EndsWith("/event", StringComparison.Ordinal)
                && topic.Match(message.Topic) is { } names
            )
            {
                var (read, problems) = ownTopic?.Match(message.Topic) is null
                    ? json.Read(message.Payload.Span, names, message.ReceivedMs)
                    : ([], []);
                return new MessageResult([], problems) { Events = read };
            }

            foreach (var reader in readers)
            {
                if (reader.Options.Topic.Match(message.Topic) is { } parts)
                {
                    return reader.Options.Name is not null && ownTopic?.Match(message.Topic) is not null
                        ? new MessageResult([], [])
                        : reader.Read(message, parts);
                }
            }
        }

        return new MessageResult(
            [],
            [$"the topic {SafeText.Quote(message.Topic)} does not fit {string.Join(" or ", Options.Select(source => source.Topic))}"]
        );
    }

    public List<SourceReport> Reports(long nowMs)
    {
        lock (gate)
        {
            return readers.ConvertAll(reader => reader.Watch.Report(nowMs));
        }
    }

    /// <summary>The Sparkplug nodes, as "group/node", that may be asked for a birth and should be.</summary>
    /// <param name="primaryHost">Only the sources with this setting count.</param>
    public List<string> NodesToAsk(string? primaryHost)
    {
        lock (gate)
        {
            return
            [
                .. readers
                    .Where(reader => reader.Options.RequestRebirth && reader.Options.PrimaryHost == primaryHost)
                    .SelectMany(reader => reader.Nodes.WorthRebirth),
            ];
        }
    }
}
