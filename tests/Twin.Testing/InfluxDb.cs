using System.Text.Json.Nodes;
using Xunit;

namespace Twin.Testing;

/// <summary>A real InfluxDB 1.x on free loopback ports.</summary>
internal sealed class InfluxDb : IDisposable
{
    private readonly string program = Prerequisite.Program("influxd");
    private readonly TempFolder folder = new();
    private readonly HttpClient http = new();
    private ChildProcess? process;

    public int Port { get; } = Loopback.FreePort();

    public string Url => $"http://127.0.0.1:{Port}";

    public ChildProcess Process => process ?? throw new InvalidOperationException("InfluxDB is stopped.");

    /// <summary>Whether it is moving its cache to disk.</summary>
    public bool IsSnapshotting => Directory.EnumerateFiles(folder.PathOf("data"), "*.tsm.tmp", SearchOption.AllDirectories).Any();

    /// <summary>Added to each query, such as <c>u=admin&amp;p=secret</c>.</summary>
    public string Credentials { get; set; } = "";

    /// <param name="httpSettings">Lines for the [http] section of influxdb.conf.</param>
    /// <param name="dataSettings">Lines for its [data] section.</param>
    public static async Task<InfluxDb> StartAsync(string httpSettings = "", string dataSettings = "")
    {
        var server = new InfluxDb();
        server.folder.Write(
            "influxdb.conf",
            $"""
            reporting-enabled = false
            bind-address = "127.0.0.1:{Loopback.FreePort()}"
            [meta]
            dir = '{server.folder.PathOf("meta")}'
            [data]
            dir = '{server.folder.PathOf("data")}'
            wal-dir = '{server.folder.PathOf("wal")}'
            query-log-enabled = false
            {dataSettings}
            [monitor]
            store-enabled = false
            [http]
            bind-address = "127.0.0.1:{server.Port}"
            log-enabled = false
            {httpSettings}
            """
        );
        await server.ResumeAsync();
        return server;
    }

    public void Kill()
    {
        process?.Dispose();
        process = null;
    }

    public Task ResumeAsync()
    {
        process = new ChildProcess(program, ["-config", folder.PathOf("influxdb.conf")]);
        return Loopback.ListeningAsync(Port, process);
    }

    /// <summary>Runs one InfluxQL statement. Each row holds its series' tags and its columns; times are Unix milliseconds.</summary>
    public async Task<List<JsonObject>> QueryAsync(string statement, string database = "wind")
    {
        using var form = new FormUrlEncodedContent([new("q", statement), new("db", database), new("epoch", "ms")]);
        using var response = await http.PostAsync($"{Url}/query?{Credentials}", form);
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{statement}: {body}");
        var result = JsonNode.Parse(body)!["results"]![0]!;
        Assert.True(result["error"] is null, $"{statement}: {result["error"]}");

        var rows = new List<JsonObject>();
        foreach (var series in result["series"]?.AsArray() ?? [])
        {
            foreach (var values in series!["values"]?.AsArray() ?? [])
            {
                var row = series["tags"]?.DeepClone().AsObject() ?? [];
                foreach (var (column, value) in series["columns"]!.AsArray().Zip(values!.AsArray()))
                {
                    row[(string)column!] = value?.DeepClone();
                }

                rows.Add(row);
            }
        }

        return rows;
    }

    public void Dispose()
    {
        Kill();
        http.Dispose();
        folder.Dispose();
    }
}
