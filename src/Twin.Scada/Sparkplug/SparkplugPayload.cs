using System.Globalization;
using ProtoBuf;

namespace Twin.Scada.Sparkplug;

/// <summary>The parts of a Sparkplug B 3.0 payload that telemetry needs, with the field numbers of the specification.</summary>
[ProtoContract]
internal sealed class SparkplugPayload
{
    public const string Namespace = "spBv1.0";

    [ProtoMember(1)]
    public ulong? Timestamp { get; set; }

    [ProtoMember(2)]
    public List<Metric> Metrics { get; } = [];

    [ProtoMember(3)]
    public ulong? Seq { get; set; }

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        Serializer.Serialize(bytes, this);
        return bytes.ToArray();
    }
}

/// <summary>The types that need telling apart. Any other number is unsigned.</summary>
internal enum MetricType
{
    Unknown = 0,
    Int8 = 1,
    Int16 = 2,
    Int32 = 3,
    Int64 = 4,
    UInt64 = 8,
    Double = 10,
    Boolean = 11,
}

[ProtoContract]
internal sealed class Metric
{
    private const int LongestUnit = 32;

    [ProtoMember(1)]
    public string? Name { get; set; }

    [ProtoMember(2)]
    public ulong? Alias { get; set; }

    [ProtoMember(3)]
    public ulong? Timestamp { get; set; }

    [ProtoMember(4)]
    public MetricType Type { get; set; }

    [ProtoMember(5)]
    public bool IsHistorical { get; set; }

    [ProtoMember(6)]
    public bool IsTransient { get; set; }

    [ProtoMember(7)]
    public bool IsNull { get; set; }

    [ProtoMember(9)]
    public PropertySet? Properties { get; set; }

    [ProtoMember(10)]
    public uint? IntValue { get; set; }

    [ProtoMember(11)]
    public ulong? LongValue { get; set; }

    [ProtoMember(12)]
    public float? FloatValue { get; set; }

    [ProtoMember(13)]
    public double? DoubleValue { get; set; }

    [ProtoMember(14)]
    public bool? BooleanValue { get; set; }

    [ProtoMember(15)]
    public string? StringValue { get; set; }

    [ProtoMember(18)]
    public Template? Template { get; set; }

    /// <summary>On the scale of OPC DA. Null where the metric gives none, which means good.</summary>
    public long? Quality => Properties?.Named("Quality") is { } value ? value.IntValue ?? (long?)value.LongValue : null;

    /// <summary>As Ignition gives it, mostly in the birth alone.</summary>
    public string? Unit => Properties?.Named("engUnit")?.StringValue is { Length: > 0 and <= LongestUnit } unit ? unit : null;

    /// <summary>Null for a value that is no number. Signed values lie in the unsigned fields as two's complement.</summary>
    /// <param name="type">Data messages may leave the type to the birth.</param>
    public double? NumberAs(MetricType type)
    {
        // Widening 7.6f would give 7.599999904632568.
        if (FloatValue is { } single)
        {
            return double.Parse(single.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        }

        if ((LongValue ?? IntValue) is not { } bits)
        {
            return DoubleValue;
        }

        return type switch
        {
            MetricType.Int8 => (sbyte)bits,
            MetricType.Int16 => (short)bits,
            MetricType.Int32 => (int)bits,
            MetricType.Int64 => (long)bits,
            _ => (double)bits,
        };
    }
}

[ProtoContract]
internal sealed class PropertySet
{
    [ProtoMember(1)]
    public List<string> Keys { get; } = [];

    [ProtoMember(2)]
    public List<PropertyValue> Values { get; } = [];

    public PropertyValue? Named(string name) =>
        Values.ElementAtOrDefault(Keys.FindIndex(key => key.Equals(name, StringComparison.OrdinalIgnoreCase)));
}

[ProtoContract]
internal sealed class PropertyValue
{
    [ProtoMember(1)]
    public MetricType Type { get; set; }

    [ProtoMember(3)]
    public uint? IntValue { get; set; }

    [ProtoMember(4)]
    public ulong? LongValue { get; set; }

    [ProtoMember(8)]
    public string? StringValue { get; set; }
}

[ProtoContract]
internal sealed class Template
{
    [ProtoMember(2)]
    public List<Metric> Metrics { get; } = [];

    [ProtoMember(5)]
    public bool IsDefinition { get; set; }
}
