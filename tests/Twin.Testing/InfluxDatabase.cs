using System.Text.Json;
using System.Text.Json.Nodes;
using Xunit;

namespace Twin.Testing;

/// <summary>A test's database in a real InfluxDB 1.x: its own <see cref="InfluxDb"/>, or the <see cref="SharedInflux"/>.</summary>
internal class InfluxDatabase(int port, string name) : IDisposable
{
    private readonly HttpClient http = new();

    public int Port => port;

    public string Name => name;

    public string Url => $"http://127.0.0.1:{Port}";

    /// <summary>Added to each query, such as <c>u=admin&amp;p=secret</c>.</summary>
    public string Credentials { get; set; } = "";

    /// <summary>A configuration of the service that names this database, beside the given settings.</summary>
    public string Configuration(string settings = "{}")
    {
        var configuration = JsonNode.Parse(settings)!;
        configuration["Influx"] ??= new JsonObject();
        configuration["Influx"]!["Bucket"] = Name;
        return configuration.ToJsonString();
    }

    /// <summary>Runs one InfluxQL statement. Each row holds its series' tags and its columns; times are Unix milliseconds.</summary>
    public async Task<List<JsonObject>> QueryAsync(string statement, string? database = null)
    {
        using var form = new FormUrlEncodedContent([new("q", statement), new("db", database ?? Name), new("epoch", "ms")]);
        using var response = await http.PostAsync($"{Url}/query?{Credentials}", form);
        if (!response.IsSuccessStatusCode)
        {
            Assert.Fail($"{statement}: {await response.Content.ReadAsStringAsync()}");
        }

        var result = JsonElement.Parse(await response.Content.ReadAsByteArrayAsync()).GetProperty("results")[0];
        Assert.False(result.TryGetProperty("error", out var error), $"{statement}: {error}");
        return [.. ItemsOf(result, "series").SelectMany(RowsOf)];
    }

    public virtual void Dispose() => http.Dispose();

    private static IEnumerable<JsonObject> RowsOf(JsonElement series)
    {
        var columns = ItemsOf(series, "columns").Select(column => column.GetString()!).ToList();
        foreach (var values in ItemsOf(series, "values"))
        {
            var row = series.TryGetProperty("tags", out var tags) ? JsonObject.Create(tags)! : [];
            foreach (var (column, value) in columns.Zip(values.EnumerateArray()))
            {
                row[column] = JsonValue.Create(value);
            }

            yield return row;
        }
    }

    private static List<JsonElement> ItemsOf(JsonElement parent, string key) =>
        parent.TryGetProperty(key, out var items) ? [.. items.EnumerateArray()] : [];
}
