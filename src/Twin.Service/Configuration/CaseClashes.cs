using System.Text.Json;
using System.Text.Json.Nodes;

namespace Twin.Service.Configuration;

/// <summary>Lets one file give settings to both <c>T1</c> and <c>t1</c>.</summary>
internal static class CaseClashes
{
    private static readonly JsonDocumentOptions Syntax = new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    /// <summary>
    /// The framework merges keys that differ only in case. So each such name of a farm or a turbine gets spaces at its
    /// end, which keep it apart there, and which <see cref="ByName{T}"/> trims again.
    /// </summary>
    /// <exception cref="JsonException">The text is not JSON.</exception>
    public static string KeptApart(string json)
    {
        try
        {
            var root = JsonNode.Parse(json, documentOptions: Syntax);
            var farms = MembersOf(root, "Farms").ToList();
            var turbines = farms.SelectMany(farm => farm).SelectMany(farm => MembersOf(farm.Value, "Turbines"));
            var padded = farms.Concat(turbines).ToList().FindAll(Pad);
            return padded.Count > 0 ? root!.ToJsonString() : json;
        }
        catch (ArgumentException)
        {
            // A key stands twice in the same case, which the framework reports better.
            return json;
        }
    }

    private static IEnumerable<JsonObject> MembersOf(JsonNode? node, string key) =>
        (node as JsonObject ?? [])
            .Where(member => member.Key.Equals(key, StringComparison.OrdinalIgnoreCase))
            .Select(member => member.Value)
            .OfType<JsonObject>();

    private static bool Pad(JsonObject named)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var padded = false;
        foreach (var (name, settings) in named.ToList())
        {
            var unique = name;
            while (!seen.Add(unique))
            {
                unique += " ";
            }

            named.Remove(name);
            named[unique] = settings;
            padded |= unique != name;
        }

        return padded;
    }
}
