using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Scada.Options;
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
    private readonly SampleAssembler assembler;

    public SourceReader(SourceOptions options, SourceMemory memory)
    {
        Options = options;
        var rules = new KeyRules(MapEntry.From(options.Read), options.Names, options.Paths, isNamed: options.Name is not null)
        {
            ChannelMap = MapEntry.ChannelsFrom(options.Read),
        };
        root = new PayloadKey(rules);
        forms = FormsFor(root, options.Paths, memory);
        Nodes = forms.OfType<SparkplugForm>().Single().Sessions;
        var choice = new TagChoice(memory, root);
        Watch = new SourceWatch(options, rules, choice, Nodes);
        assembler = new SampleAssembler(options, choice, Watch);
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
        assembler.Begin(message, topic);
        try
        {
            form = ReadForm(message, topic);
            assembler.Finish();
        }
        catch (Exception error)
        {
            assembler.Samples.Clear();
            assembler.Events.Clear();
            assembler.Problems.Clear();
            assembler.Problems.Add(
                error is PayloadException
                    ? error.Message
                    : $"reading it failed with {error.GetType().Name}, which is a fault in Twin: {SafeText.ForTerminal(error.Message)}"
            );
        }

        Watch.NoteMessage(message, form, wasRejected: assembler.Samples.Count == 0 && assembler.Problems.Count > 0);
        return new MessageResult(assembler.Samples, assembler.Problems) { Events = assembler.Events };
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
                return form.Read(message, topic, assembler);
            }
        }

        throw new PayloadException("the payload is of no known form");
    }
}
