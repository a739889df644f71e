using System.Collections.Frozen;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Payloads;

/// <summary>The part that a key plays in the gateways' forms, beside naming a signal, a time or a turbine.</summary>
internal enum KeyKind
{
    None,

    /// <summary>Wraps the values, and is no part of their names.</summary>
    Envelope,

    /// <summary>Names a tag. The kinds are in order of preference.</summary>
    TagName,
    TagId,

    /// <summary>An OPC UA node, whose identifier may name the turbine too.</summary>
    NodeId,
    Value,

    /// <summary>The time of one value. The kinds are in order of preference.</summary>
    SourceTime,
    ValueTime,
    ServerTime,
    Quality,

    /// <summary>These three are a quality only beside a value: alone, q is reactive power and a status is the controller's.</summary>
    ShortQuality,
    SiemensQuality,
    UaStatus,

    /// <summary>Twin's own keys, by which a sample overrides its source's settings.</summary>
    StampMarker,
    OnChangeMarker,
    MessageType,

    /// <summary>The unit of the value beside it.</summary>
    Unit,

    /// <summary>Says something of the value beside it that does not matter here.</summary>
    Detail,
}

internal static class KeyKinds
{
    private static readonly FrozenDictionary<string, KeyKind> ByName = Spellings
        .Table(
            (KeyKind.Envelope, "payload fields values tags"),
            (KeyKind.TagName, "displayname tagname tag tagpath name metric key"),
            (KeyKind.TagId, "id tagid"),
            (KeyKind.NodeId, "nodeid"),
            (KeyKind.Value, "value val v tagvalue datavalue body"),
            (KeyKind.SourceTime, "sourcetimestamp"),
            (KeyKind.ValueTime, "timestamp updatetimestamp time ts t"),
            (KeyKind.ServerTime, "servertimestamp"),
            (KeyKind.Quality, "quality qualitycode"),
            (KeyKind.ShortQuality, "q"),
            (KeyKind.SiemensQuality, "qc"),
            (KeyKind.UaStatus, "status statuscode"),
            (KeyKind.StampMarker, "stamp"),
            (KeyKind.OnChangeMarker, "onchange"),
            (KeyKind.MessageType, "messagetype"),
            (KeyKind.Unit, "unit units uom engunit engunits"),
            (KeyKind.Detail, "sourcepicoseconds serverpicoseconds uatype datatype arraytype")
        )
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    public static KeyKind Of(string key) => ByName.GetValueOrDefault(key.Replace("_", "", StringComparison.Ordinal));

    public static bool IsQuality(this KeyKind kind) => kind is >= KeyKind.Quality and <= KeyKind.UaStatus;

    public static bool IsValueTime(this KeyKind kind) => kind is >= KeyKind.SourceTime and <= KeyKind.ServerTime;
}
