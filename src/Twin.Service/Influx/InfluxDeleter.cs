using System.Text.Json;
using System.Text.Json.Nodes;

namespace Twin.Service.Influx;

/// <summary>
/// Carries out one deletion, and makes sure that its points are gone.
/// <para>
/// While 1.x moves its cache to disk, a DELETE misses the points that are on their way, and reports success. It may also drop
/// their series from the index, and with the last series the measurement's fields. No query then shows the points, until the
/// series is written again. So each series gets its last point once more before the DELETE, which makes the server look
/// for it in all of its cache, and is put back into the index before the check.
/// </para>
/// </summary>
internal sealed class InfluxDeleter(InfluxConnection connection, TimeProvider clock)
{
    // Together about 25 seconds. Moving a full cache takes one or two.
    private const int MostAttempts = 8;
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(200);

    // They outlast a failed attempt, which may have hidden them.
    private (Deletion Of, List<JsonObject>? LastPoints)? found;

    /// <returns>Null, or the reason why the points are still there.</returns>
    public async Task<string?> DeleteAsync(Deletion deletion, CancellationToken cancellation)
    {
        if (deletion.OnlyTidies)
        {
            return (await connection.RunAsync(InfluxQl.Delete(deletion), cancellation)).Refusal;
        }

        if (!ReferenceEquals(found?.Of, deletion))
        {
            found = (deletion, connection.Version == 1 ? await LastPointsAsync(deletion, cancellation) : null);
        }

        var lastPoints = found.Value.LastPoints;
        if (lastPoints is [])
        {
            return null;
        }

        for (var attempt = 1; ; attempt++)
        {
            await WriteEachAsync(deletion, lastPoints, AddAgain, cancellation);
            if ((await connection.RunAsync(InfluxQl.Delete(deletion), cancellation)).Refusal is { } refusal)
            {
                return refusal;
            }

            await WriteEachAsync(deletion, lastPoints, AddNothing, cancellation);
            if (!await RemainsAsync(deletion, cancellation))
            {
                break;
            }

            if (attempt == MostAttempts)
            {
                return "it reports success, but the points are still there";
            }

            await Task.Delay(FirstPause * (1 << (attempt - 1)), clock, cancellation);
        }

        // A series that is not written again would stay in the index, and so in Grafana's list of turbines.
        if (lastPoints is not null && deletion.IsOfAllTime)
        {
            await connection.RunAsync(
                InfluxQl.Delete(deletion with { FromMs = lastPoints.Min(TimeOf), ToMs = lastPoints.Max(TimeOf) + 1 }),
                cancellation
            );
        }

        return null;
    }

    /// <summary>Tries a deletion that covers no point.</summary>
    public async Task<bool> IsAllowedAsync(CancellationToken cancellation) =>
        (await connection.RunAsync(InfluxQl.Delete(new Deletion(AlertPoints.Measurement, "-", "-") { ToMs = 1 }), cancellation)).Refusal
            is null;

    private static long TimeOf(JsonObject series) => (long)InfluxAnswer.FirstRowOf(series)["time"]!;

    private static void AddAgain(JsonObject series, LineProtocol lines)
    {
        foreach (var (name, value) in InfluxAnswer.FirstRowOf(series).Where(column => column.Key != "time"))
        {
            if (value?.GetValueKind() == JsonValueKind.Number)
            {
                lines.Field(LineProtocol.Key(name), (double)value);
            }
            else if (value?.GetValueKind() == JsonValueKind.String)
            {
                lines.Field(LineProtocol.Key(name), (string)value!);
            }
        }
    }

    // The server indexes the series, and then drops the point for the name of its field.
    private static void AddNothing(JsonObject series, LineProtocol lines) => lines.Field("time="u8, 0);

    // Whatever the server answers, the check decides.
    private async Task WriteEachAsync(
        Deletion deletion,
        List<JsonObject>? lastPoints,
        Action<JsonObject, LineProtocol> addFields,
        CancellationToken cancellation
    )
    {
        const int seriesPerRequest = 50;
        foreach (var some in (lastPoints ?? []).Chunk(seriesPerRequest))
        {
            var lines = new LineProtocol();
            foreach (var series in some)
            {
                var tags = (series["tags"] as JsonObject ?? [])
                    .Select(tag => (tag.Key, Value: $"{tag.Value}"))
                    .Where(tag => tag.Value.Length > 0);
                lines.Begin(LineProtocol.Series(deletion.Measurement, [.. tags]));
                addFields(series, lines);
                lines.End(TimeOf(series));
            }

            await connection.WriteAsync(lines.Memory, compress: false, cancellation);
        }
    }

    // A login that may not read cannot check, and the server's word has to do.
    private async Task<bool> RemainsAsync(Deletion deletion, CancellationToken cancellation) =>
        await LastPointsAsync(deletion, cancellation) is [_, ..];

    // Null where the server does not say. A farm is read turbine by turbine, since a query holds every field of every
    // series and shard open.
    private async Task<List<JsonObject>?> LastPointsAsync(Deletion deletion, CancellationToken cancellation)
    {
        List<string?> turbines = [deletion.Turbine];
        if (deletion.Turbine is null && await connection.RunAsync(InfluxQl.TurbinesOf(deletion), cancellation) is { Refusal: null } listed)
        {
            turbines =
            [
                .. listed
                    .Series.SelectMany(series => series["values"] as JsonArray ?? [])
                    .Select(row => $"{(row as JsonArray)?.LastOrDefault()}"),
            ];
        }

        var points = new List<JsonObject>();
        foreach (var turbine in turbines)
        {
            var answer = await connection.RunAsync(InfluxQl.LastPoints(deletion with { Turbine = turbine }), cancellation);
            if (answer.Refusal is not null)
            {
                return null;
            }

            points.AddRange(
                answer.Series.Where(series =>
                    InfluxAnswer.FirstRowOf(series).GetValueOrDefault("time") is JsonValue time && time.TryGetValue<long>(out _)
                )
            );
        }

        return points;
    }
}
