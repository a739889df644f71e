using System.Text.Json;
using Twin.Scada.Topics;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Payloads;

/// <summary>
/// Reads any JSON: one value, or one on each line. An object is a sample if a key names a signal, and else a tag if it
/// has a name and a value. Any other object hands its time and turbine on to the arrays within it. The gateways' forms
/// are all of these three, and differ only in the names that <see cref="KeyKinds"/> lists.
/// </summary>
internal sealed class JsonForm : IPayloadForm
{
    private const string OwnName = "JSON";

    private static readonly JsonReaderOptions Syntax = new()
    {
        MaxDepth = Limits.JsonDepth,
        AllowTrailingCommas = true,
        AllowMultipleValues = true,
    };
    private static readonly JsonDocumentOptions OneValue = new()
    {
        MaxDepth = Syntax.MaxDepth,
        AllowTrailingCommas = Syntax.AllowTrailingCommas,
    };

    // A form is named after the first of these whose keys one of the message's objects has.
    private static readonly (string Name, string[] Keys)[] Gateways =
    [
        (KepwareForm.Name, ["id", "v", "q"]),
        ("Siemens Industrial Edge", ["id", "val", "qc"]),
        ("OPC Publisher", ["NodeId", "Value"]),
        ("OPC UA PubSub", ["Payload", "DataSetWriterId"]),
        ("OPC UA PubSub", ["Payload", "DataSetWriterName"]),
        ("OPC UA PubSub", ["MessageType"]),
        ("Telegraf JSON", ["fields", "name"]),
        ("Moxa", ["tagName", "tagValue"]),
    ];

    // Keys that hold a list of anything, and so do not name a turbine as ThingsBoard's do.
    private static readonly HashSet<string> ListWords = new(
        "data values samples metrics messages records rows items tags telemetry readings measurements payload".Split(' '),
        StringComparer.OrdinalIgnoreCase
    );

    private readonly PayloadKey root;
    private readonly JsonPaths paths;
    private readonly Entry entry;
    private readonly JsonFields fields;
    private IEntrySink sink = null!;
    private string? topicSignal;
    private string? name;
    private int objects;

    public JsonForm(PayloadKey root, JsonPaths paths)
    {
        this.root = root;
        this.paths = paths;
        entry = new Entry(root);
        fields = new JsonFields(entry, paths);
    }

    /// <summary>Whether the form of that name is a gateway's that sends tags, which it mostly does on change.</summary>
    public static bool IsGateway(string form) =>
        Array.Exists(Gateways, gateway => gateway.Name == form) && !form.StartsWith("Telegraf", StringComparison.Ordinal);

    /// <summary>Whether a key of that name is among those that tell a gateway's form.</summary>
    public static bool IsGatewayKey(string key) => Array.Exists(Gateways, gateway => gateway.Keys.Contains(key));

    /// <summary>It comes last, so that what is of no form is rejected as faulty JSON.</summary>
    public bool Recognises(in Message message, NameParts topic) => true;

    public string Read(in Message message, NameParts topic, IEntrySink sink)
    {
        this.sink = sink;
        topicSignal = topic.Signal;
        name = null;
        objects = 0;
        var text = PayloadText.Trimmed(message.Payload.Span);
        var documents = text.IsEmpty ? throw new PayloadException("the payload is empty") : ParseOne(message.Payload) ?? Parse(text);
        try
        {
            documents.ForEach(document => ReadDocument(document.RootElement, documents.Count > 1));
            return name ?? OwnName;
        }
        catch (InvalidOperationException error)
        {
            throw new PayloadException(JsonRepair.Describe(error));
        }
        finally
        {
            documents.ForEach(document => document.Dispose());
        }
    }

    // The usual payload is one value, which this reads in half the time that it takes to look for a second. Null for any other.
    private static List<JsonDocument>? ParseOne(ReadOnlyMemory<byte> payload)
    {
        try
        {
            return payload.Span.IndexOf("}\n{"u8) < 0 ? [JsonDocument.Parse(payload, OneValue)] : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static List<JsonDocument> Parse(ReadOnlySpan<byte> payload)
    {
        var documents = new List<JsonDocument>();
        try
        {
            for (var json = new Utf8JsonReader(payload, Syntax); documents.Count <= Limits.SamplesPerMessage && json.Read(); )
            {
                documents.Add(JsonDocument.ParseValue(ref json));
            }

            return documents;
        }
        catch (JsonException error)
        {
            documents.ForEach(document => document.Dispose());
            return JsonRepair.QuoteNonFinite(payload) is { } repaired
                ? Parse(repaired)
                : throw new PayloadException(JsonRepair.Describe(error));
        }
    }

    private static string? GatewayOf(JsonElement json) =>
        Array.Find(Gateways, gateway => Array.TrueForAll(gateway.Keys, key => json.TryGetProperty(key, out _))).Name;

    private void ReadDocument(JsonElement json, bool oneOfMany)
    {
        if (json.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array))
        {
            throw new PayloadException(
                "the payload is not a JSON object or an array of them; a bare value needs {signal} in its source's Topic"
            );
        }

        if ((paths.Tags ?? paths.Samples) is { } path)
        {
            if (!Follow(json, path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries), default))
            {
                throw new PayloadException($"nothing stands at the path {SafeText.Quote(path)}, which the source's Paths give");
            }

            return;
        }

        ReadItems(json, default, nested: false, numbered: oneOfMany || json.ValueKind == JsonValueKind.Array);
    }

    // Returns whether the path leads anywhere. An array on the way is taken whole, unless the step is an index. A star is any key,
    // which names the turbine.
    private bool Follow(JsonElement json, ReadOnlySpan<string> steps, Heading heading)
    {
        if (steps.IsEmpty)
        {
            ReadItems(json, heading, nested: true, numbered: true);
            return true;
        }

        var found = false;
        if (json.ValueKind == JsonValueKind.Array)
        {
            var isIndex = int.TryParse(steps[0], out var wanted);
            foreach (var (_, item) in json.EnumerateArray().Index().Where(item => !isIndex || item.Index == wanted))
            {
                found |= Follow(item, isIndex ? steps[1..] : steps, heading);
            }
        }
        else if (json.ValueKind == JsonValueKind.Object)
        {
            fields.Read(json, root, heading);
            heading = entry.Heading;
            foreach (var member in json.EnumerateObject())
            {
                if (steps[0] == "*" && member.Value.ValueKind is JsonValueKind.Object or JsonValueKind.Array)
                {
                    found |= Follow(member.Value, steps[1..], heading with { Turbine = member.Name, TurbineIsSure = true });
                }
                else if (member.Name.Equals(steps[0], StringComparison.OrdinalIgnoreCase))
                {
                    found |= Follow(member.Value, steps[1..], heading);
                }
            }
        }

        return found;
    }

    private void ReadItems(JsonElement json, Heading heading, bool nested, bool numbered)
    {
        if (json.ValueKind != JsonValueKind.Array)
        {
            ReadItem(json, heading, nested, numbered);
            return;
        }

        foreach (var item in json.EnumerateArray())
        {
            ReadItem(item, heading, nested, numbered);
        }
    }

    private void ReadItem(JsonElement json, Heading heading, bool nested, bool numbered)
    {
        if (++objects > (nested ? Limits.ValuesPerMessage : Limits.SamplesPerMessage))
        {
            throw new PayloadException(
                "the payload has more than the limit of "
                    + $"{(nested ? $"{Limits.ValuesPerMessage} values" : $"{Limits.SamplesPerMessage} samples")}"
            );
        }

        sink.Position = numbered ? objects : null;
        if (json.ValueKind != JsonValueKind.Object)
        {
            sink.Reject("not a JSON object");
            return;
        }

        // The first few tell the form, and a look at each of thousands would cost as much as reading it.
        const int objectsLookedAt = 3;
        fields.Read(json, root, heading);
        name ??= objects <= objectsLookedAt && fields.HasGatewayKey ? GatewayOf(json) : null;
        if (
            fields.MessageType is { } type
            && type.StartsWith("ua-", StringComparison.Ordinal)
            && type is not ("ua-data" or "ua-keyframe" or "ua-deltaframe" or "ua-keepalive")
        )
        {
            return;
        }

        var isTag = (paths.Tags is not null || !entry.HasSignal) && entry.TryBecomeTag(nested ? null : topicSignal);
        if (!isTag && !entry.HasSignal && fields.Lists.Count > 0)
        {
            ReadLists();
            return;
        }

        name ??= isTag ? "JSON tags" : null;
        entry.IsOwnForm = name is null;
        entry.IsSnapshot = fields.MessageType == "ua-keyframe";
        if (entry.IsOwnForm && fields.EmptyObject is { } key)
        {
            sink.Reject($"{SafeText.Quote(key.Path)} is an object with no value that is known; name the nested key in the map");
            return;
        }

        sink.Add(entry);
    }

    private void ReadLists()
    {
        var heading = entry.Heading;
        var onlyLists = entry.Fields.Count == 0 && heading == default;
        foreach (var (key, items) in fields.Lists.ToList())
        {
            var isDevice =
                onlyLists
                && key.Path == key.Tag
                && key.IsOuter
                && !ListWords.Contains(key.Path)
                && (ColumnName.IsTurbineLabel(key.Path) || items[0].TryGetProperty("values", out _));
            name ??= isDevice ? "ThingsBoard" : null;
            ReadItems(items, isDevice ? heading with { Turbine = key.Path, TurbineIsSure = true } : heading, nested: true, numbered: false);
        }
    }
}
