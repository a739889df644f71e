using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Scada.Sparkplug;
using Twin.Scada.Topics;

namespace Twin.Scada.Sources;

/// <summary>What became of one message. The lists are valid until the source reads the next.</summary>
/// <param name="Problems">A reason for each part that was rejected, or one for the whole message.</param>
internal readonly record struct MessageResult(List<(TurbineId Turbine, Sample Sample)> Samples, List<string> Problems)
{
    public IReadOnlyList<(TurbineId Turbine, TurbineEvent Event)> Events { get; init; } = [];
}

/// <summary>Reads the messages of one source, in whichever form each comes. One thread at a time may use it.</summary>
internal sealed class SourceReader
{
    private readonly PayloadKey root;
    private readonly IReadOnlyList<IPayloadForm> forms;
    private readonly EntryReader entries;

    public SourceReader(SourceOptions options, SourceMemory memory)
    {
        Options = options;
        var rules = new KeyRules(options.Read.RoleEntries(), options.Names, options.Paths, isNamed: options.Name is not null)
        {
            ChannelMap = options.Read.ChannelEntries(),
        };
        root = new PayloadKey(rules);
        forms = FormsFor(root, options.Paths, memory);
        Nodes = forms.OfType<SparkplugForm>().Single().Sessions;
        var choice = new TagChoice(memory, root);
        Watch = new SourceWatch(options, rules, choice, Nodes);
        entries = new EntryReader(options, choice, Watch);
    }

    public SourceOptions Options { get; }

    public SourceWatch Watch { get; }

    public NodeSessions Nodes { get; }

    /// <summary>The one list of forms, in the order in which they are asked.</summary>
    public static IReadOnlyList<IPayloadForm> FormsFor(PayloadKey root, JsonPaths paths, SourceMemory memory) =>
        [
            new SparkplugForm(root, memory),
            new BareValueForm(root),
            new LineProtocolForm(root, paths),
            new KepwareForm(root, paths),
            new JsonForm(root, paths),
        ];

    /// <summary>Never throws: whatever goes wrong rejects the message, and the next is read as usual.</summary>
    /// <param name="topic">What the source's template finds in the message's topic.</param>
    public MessageResult Read(in Message message, NameParts topic)
    {
        string? form = null;
        MessageResult result;
        entries.Begin(message, topic);
        try
        {
            form = ReadForm(message, topic);
            result = entries.Finish();
        }
        catch (Exception error)
        {
            var reason =
                error is PayloadException
                    ? error.Message
                    : $"reading it failed with {error.GetType().Name}, which is a fault in Twin: {SafeText.ForTerminal(error.Message)}";
            result = new MessageResult([], [reason]);
        }

        Watch.NoteMessage(message, form, wasRejected: result.Samples.Count == 0 && result.Problems.Count > 0);
        return result;
    }

    private string ReadForm(in Message message, NameParts topic)
    {
        if (message.Payload.Length > Limits.PayloadBytes)
        {
            throw new PayloadException($"the payload has {message.Payload.Length} bytes, more than the limit of {Limits.PayloadBytes}");
        }

        root.BeginPayload();
        foreach (var form in forms)
        {
            if (form.Recognises(message, topic))
            {
                return form.Read(message, topic, entries);
            }
        }

        throw new PayloadException("the payload is of no known form");
    }
}
