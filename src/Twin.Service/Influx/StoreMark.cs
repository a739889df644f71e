using System.Text.Json;
using System.Text.Json.Nodes;
using Twin.Core.Telemetry;
using Twin.Service.Storage;

namespace Twin.Service.Influx;

/// <summary>
/// A point in InfluxDB that says how far the store had come when it last wrote there, and which farms it had. A store that
/// starts behind its own mark has been restored from a backup, and the mark then names farms that the store no longer knows.
/// </summary>
internal sealed class StoreMark
{
    private const string Measurement = "twin_store";

    private readonly Store store;
    private readonly string id;
    private readonly long startPosition;
    private (long Position, bool Restored, string Farms) written;

    public StoreMark(Store store)
    {
        this.store = store;
        id = (string)store.Meta("store_id")!;
        startPosition = Position;
    }

    public string Query => InfluxQl.Latest(Measurement, "store", id);

    /// <summary>Whether InfluxDB may hold what came after the backup. The mark keeps this too, so that it outlasts a restart.</summary>
    public bool Restored { get; private set; }

    /// <summary>While <see cref="Restored"/>, the farms that the mark named.</summary>
    public IReadOnlyList<string> EarlierFarms { get; private set; } = [];

    // Both only grow.
    private long Position => store.Journal.LastSeq() + store.Actions.LastId();

    /// <summary>To be called once, before anything is written.</summary>
    /// <param name="found">The answer to <see cref="Query"/>.</param>
    public void Compare(IReadOnlyDictionary<string, JsonNode?> found)
    {
        double Number(string field) =>
            found.GetValueOrDefault(field) is JsonValue value && value.TryGetValue<double>(out var number) ? number : 0;
        Restored = Number("position") > startPosition || Number("restored") > 0;
        EarlierFarms =
            Restored && found.GetValueOrDefault("farms")?.ToString() is { } farms ? JsonSerializer.Deserialize<string[]>(farms) ?? [] : [];
    }

    /// <summary>Once InfluxDB has dropped all that the store lacks.</summary>
    public void Clear()
    {
        Restored = false;
        EarlierFarms = [];
    }

    /// <summary>Adds the point if it has changed. It takes the place of the day's earlier ones.</summary>
    public void Write(LineProtocol lines, IEnumerable<string> farms, long nowMs)
    {
        var current = (Position, Restored, Farms: JsonSerializer.Serialize(farms.Union(EarlierFarms)));
        if (current == written)
        {
            return;
        }

        lines.Begin(LineProtocol.Series(Measurement, ("store", id)));
        lines.Field("position="u8, current.Position);
        lines.Field("restored="u8, Restored ? 1 : 0);
        lines.Field("farms="u8, current.Farms);
        lines.End(EventTime.StartOfDay(EventTime.Day(nowMs)));
        written = current;
    }
}
