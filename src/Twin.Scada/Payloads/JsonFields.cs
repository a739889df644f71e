using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Payloads;

/// <summary>Reads one JSON object, with the objects within it, into an entry. A quality or a time covers the values beside it.</summary>
internal sealed class JsonFields(Entry entry, JsonPaths paths)
{
    /// <summary>Stands for an object or an array where a number should be.</summary>
    public const string NoScalar = "";

    private string lastTime = "";
    private bool allBad;

    /// <summary>The arrays of objects that were passed over, each with its key.</summary>
    public List<(PayloadKey Key, JsonElement Items)> Lists { get; } = [];

    /// <summary>That of OPC UA PubSub, such as ua-keyframe.</summary>
    public string? MessageType { get; private set; }

    /// <summary>A key that the map names, and that holds an object with no known value.</summary>
    public PayloadKey? EmptyObject { get; private set; }

    /// <summary>False where the object can be of no gateway's form.</summary>
    public bool HasGatewayKey { get; private set; }

    public static string TextOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()!,
            JsonValueKind.Number => value.GetRawText(),
            JsonValueKind.True => "true",
            JsonValueKind.False => "false",
            _ => NoScalar,
        };

    public void Read(JsonElement json, PayloadKey root, Heading heading)
    {
        entry.Begin(heading);
        Lists.Clear();
        MessageType = null;
        EmptyObject = null;
        HasGatewayKey = false;
        allBad = false;
        ReadObject(json, root);
        if (allBad)
        {
            entry.MarkAllBad();
        }
    }

    // OPC UA also writes a status as an object, with its code or its name. An empty one is good.
    private static string QualityText(JsonElement quality) =>
        quality.ValueKind != JsonValueKind.Object
            ? TextOf(quality)
            : quality
                .EnumerateObject()
                .Where(member => member.Name.ToUpperInvariant() is "CODE" or "SYMBOL" or "VALUE" or "NAME" or "ISGOOD")
                .Select(member => TextOf(member.Value))
                .FirstOrDefault("");

    // Hundreds of tags in a row have the same stamp.
    private string TimeText(JsonElement time)
    {
        var text = JsonMarshal.GetRawUtf8Value(time).Trim((byte)'"');
        return lastTime =
            Ascii.Equals(text, lastTime) && time.ValueKind is JsonValueKind.Number or JsonValueKind.String ? lastTime : TextOf(time);
    }

    private void ReadObject(JsonElement json, PayloadKey parent)
    {
        var first = entry.Fields.Count;
        var scope = default(Scope);
        var previous = parent;
        foreach (var member in json.EnumerateObject())
        {
            var name = JsonMarshal.GetRawUtf8PropertyName(member);
            var key = previous = name.Contains((byte)'\\') ? parent.Child(member.Name) : parent.Child(name, previous);
            scope.Note(key, member.Value);
            HasGatewayKey |= key.IsGatewayKey;
            if (key.Meaning is not null || !(key.Kind.IsQuality() || key.Kind is KeyKind.Unit or KeyKind.Detail))
            {
                ReadMember(key, member.Value);
            }
        }

        // Beside a sample's signals, a status is the controller's.
        if (
            scope is { QualityKind: KeyKind.UaStatus, HasValue: false, Quality.ValueKind: JsonValueKind.Number or JsonValueKind.String }
            && parent.IsRoot
            && entry.HasSignal
            && MessageType is null
        )
        {
            ReadMember(scope.QualityKey!, scope.Quality);
        }

        var bad = IsBad(scope, parent);

        // Telegraf may keep the quality among its tags, apart from the fields.
        allBad |= bad && parent is { Kind: KeyKind.Envelope, IsOuter: true } && !scope.HasValue && !scope.HasSignal;
        if (bad && !scope.HasValue && !scope.HasOther && !parent.IsRoot)
        {
            // OPC UA leaves a bad value out, and sends its status alone.
            entry.Add(new Field(parent, double.NaN));
        }

        var time = scope.TimeKind != KeyKind.None && (scope.HasValue || !scope.HasOther) ? TimeText(scope.Time) : null;
        var unit = scope is { IsOneValue: true, Unit.ValueKind: JsonValueKind.String } ? scope.Unit.GetString() : null;
        if (!bad && time is null && unit is null)
        {
            return;
        }

        foreach (ref var field in CollectionsMarshal.AsSpan(entry.Fields)[first..])
        {
            field = field with { Bad = field.Bad || bad, Time = field.Time ?? time, Unit = field.Unit ?? unit };
        }
    }

    private bool IsBad(in Scope scope, PayloadKey parent)
    {
        if (scope.QualityKind == KeyKind.None || scope.Quality.ValueKind == JsonValueKind.Null)
        {
            return false;
        }

        var ofOneValue = scope.IsOneValue || (!scope.HasOther && !parent.IsRoot) || paths.Quality is not null;
        var ofUaMessage = scope.QualityKind == KeyKind.UaStatus && MessageType is not null && parent.IsRoot;
        if (ofUaMessage && !ofOneValue)
        {
            // A data set is only uncertain where some of its values are bad, and then they say which.
            const long badBit = 0x8000_0000;
            var text = QualityText(scope.Quality);
            return text.StartsWith("Bad", StringComparison.Ordinal)
                || (long.TryParse(text, CultureInfo.InvariantCulture, out var code) && (code & badBit) != 0);
        }

        return ofOneValue
            ? Quality.IsBad(scope.QualityKind, QualityText(scope.Quality), paths.Good)
            : scope.QualityKind == KeyKind.Quality && Quality.IsPlainlyBad(parent, QualityText(scope.Quality), paths.Good);
    }

    private void ReadMember(PayloadKey key, JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Object && key.Path == "Messages")
        {
            // OPC UA PubSub may leave out the array around a single message.
            Lists.Add((key, value));
        }
        else if (value.ValueKind == JsonValueKind.Object)
        {
            var before = entry.Fields.Count;
            ReadObject(value, key);
            if (key.IsSignal && key.Meaning!.Cost < 0 && !entry.Fields.Skip(before).Any(field => field.Key.IsSignal))
            {
                EmptyObject = key;
            }
        }
        else if (value.ValueKind == JsonValueKind.Array)
        {
            ReadArray(key, value);
        }
        else if (key is { Kind: KeyKind.MessageType, IsOuter: true })
        {
            MessageType = TextOf(value);
        }
        else if (Entry.IsDescribedBy(key))
        {
            entry.Describe(key, key.Meaning?.Role == Role.Time ? TimeText(value) : TextOf(value));
        }
        else if (key.IsSignal || !key.Kind.IsValueTime())
        {
            var number = double.NaN;
            var isNumber = value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out number) && double.IsFinite(number);
            entry.Add(
                isNumber ? new Field(key, number) : new Field(key, double.NaN, value.ValueKind == JsonValueKind.Null ? null : TextOf(value))
            );
        }
    }

    private void ReadArray(PayloadKey key, JsonElement items)
    {
        if (key.LeadsToMapped)
        {
            foreach (var (index, item) in items.EnumerateArray().Take(Limits.NewNamesPerMessage).Index())
            {
                ReadMember(key.Child(index.ToString(CultureInfo.InvariantCulture)), item);
            }
        }
        else if (key.IsSignal || key.IsTagValue)
        {
            entry.Add(new Field(key, double.NaN, NoScalar));
        }

        if (items.EnumerateArray().FirstOrDefault().ValueKind == JsonValueKind.Object)
        {
            Lists.Add((key, items));
        }
    }

    /// <summary>What the keys of one object say of the values in it.</summary>
    private struct Scope
    {
        public bool HasValue;

        /// <summary>Whether it has a key that is no value and says nothing of one.</summary>
        public bool HasOther;
        public bool HasSignal;
        public JsonElement Unit;
        public KeyKind QualityKind;
        public PayloadKey? QualityKey;
        public JsonElement Quality;
        public KeyKind TimeKind;
        public JsonElement Time;

        /// <summary>Beside named signals, a "v" is as likely a voltage.</summary>
        public readonly bool IsOneValue => HasValue && !HasSignal;

        public void Note(PayloadKey key, JsonElement value)
        {
            if (key.Kind == KeyKind.Value)
            {
                HasValue = true;
            }
            else if (key.Kind.IsQuality() && key.Meaning is null && (QualityKind == KeyKind.None || key.Kind < QualityKind))
            {
                QualityKind = key.Kind;
                QualityKey = key;
                Quality = value;
            }
            else if (key.Kind.IsValueTime() && (TimeKind == KeyKind.None || key.Kind < TimeKind))
            {
                TimeKind = key.Kind;
                Time = value;
            }
            else if (key is { Kind: KeyKind.Unit, Meaning: null })
            {
                Unit = value;
            }

            var isOther =
                key.Kind is not (KeyKind.Value or KeyKind.Unit or KeyKind.Detail) && !key.Kind.IsQuality() && !key.Kind.IsValueTime();
            HasOther |= isOther;
            HasSignal |= isOther && key.IsSignal;
        }
    }
}
