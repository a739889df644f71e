using System.Buffers;
using System.Text.Json;
using Twin.Core.Events;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Scada.Events;
using Twin.Scada.Options;
using Twin.Scada.Times;
using Twin.Scada.Topics;

namespace Twin.Scada.Payloads;

/// <summary>Events as JSON, over MQTT and HTTP alike: one object, or an array of them. One thread at a time may use an instance.</summary>
/// <param name="options">The zone and the format of stamps.</param>
/// <param name="farms">The farms that are taken. By default all are.</param>
internal sealed class EventJson(ReadOptions options, IReadOnlyList<string> farms)
{
    private readonly Zone zone = options.GivenZone() ?? Zone.Utc;
    private readonly StampFormat format = options.GivenFormat();

    public static void Write(IBufferWriter<byte> to, IEnumerable<TurbineEvent> events)
    {
        using var json = new Utf8JsonWriter(to);
        void WriteText(string key, string text)
        {
            if (text.Length > 0)
            {
                json.WriteString(key, text);
            }
        }

        json.WriteStartArray();
        foreach (var happened in events)
        {
            json.WriteStartObject();
            WriteText("start", EventTime.Format(happened.StartMs));
            WriteText("end", happened.EndMs is { } endMs ? EventTime.Format(endMs) : "");
            WriteText("code", happened.Code);
            WriteText("text", happened.Text);
            WriteText("category", happened.Category == EventCategory.None ? "" : happened.Category.Name());
            WriteText("severity", happened.Severity == EventSeverity.Unknown ? "" : ReportJson.NameOf(happened.Severity));
            WriteText("author", happened.Author);
            if (happened.UntilNext)
            {
                json.WriteBoolean("until_next", true);
            }

            if (happened.Override)
            {
                json.WriteBoolean("override", true);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>Never throws. There is a problem for each event that is refused, or one for the whole payload.</summary>
    /// <param name="topic">The farm and the turbine of the topic, which come before those of the keys.</param>
    public (List<(TurbineId Turbine, TurbineEvent Event)> Events, List<string> Problems) Read(
        ReadOnlySpan<byte> payload,
        NameParts topic,
        long nowMs
    )
    {
        if (payload.Length > Limits.PayloadBytes)
        {
            return ([], [$"the payload has {payload.Length} bytes, more than the limit of {Limits.PayloadBytes}"]);
        }

        try
        {
            using var document = JsonDocument.Parse(
                PayloadText.Trimmed(payload).ToArray(),
                new JsonDocumentOptions { MaxDepth = Limits.JsonDepth, AllowTrailingCommas = true }
            );
            var root = document.RootElement;
            return ReadAll(
                root.ValueKind == JsonValueKind.Array ? [.. root.EnumerateArray().Take(Limits.SamplesPerMessage + 1)] : [root],
                topic,
                nowMs
            );
        }
        catch (JsonException error)
        {
            return ([], [$"the payload is not valid JSON at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}"]);
        }
    }

    private static string TextOf(JsonProperty key) =>
        key.Value.ValueKind switch
        {
            JsonValueKind.String => key.Value.GetString()!.Trim(),
            JsonValueKind.Null => "",
            JsonValueKind.Object or JsonValueKind.Array => throw new PayloadException(
                $"{SafeText.Quote(key.Name)} is neither a text nor a number"
            ),
            _ => EventWords.Whole(key.Value.GetRawText()).ToString(),
        };

    private (List<(TurbineId, TurbineEvent)>, List<string>) ReadAll(List<JsonElement> items, NameParts topic, long nowMs)
    {
        if (items.Count > Limits.SamplesPerMessage)
        {
            return ([], [$"the payload has more than the limit of {Limits.SamplesPerMessage} events"]);
        }

        var events = new List<(TurbineId, TurbineEvent)>();
        var problems = new List<string>();
        foreach (var (index, item) in items.Index())
        {
            try
            {
                events.Add(ReadOne(item, topic, nowMs));
            }
            catch (Exception error) when (error is PayloadException or InvalidOperationException)
            {
                var reason = error is PayloadException ? error.Message : "a text is not valid Unicode";
                problems.Add(items.Count > 1 ? $"event {index + 1}: {reason}" : reason);
            }
        }

        return (events, problems);
    }

    private (TurbineId, TurbineEvent) ReadOne(JsonElement item, NameParts topic, long nowMs)
    {
        if (item.ValueKind != JsonValueKind.Object)
        {
            throw new PayloadException("an event is a JSON object, with keys such as start, end, code, text and category");
        }

        var keys = new Dictionary<string, JsonProperty>(StringComparer.OrdinalIgnoreCase);
        foreach (var key in item.EnumerateObject())
        {
            keys[key.Name] = key;
        }

        string Text(params string[] names) => names.Where(keys.ContainsKey).Select(name => TextOf(keys[name])).FirstOrDefault("");
        var startMs = TimeOf("start", Text("start", "time", "timestamp"), 0)
            ?? throw new PayloadException("\"start\" is missing; send it as ISO 8601 or Unix time");
        var endMs = Text("end") is not "0" and var end ? TimeOf("end", end, startMs) : null;
        var category = CategoryOf(Text("category"));
        var isOverride = EventWords.IsTrue(Text("override")) && !category.IsEntry();
        var happened = new TurbineEvent(
            startMs,
            EventRules.EndOrNone(endMs ?? 0),
            Text("code"),
            Text("text", "message", "description"),
            category
        )
        {
            Severity = EventWords.SeverityOf(Text("severity")),
            UntilNext = EventWords.IsTrue(Text("until_next")) && !isOverride,
            Override = isOverride,
            Author = Names.Normalize(Text("author")),
        };
        var farm = topic.Farm ?? (Text("farm") is { Length: > 0 } named ? named : TurbineId.DefaultFarm);
        var turbine = new TurbineId(Names.Normalize(farm), Names.Normalize(topic.Turbine ?? Text("turbine")));
        var isTaken = Names.IsAmong(turbine.Farm, farms);
        var problem = Names.Problem(turbine)
            ?? EventRules.Problem(happened, nowMs)
            ?? (isTaken ? null : $"the farm {SafeText.Quote(turbine.Farm)} is not among this service's Mqtt:Farms");
        return problem is null ? (turbine, happened) : throw new PayloadException(problem);
    }

    private static EventCategory CategoryOf(string word)
    {
        var category = EventWords.CategoryOf(word);
        return category != EventCategory.None || word.Length == 0
            ? category
            : throw new PayloadException(
                $"the category {SafeText.Quote(word)} is not one of {string.Join(", ", EventCategories.All.Select(known => known.Name()))}"
            );
    }

    private long? TimeOf(string key, string text, long notBeforeMs)
    {
        if (text.Length == 0)
        {
            return null;
        }

        if (!format.TryRead(text, serials: false, out var stamp))
        {
            throw new PayloadException($"the {key} {SafeText.Quote(text)} is neither ISO 8601 nor Unix time");
        }

        return zone.ToUtc(stamp, notBeforeMs);
    }
}
