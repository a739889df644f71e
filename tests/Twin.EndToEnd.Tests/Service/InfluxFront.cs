using System.Collections.Concurrent;
using System.Diagnostics;
using System.IO.Compression;
using System.Net;
using System.Text;

namespace Twin.EndToEnd.Tests.Service;

/// <summary>A request to InfluxDB. Its text is the lines of a write, or the statement of a query.</summary>
internal sealed record InfluxRequest(string Path, string Text, bool Compressed, long Timestamp)
{
    public bool IsWrite => Path.EndsWith("/write", StringComparison.Ordinal) && Text.Length > 0;

    public bool IsDelete => Text.StartsWith("DELETE", StringComparison.Ordinal);
}

internal sealed record FrontAnswer(int Status, string Body = "", string? RetryAfter = null);

/// <summary>
/// Stands before a real InfluxDB 1.x, as a proxy or as another version, and gives the answers that a test wants in its place.
/// </summary>
internal sealed class InfluxFront : IDisposable
{
    private readonly HttpListener listener = new();
    private readonly HttpClient http = new();
    private readonly InfluxDb influx;
    private readonly string version;

    public InfluxFront(InfluxDb influx, string version = "1.6.7")
    {
        this.influx = influx;
        this.version = version;
        listener.Prefixes.Add($"{Url}/");
        listener.Start();
        _ = ServeAsync();
    }

    public string Url { get; } = $"http://127.0.0.1:{Loopback.FreePort()}";

    /// <summary>Null lets the request through.</summary>
    public Func<InfluxRequest, Task<FrontAnswer?>> Intercept { get; set; } = _ => Task.FromResult<FrontAnswer?>(null);

    public ConcurrentQueue<InfluxRequest> Requests { get; } = [];

    public void Answer(Func<InfluxRequest, FrontAnswer?> answer) => Intercept = request => Task.FromResult(answer(request));

    public void Dispose()
    {
        listener.Close();
        http.Dispose();
    }

    private async Task ServeAsync()
    {
        while (true)
        {
            _ = AnswerAsync(await listener.GetContextAsync());
        }
    }

    private async Task AnswerAsync(HttpListenerContext call)
    {
        using var response = call.Response;
        var compressed = call.Request.Headers["Content-Encoding"] == "gzip";
        using var reader = new StreamReader(
            compressed ? new GZipStream(call.Request.InputStream, CompressionMode.Decompress) : call.Request.InputStream
        );
        var text = await reader.ReadToEndAsync();
        var path = call.Request.Url!.AbsolutePath;
        var request = new InfluxRequest(
            path,
            path == "/query" ? call.Request.QueryString["q"] ?? WebUtility.UrlDecode(text[2..]) : text,
            compressed,
            Stopwatch.GetTimestamp()
        );
        Requests.Enqueue(request);
        var answer = await Intercept(request) ?? await ForwardAsync(request);
        response.StatusCode = answer.Status;
        response.Headers["X-Influxdb-Version"] = version;
        if (answer.RetryAfter is not null)
        {
            response.Headers["Retry-After"] = answer.RetryAfter;
        }

        response.ContentLength64 = Encoding.UTF8.GetByteCount(answer.Body);
        await response.OutputStream.WriteAsync(Encoding.UTF8.GetBytes(answer.Body));
    }

    private async Task<FrontAnswer> ForwardAsync(InfluxRequest request)
    {
        if (request.Path == "/ping")
        {
            return new FrontAnswer(204);
        }

        var isQuery = request.Path == "/query";
        using HttpContent body = isQuery ? new FormUrlEncodedContent([new("q", request.Text)]) : new StringContent(request.Text);
        using var answer = await http.PostAsync($"{influx.Url}/{(isQuery ? "query?epoch=ms" : "write?precision=ms")}&db=wind", body);
        return new FrontAnswer((int)answer.StatusCode, await answer.Content.ReadAsStringAsync());
    }
}
