using Twin.Core.Telemetry;
using Twin.Service.Storage;

namespace Twin.Service.Influx;

/// <summary>One of a turbine's series in InfluxDB, and the bit by which the store remembers each of its fields.</summary>
internal sealed class SeriesKind
{
    public const int IntervalCode = 0;
    public const int DailyCode = 1;
    public const int StopCode = 2;

    /// <summary>From here on each component has two codes: an even one for its intervals, and the next for its days.</summary>
    public const int FirstComponentCode = 100;

    // The first bit stands for the point itself.
    private const int FirstFieldBit = 1;

    /// <param name="code">Its number in the store. That of a window is minus its length in days.</param>
    /// <param name="texts">Its fields that hold text. A point has all of them or none, and they have no bits.</param>
    public SeriesKind(Store store, int code, string measurement, IReadOnlyList<string> fields, IReadOnlyList<string> texts)
    {
        Code = code;
        Measurement = measurement;
        Keys = [.. fields.Select(LineProtocol.Key)];
        TextKeys = [.. texts.Select(LineProtocol.Key)];
        Bits = Array.ConvertAll(store.SentFields.PositionsOf(measurement, fields), position => FirstFieldBit + position);
        Stride = (FirstFieldBit + store.SentFields.CountOf(measurement) + 7) / 8;
    }

    public int Code { get; }

    public string Measurement { get; }

    /// <summary>The value of the tag <c>window</c>, where it has one.</summary>
    public string? Window => WindowOf(Code);

    /// <summary>The value of the tag <c>component</c>, where it has one.</summary>
    public string? Component { get; init; }

    public byte[][] Keys { get; }

    public byte[][] TextKeys { get; }

    public int[] Bits { get; }

    /// <summary>Bytes of field bits per point. They also cover fields that only an earlier version wrote.</summary>
    public int Stride { get; }

    public int PointsPerDay =>
        Code is IntervalCode or StopCode || (Code >= FirstComponentCode && Code % 2 == 0) ? EventTime.SlotsPerDay : 1;

    public static string? WindowOf(int code) => code < 0 ? FormattableString.Invariant($"{-code}d") : null;
}
