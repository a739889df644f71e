using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Twin.Scada.Topics;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Payloads;

/// <summary>
/// A short cut for Kepware's standard message, which holds thousands of tags:
/// <c>{"timestamp": 1, "values": [{"id": "a.b.c", "v": 1.5, "q": true, "t": 1}]}</c>. It gives what <see cref="JsonForm"/>
/// gives, in one pass over the text, and leaves to that form every message that differs in any way.
/// </summary>
internal sealed class KepwareForm(PayloadKey root, JsonPaths paths) : IPayloadForm
{
    public const string Name = "Kepware";

    private readonly Entry entry = new(root);
    private readonly List<Tag> tags = [];
    private bool? keysAreUsual;
    private string lastTime = "";

    public bool Recognises(in Message message, NameParts topic)
    {
        tags.Clear();
        try
        {
            return topic.Signal is null && TryParse(message.Payload.Span) && (keysAreUsual ??= KeysAreUsual());
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return false;
        }
    }

    public string Read(in Message message, NameParts topic, IEntrySink sink)
    {
        var payload = message.Payload.Span;
        var key = root;
        entry.Begin(default);
        foreach (ref readonly var tag in CollectionsMarshal.AsSpan(tags))
        {
            key = root.Child(payload[tag.Id], key);
            entry.Fields.Clear();
            entry.Add(new Field(key, tag.Number, tag.Text, tag.Bad, tag.Time));
            sink.Add(entry);
        }

        return Name;
    }

    private static bool Next(ref Utf8JsonReader json, JsonTokenType expected) => json.Read() && json.TokenType == expected;

    private static bool NextKey(ref Utf8JsonReader json, ReadOnlySpan<byte> name) =>
        Next(ref json, JsonTokenType.PropertyName) && json.ValueSpan.SequenceEqual(name);

    // A map or paths can give the keys other meanings.
    private bool KeysAreUsual() =>
        paths is { Samples: null, Tags: null, Name: null, Value: null, Quality: null, Good: [] }
        && ((string[])["id", "v", "q", "values"]).All(name => root.Child(name).Meaning is null)
        && ((string[])["t", "timestamp"]).All(name => root.Child(name).Meaning is { Role: Role.Time, Cost: > Meaning.MappedCost });

    private bool TryParse(ReadOnlySpan<byte> payload)
    {
        // Most messages of other forms end here, with no reader made and nothing thrown.
        if (payload is not [(byte)'{', ..] || payload[..Math.Min(payload.Length, 100)].IndexOf("\"values\""u8) < 0)
        {
            return false;
        }

        var json = new Utf8JsonReader(payload);
        if (
            !(
                json.Read()
                && NextKey(ref json, "timestamp"u8)
                && Next(ref json, JsonTokenType.Number)
                && NextKey(ref json, "values"u8)
                && Next(ref json, JsonTokenType.StartArray)
            )
        )
        {
            return false;
        }

        while (Next(ref json, JsonTokenType.StartObject))
        {
            if (tags.Count + 1 >= Limits.ValuesPerMessage || !TryAddTag(ref json))
            {
                return false;
            }
        }

        return tags.Count > 0 && json.TokenType == JsonTokenType.EndArray && Next(ref json, JsonTokenType.EndObject) && !json.Read();
    }

    private bool TryAddTag(ref Utf8JsonReader json)
    {
        if (!NextKey(ref json, "id"u8) || !Next(ref json, JsonTokenType.String) || !IsPlainName(json))
        {
            return false;
        }

        var idAt = (int)json.TokenStartIndex + 1;
        var id = idAt..(idAt + json.ValueSpan.Length);
        if (!NextKey(ref json, "v"u8) || !json.Read() || ValueOf(json) is not var (number, text))
        {
            return false;
        }

        if (!NextKey(ref json, "q"u8) || !json.Read() || json.TokenType is not (JsonTokenType.True or JsonTokenType.False))
        {
            return false;
        }

        var bad = json.TokenType == JsonTokenType.False;
        if (!NextKey(ref json, "t"u8) || !Next(ref json, JsonTokenType.Number))
        {
            return false;
        }

        lastTime = Ascii.Equals(json.ValueSpan, lastTime) ? lastTime : Encoding.ASCII.GetString(json.ValueSpan);
        tags.Add(new Tag(id, number, text, bad, lastTime));
        return Next(ref json, JsonTokenType.EndObject);
    }

    // An OPC UA identifier has an equals sign.
    private static bool IsPlainName(in Utf8JsonReader json) =>
        json is { ValueIsEscaped: false, ValueSpan.Length: > 0 and <= PayloadKey.MaxKeyBytes }
        && !json.ValueSpan.Contains((byte)'=')
        && System.Text.Unicode.Utf8.IsValid(json.ValueSpan);

    private static (double Number, string? Text)? ValueOf(in Utf8JsonReader json) =>
        json.TokenType switch
        {
            JsonTokenType.Number when json.TryGetDouble(out var number) && double.IsFinite(number) => (number, null),
            JsonTokenType.String => (double.NaN, json.GetString()),
            JsonTokenType.True => (double.NaN, "true"),
            JsonTokenType.False => (double.NaN, "false"),
            _ => null,
        };

    /// <param name="Id">Where its name stands in the payload.</param>
    private readonly record struct Tag(Range Id, double Number, string? Text, bool Bad, string Time);
}
