using System.Text.Json.Nodes;
using Twin.Testing;

namespace Twin.EndToEnd.Tests.Dashboards;

/// <summary>The shipped dashboards and alert rules.</summary>
internal static class GrafanaFiles
{
    public static IReadOnlyList<JsonNode> Dashboards { get; } = [.. Read("twin")];

    public static IReadOnlyDictionary<string, JsonNode> Rules { get; } =
        Read("provisioning/alerting")
            .SelectMany(file => file.Each("groups"))
            .SelectMany(group => group.Each("rules"))
            .ToDictionary(rule => (string)rule["uid"]!);

    /// <summary>The items of a list that may be left out.</summary>
    public static IEnumerable<JsonNode> Each(this JsonNode? parent, string list) => parent?[list]?.AsArray().OfType<JsonNode>() ?? [];

    /// <summary>Every object within a node, at any depth.</summary>
    public static IEnumerable<JsonObject> Objects(this JsonNode? node) =>
        node switch
        {
            JsonObject map => map.SelectMany(pair => pair.Value.Objects()).Prepend(map),
            JsonArray list => list.SelectMany(Objects),
            _ => [],
        };

    private static IEnumerable<JsonNode> Read(string folder) =>
        Directory
            .GetFiles(Path.Combine(Prerequisite.RepositoryRoot, "dashboards", folder), "*.json")
            .Select(path => JsonNode.Parse(File.ReadAllText(path))!);
}
