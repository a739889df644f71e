using System.Net;
using System.Text.Json.Nodes;

namespace Twin.Service.Influx;

/// <summary>What InfluxDB, or a proxy before it, said to a request.</summary>
/// <param name="Reason">Its own words, shortened and free of secrets.</param>
internal sealed record InfluxAnswer(HttpStatusCode Status, string Reason, JsonNode? Json)
{
    public bool Accepted => Status is HttpStatusCode.OK or HttpStatusCode.NoContent;

    /// <summary>Why a statement was not carried out, or null if it was. InfluxDB reports most such errors with status 200.</summary>
    public string? Refusal => Accepted && Result?["error"] is null && (Json as JsonObject)?["error"] is null ? null : ToString();

    /// <summary>What a statement found.</summary>
    public IEnumerable<JsonObject> Series => (Result?["series"] as JsonArray)?.OfType<JsonObject>() ?? [];

    private JsonObject? Result => ((Json as JsonObject)?["results"] as JsonArray)?.FirstOrDefault() as JsonObject;

    /// <summary>The first row of a series, by column.</summary>
    public static Dictionary<string, JsonNode?> FirstRowOf(JsonObject? series)
    {
        var row = new Dictionary<string, JsonNode?>();
        if (series?["columns"] is JsonArray columns && series["values"] is JsonArray and [JsonArray values, ..])
        {
            foreach (var (column, value) in columns.Zip(values))
            {
                row[$"{column}"] = value;
            }
        }

        return row;
    }

    public override string ToString() => Accepted ? Reason : FormattableString.Invariant($"{(int)Status} {Reason}").TrimEnd();
}
