using System.Text.Json;
using Twin.Scada;

namespace Twin.Simulator;

/// <summary>One object of a scenario file. A value that cannot be used is noted under its key, and reads as absent.</summary>
/// <param name="prefix">What stands before a key in a problem, such as "faults[2].".</param>
internal sealed class ScenarioObject(JsonElement json, string prefix, List<(string Key, string Problem)> problems)
{
    private readonly List<string> knownKeys = [];

    public void Refuse(string key, string problem) => problems.Add((prefix + key, problem));

    public double? Number(string key, bool required = false) =>
        Value(key, required, "a number", value => value.ValueKind == JsonValueKind.Number && double.IsFinite(value.GetDouble()))
            ?.GetDouble();

    public int? WholeNumber(string key) =>
        Value(key, false, "a whole number", value => value.ValueKind == JsonValueKind.Number && value.TryGetInt32(out _))?.GetInt32();

    public bool? Switch(string key) =>
        Value(key, false, "true or false", value => value.ValueKind is JsonValueKind.True or JsonValueKind.False)?.GetBoolean();

    public string? Text(string key, bool required = false) =>
        Value(key, required, "text in quotes", value => value.ValueKind == JsonValueKind.String)?.GetString();

    public JsonElement[]? List(string key, JsonValueKind items, string itemsName) =>
        Value(key, false, $"a list of {itemsName}", value =>
            value.ValueKind == JsonValueKind.Array && value.EnumerateArray().All(item => item.ValueKind == items)
        )
            ?.EnumerateArray()
            .ToArray();

    /// <summary>Call it once every known key has been asked for.</summary>
    public void RefuseOtherKeys()
    {
        foreach (
            var property in json.EnumerateObject().Where(property => !knownKeys.Contains(property.Name, StringComparer.OrdinalIgnoreCase))
        )
        {
            Refuse(SafeText.ForTerminal(property.Name), $"is not a key here; use {string.Join(", ", knownKeys)}");
        }
    }

    private JsonElement? Value(string key, bool required, string expected, Func<JsonElement, bool> fits)
    {
        knownKeys.Add(key);
        var given = json.EnumerateObject()
            .Where(property => key.Equals(property.Name, StringComparison.OrdinalIgnoreCase))
            .Select(property => property.Value)
            .ToList();
        var problem = given switch
        {
            [] or [{ ValueKind: JsonValueKind.Null }] => required ? "is missing" : null,
            [var value] => fits(value) ? null : $"must be {expected}",
            _ => "is given more than once",
        };
        if (problem is not null)
        {
            Refuse(key, problem);
        }

        return given is [var only] && fits(only) ? only : null;
    }
}
