using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Twin.EndToEnd.Tests.Dashboards;

/// <summary>The names that Grafana gives to what a query returns, and the names that a panel's settings look for.</summary>
internal static partial class PanelFields
{
    /// <summary>A table has a field for each tag and column. A time series has one for each column of each series, named by the alias.</summary>
    public static IEnumerable<string> Returned(JsonNode target, List<JsonObject> rows)
    {
        if ((string?)target["resultFormat"] == "table")
        {
            return rows[0].Select(cell => cell.Key == "time" ? "Time" : cell.Key);
        }

        var tags = OuterGroupBy().Match((string)target["query"]!).Value.Split([',', ' ', '"']);
        return rows.SelectMany(row => row.Where(cell => cell.Key != "time" && !tags.Contains(cell.Key)).Select(cell => AliasPart().Replace(
            (string)target["alias"]!,
            part => part.Value == "$col" ? cell.Key : (string?)row[part.Groups["tag"].Value] ?? throw new InvalidOperationException($"The query is not grouped by {part.Value}.")))).Distinct();
    }

    public static IEnumerable<string> Renamed(JsonNode panel) =>
        panel["transformations"].Objects().SelectMany(node => node["renameByName"]?.AsObject() ?? []).Select(pair => (string)pair.Value!);

    /// <summary>Each of these is a field's name, or a /pattern/ that must match one.</summary>
    public static IEnumerable<string> Named(JsonNode panel) => panel.Objects().SelectMany(node => (IEnumerable<string?>)
    [
        node["id"]?.ToString() switch
        {
            "byName" or "byRegexp" => (string?)node["options"],
            "custom.fillBelowTo" => (string?)node["value"],
            _ => null,
        },
        (string?)node["displayName"],
        (string?)node["reduceOptions"]?["fields"],
        .. node.Where(pair => pair.Key.EndsWith("ByName", StringComparison.Ordinal)).SelectMany(pair => pair.Value!.AsObject()).Select(pair => pair.Key),
        .. LinkedField().Matches((string?)node["url"] ?? "").Select(field => field.Groups[1].Value),
    ]).OfType<string>();

    public static bool Matches(string wanted, string field) => wanted.StartsWith('/') ? Regex.IsMatch(field, wanted[1..^1]) : wanted == field;

    [GeneratedRegex("GROUP BY(?!.*GROUP BY).*")]
    private static partial Regex OuterGroupBy();

    [GeneratedRegex(@"\$tag_(?<tag>[\w-]+)|\$[\w-]+")]
    private static partial Regex AliasPart();

    [GeneratedRegex(@"__data\.fields\.(\w+)")]
    private static partial Regex LinkedField();
}
