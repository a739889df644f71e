using Twin.Core.Telemetry;

namespace Twin.Service.Influx;

/// <summary>The two statements that the service runs, with names quoted so that they stay text.</summary>
internal static class InfluxQl
{
    /// <summary>InfluxDB's nanoseconds run out in that year.</summary>
    public static readonly long EndOfTimeMs = EventTime.FromUtc(new DateTime(2262, 1, 1));

    /// <summary>Year-long shard groups make a backfill five times faster, and history needs infinite retention.</summary>
    public static string CreateDatabase(string name) => $"CREATE DATABASE {Quote(name, '"')} WITH DURATION INF SHARD DURATION 52w NAME \"autogen\"";

    /// <summary>Removes a turbine's points in [from, to).</summary>
    public static string Delete(string measurement, TurbineId turbine, string? window, long fromMs, long toMs) => FormattableString.Invariant(
        $"DELETE FROM {measurement} WHERE {Is("farm", turbine.Farm)} AND {Is("turbine", turbine.Turbine)}{(window is null ? "" : " AND " + Is("window", window))} AND time >= {fromMs}ms AND time < {toMs}ms");

    private static string Is(string tag, string value) => $"\"{tag}\" = {Quote(LineProtocol.TagValue(value), '\'')}";

    private static string Quote(string text, char mark) =>
        mark + text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace($"{mark}", $"\\{mark}", StringComparison.Ordinal) + mark;
}
