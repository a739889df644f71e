using System.Runtime.InteropServices;
using Twin.Core.Telemetry;
using Twin.Service.Live;
using Twin.Service.Storage;

namespace Twin.Service.Influx;

/// <summary>One day of a series: for each point its values, with NaN for a field that it lacks, and perhaps its texts.</summary>
internal sealed class DayOfPoints
{
    private double[] values = [];
    private int fields;

    public bool[] Present { get; } = new bool[EventTime.SlotsPerDay];

    public string[]?[] Texts { get; } = new string[]?[EventTime.SlotsPerDay];

    /// <summary>A point that is still filling, whose fields come and go from one second to the next. −1 for none.</summary>
    public int Unsettled { get; set; }

    public Span<double> this[int point] => values.AsSpan(point * fields, fields);

    public void Clear(SeriesKind kind)
    {
        fields = kind.Keys.Length;
        if (values.Length < fields * kind.PointsPerDay)
        {
            values = new double[fields * kind.PointsPerDay];
        }

        Unsettled = -1;
        Array.Clear(Present);
        Array.Clear(Texts);
    }
}

/// <summary>
/// Makes a series in InfluxDB equal to what the engine has. Writing a point again merges its fields, so a field or a
/// point that a recomputation has removed would live on. The store therefore records, before each write, which fields
/// InfluxDB may hold, and points that are to lose any are deleted first.
/// </summary>
internal sealed class SeriesWriter(Store store, LiveTurbine turbine, SeriesKind kind)
{
    private readonly byte[] series = kind switch
    {
        { Window: { } window } => LineProtocol.Series(
            kind.Measurement,
            ("farm", turbine.Id.Farm),
            ("turbine", turbine.Id.Turbine),
            ("window", window)
        ),
        { Component: { } component } => LineProtocol.Series(
            kind.Measurement,
            ("component", component),
            ("farm", turbine.Id.Farm),
            ("turbine", turbine.Id.Turbine)
        ),
        _ => LineProtocol.Series(kind.Measurement, ("farm", turbine.Id.Farm), ("turbine", turbine.Id.Turbine)),
    };

    // Daily points are totals, of the site's days. All other series go by UTC days.
    private readonly SiteCalendar calendar = kind.Code == SeriesKind.DailyCode ? turbine.Twin.Calendar : SiteCalendar.Utc;

    // The latest day as it was last written, so that a live sample sends one point and not 144.
    private (int Day, byte[] Fields, ulong[] Hashes)? latest;

    public SeriesKind Kind => kind;

    /// <param name="previousDay">The turbine's day before this one, which lets one deletion span several days.</param>
    public void Write(int day, int? previousDay, DayOfPoints points, InfluxBatch batch)
    {
        var known = latest?.Day == day ? latest : null;
        var held = known?.Fields ?? FieldBits.Unpack(store.SentFields.Read(turbine.Row, kind.Code, day), kind.Stride, kind.PointsPerDay);
        Span<byte> wanted = stackalloc byte[held.Length];
        Span<ulong> hashes = stackalloc ulong[kind.PointsPerDay];
        int? deleteFrom = null;
        for (var point = 0; point < kind.PointsPerDay; point++)
        {
            var bits = wanted.Slice(point * kind.Stride, kind.Stride);
            var heldBits = held.AsSpan(point * kind.Stride, kind.Stride);
            hashes[point] = points.Present[point] ? Describe(points[point], points.Texts[point], bits) : 0;
            if (deleteFrom is null && point == points.Unsettled)
            {
                FieldBits.Add(bits, heldBits);
            }

            deleteFrom ??= FieldBits.Covers(bits, heldBits) ? null : point;
            if (hashes[point] != 0 && (deleteFrom is not null || hashes[point] != known?.Hashes[point]))
            {
                WritePoint(TimeOf(day, point), points[point], points.Texts[point], batch.Lines);
            }
        }

        batch.Cover(
            turbine,
            kind,
            day,
            previousDay,
            deleteFrom is { } from ? TimeOf(day, from) : null,
            TimeOf(day + 1, 0),
            whole: known is null || deleteFrom == 0
        );
        if (!held.AsSpan().SequenceEqual(wanted))
        {
            var meanwhile = wanted.ToArray();
            FieldBits.Add(meanwhile, held);
            batch.FieldChanges.Add(
                new FieldChange(
                    turbine.Row,
                    kind.Code,
                    day,
                    FieldBits.Pack(meanwhile, kind.Stride),
                    deleteFrom is null ? null : FieldBits.Pack(wanted, kind.Stride)
                )
            );
        }

        if (day >= (latest?.Day ?? 0))
        {
            latest = (day, latest?.Fields ?? held, latest?.Hashes ?? new ulong[hashes.Length]);
            wanted.CopyTo(latest.Value.Fields);
            hashes.CopyTo(latest.Value.Hashes);
        }
    }

    private long TimeOf(int day, int point) => calendar.MidnightMs(day) + (point * EventTime.SlotMs);

    // Sets the bits of the fields that the point has, and returns a hash of their values, or 0 if it has none.
    private ulong Describe(ReadOnlySpan<double> values, string[]? texts, Span<byte> bits)
    {
        ulong hash = 0;
        foreach (var text in texts ?? [])
        {
            hash = (ulong)HashCode.Combine(hash, text);
        }

        var any = texts is not null;
        for (var field = 0; field < values.Length; field++)
        {
            if (double.IsFinite(values[field]))
            {
                bits[kind.Bits[field] / 8] |= (byte)(1 << (kind.Bits[field] % 8));
                any = true;
            }

            // The multiplier is 2⁶⁴ over the golden ratio.
            hash = (hash ^ MemoryMarshal.Cast<double, ulong>(values)[field]) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
        }

        bits[0] |= (byte)(any ? 1 : 0);
        return any ? Math.Max(1, hash) : 0;
    }

    private void WritePoint(long timeMs, ReadOnlySpan<double> values, string[]? texts, LineProtocol lines)
    {
        lines.Begin(series);
        for (var field = 0; field < values.Length; field++)
        {
            lines.Field(kind.Keys[field], values[field]);
        }

        for (var field = 0; field < texts?.Length; field++)
        {
            lines.Field(kind.TextKeys[field], texts[field]);
        }

        lines.End(timeMs);
    }
}
