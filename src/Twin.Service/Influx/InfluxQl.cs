using Twin.Core.Telemetry;

namespace Twin.Service.Influx;

/// <summary>The statements that the service runs, with names quoted so that they stay text.</summary>
internal static class InfluxQl
{
    /// <summary>InfluxDB's nanoseconds run out in that year.</summary>
    public static readonly long EndOfTimeMs = EventTime.FromUtc(new DateTime(2262, 1, 1));

    /// <summary>Year-long shard groups make a backfill five times faster, and history needs infinite retention.</summary>
    public static string CreateDatabase(string name) =>
        $"CREATE DATABASE {Quote(name, '"')} WITH DURATION INF SHARD DURATION 52w NAME \"autogen\"";

    public static string Delete(Deletion deletion) => $"DELETE {From(deletion)}";

    /// <summary>The last point of each series that the deletion covers.</summary>
    public static string LastPoints(Deletion deletion) => $"SELECT * {From(deletion)} GROUP BY * ORDER BY time DESC LIMIT 1";

    public static string TurbinesOf(Deletion deletion) =>
        $"SHOW TAG VALUES FROM {deletion.Measurement} WITH KEY = \"turbine\" WHERE {Is("farm", deletion.Farm)}";

    public static string Latest(string measurement, string tag, string value) =>
        $"SELECT * FROM {measurement} WHERE {Is(tag, value)} ORDER BY time DESC LIMIT 1";

    private static string From(Deletion points) =>
        $"FROM {points.Measurement} WHERE {Is("farm", points.Farm)}{AndIs("turbine", points.Turbine)}"
        + AndIs("window", points.Window)
        + AndIs("component", points.Component)
        + FormattableString.Invariant($" AND time >= {points.FromMs}ms AND time < {points.ToMs}ms");

    private static string AndIs(string tag, string? value) => value is null ? "" : $" AND {Is(tag, value)}";

    private static string Is(string tag, string value) => $"\"{tag}\" = {Quote(LineProtocol.TagValue(value), '\'')}";

    private static string Quote(string text, char mark) =>
        mark + text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace($"{mark}", $"\\{mark}", StringComparison.Ordinal) + mark;
}
