using System.Text.Json;
using System.Text.Json.Nodes;

namespace Twin.EndToEnd.Tests.Released;

/// <summary>
/// Files beside this one that hold what a release gave. With TWIN_TEST_REPIN=1 a test writes its file anew, which is how
/// names are added and how a corrected method's figures are taken over.
/// </summary>
internal static class Pins
{
    private const double RelativeTolerance = 1e-9;

    public static bool Renewing => Environment.GetEnvironmentVariable("TWIN_TEST_REPIN") == "1";

    public static string PathOf(string name) => Path.Combine(Prerequisite.RepositoryRoot, "tests", "Twin.EndToEnd.Tests", "Released", name);

    /// <summary>Writes a line for each key of each turbine: the turbine, the key, and the value as JSON.</summary>
    public static void WriteFigures(string name, JsonArray turbines) =>
        File.WriteAllLines(
            PathOf(name),
            turbines.SelectMany(turbine =>
                turbine!.AsObject().Select(pair => $"{turbine["turbine"]}\t{pair.Key}\t{pair.Value?.ToJsonString() ?? "null"}")
            )
        );

    /// <summary>Every pinned figure must be there with its value. Further keys may have been added.</summary>
    public static void AssertFigures(string name, JsonArray turbines)
    {
        var lines = File.ReadLines(PathOf(name)).Select(line => line.Split('\t')).ToList();
        Assert.Equal(lines.Select(cells => cells[0]).Distinct(), turbines.Select(turbine => (string)turbine!["turbine"]!));
        foreach (var cells in lines)
        {
            var turbine = turbines.Single(candidate => (string)candidate!["turbine"]! == cells[0])!;
            AssertHolds(new JsonObject { [cells[1]] = JsonNode.Parse(cells[2]) }, turbine, cells[0]);
        }
    }

    /// <summary>The path of every key, with [] for the items of an array.</summary>
    public static IEnumerable<string> KeysOf(JsonNode? node, string path) =>
        node switch
        {
            JsonObject members => members.SelectMany(member =>
                KeysOf(member.Value, $"{path}.{member.Key}").Prepend($"{path}.{member.Key}")
            ),
            JsonArray items => items.SelectMany(item => KeysOf(item, $"{path}[]")),
            _ => [],
        };

    private static void AssertHolds(JsonNode? pinned, JsonNode? actual, string path)
    {
        if (pinned is JsonObject members && actual is JsonObject actualMembers)
        {
            foreach (var (key, value) in members)
            {
                Assert.True(actualMembers.ContainsKey(key), $"{path}.{key} is gone.");
                AssertHolds(value, actualMembers[key], $"{path}.{key}");
            }
        }
        else if (pinned is JsonArray items && actual is JsonArray actualItems)
        {
            Assert.True(items.Count == actualItems.Count, $"{path} had {items.Count} items and has {actualItems.Count}.");
            for (var i = 0; i < items.Count; i++)
            {
                AssertHolds(items[i], actualItems[i], $"{path}[{i}]");
            }
        }
        else
        {
            Assert.True(
                JsonNode.DeepEquals(pinned, actual) || AreClose(pinned, actual),
                $"{path} was {pinned?.ToJsonString()} and is {actual?.ToJsonString()}."
            );
        }
    }

    // Processors differ in the last digits of sines and powers.
    private static bool AreClose(JsonNode? pinned, JsonNode? actual) =>
        pinned?.GetValueKind() == JsonValueKind.Number
        && actual?.GetValueKind() == JsonValueKind.Number
        && Math.Abs((double)pinned - (double)actual) <= RelativeTolerance * Math.Max(1, Math.Abs((double)pinned));
}
