using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Api.Service;
using Twin.Service.Health;

namespace Twin.Service.Influx;

/// <summary>InfluxDB did not do what was asked, and might if asked again.</summary>
internal sealed class InfluxException(string message) : PeerException(message);

/// <summary>
/// The three requests that the service makes of InfluxDB: ping, write and query. Every write is awaited: the client's
/// batching API can lose data on disposal.
/// </summary>
internal sealed class InfluxConnection : IDisposable
{
    // A statement visits every shard, of which ten years of weekly ones are 520. Asking again would only start it over.
    private const int StatementPatienceFactor = 10;
    private const int LongestReason = 300;

    private readonly InfluxSettings settings;
    private readonly TimeProvider clock;
    private readonly string url;
    private readonly Version1Handler version1;
    private readonly HttpClient http;
    private readonly InfluxDBClient client;
    private readonly WriteService writes;

    public InfluxConnection(InfluxSettings settings, TimeProvider clock)
    {
        this.settings = settings;
        this.clock = clock;
        url = settings.Url!.TrimEnd('/');
        version1 = new Version1Handler(settings);
        http = new HttpClient(version1) { Timeout = Timeout.InfiniteTimeSpan };
        client = new InfluxDBClient(new InfluxDBClientOptions(url) { HttpClient = http, Timeout = StatementPatienceFactor * Patience });

        // This layer of the client takes bytes, and can give every answer as it came.
        writes = client.CreateService<WriteService>(typeof(WriteService));
        writes.ExceptionFactory = (_, _) => null;
    }

    /// <summary>The server's major version. One that does not say, such as InfluxDB Cloud, is spoken to as 2.</summary>
    public int Version { get; private set; } = 2;

    public bool IsLoopback => new Uri(url).IsLoopback;

    private TimeSpan Patience => TimeSpan.FromSeconds(settings.TimeoutSeconds);

    /// <summary>Finds out the server's version, and creates a missing 1.x database.</summary>
    /// <returns>Whether the database had to be created, and so holds nothing.</returns>
    public async Task<bool> ConnectAsync(CancellationToken cancellation)
    {
        using var pong = await ExchangeAsync(limit => http.GetAsync($"{url}/ping", limit), Patience, cancellation);
        Version = VersionIn(pong, await ReadAsync(pong, cancellation));
        version1.Active = Version == 1;

        // An empty write asks whether the database exists, and needs no more rights than any other.
        if (Version != 1 || (await WriteAsync(default, compress: false, cancellation)).Status != HttpStatusCode.NotFound)
        {
            return false;
        }

        if ((await RunAsync(InfluxQl.CreateDatabase(settings.Bucket), cancellation)).Refusal is { } refusal)
        {
            throw Failure($"has no database '{settings.Bucket}' and did not create it: {refusal}");
        }

        return true;
    }

    /// <exception cref="InfluxException">The server is away or busy. Any other answer is returned.</exception>
    public async Task<InfluxAnswer> WriteAsync(ReadOnlyMemory<byte> lines, bool compress, CancellationToken cancellation)
    {
        using var response = await ExchangeAsync(limit => PostAsync(lines, compress, limit), Patience, cancellation);
        return await ReadAsync(response, cancellation);
    }

    /// <summary>Runs one statement of InfluxQL, which 2.x also takes on this path. Times in the answer are in milliseconds.</summary>
    /// <exception cref="InfluxException">The server is away or busy. Any other answer is returned.</exception>
    public async Task<InfluxAnswer> RunAsync(string statement, CancellationToken cancellation)
    {
        using var form = new FormUrlEncodedContent([new("q", statement)]);
        using var response = await ExchangeAsync(
            limit => http.PostAsync($"{url}/query?db={Uri.EscapeDataString(settings.Bucket)}&epoch=ms", form, limit),
            StatementPatienceFactor * Patience,
            cancellation
        );
        return await ReadAsync(response, cancellation);
    }

    /// <summary>The error for an answer that has nothing to do with the points that were sent.</summary>
    public InfluxException Failure(InfluxAnswer answer) =>
        Failure(
            answer.Status switch
            {
                HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden => $"refuses the credentials ({answer.Reason}). Check Influx:Token",
                HttpStatusCode.NotFound => $"answered 404 ({answer.Reason}). Check Influx:Url, Influx:Org and Influx:Bucket",
                _ => $"answered {(int)answer.Status} ({answer.Reason})",
            }
        );

    public void Dispose()
    {
        client.Dispose();
        http.Dispose();
    }

    // The first releases of 3 give their version only in the body.
    private static int VersionIn(HttpResponseMessage pong, InfluxAnswer answer)
    {
        var version = pong.Headers.TryGetValues("X-Influxdb-Version", out var headers)
            ? headers.First()
            : $"{(answer.Json as JsonObject)?["version"]}";
        return version.TrimStart('v') switch
        {
            ['1', '.', ..] => 1,
            ['3', '.', ..] => 3,
            _ => 2,
        };
    }

    private static byte[] Gzip(ReadOnlySpan<byte> lines)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            gzip.Write(lines);
        }

        return packed.ToArray();
    }

    private static JsonNode? JsonIn(string text)
    {
        try
        {
            return text.StartsWith('{')
                ? JsonNode.Parse(text, documentOptions: new JsonDocumentOptions { AllowDuplicateProperties = false })
                : null;
        }
        catch (JsonException)
        {
            // Not InfluxDB's own answer, but a proxy's. It is shown as it is.
            return null;
        }
    }

    private async Task<HttpResponseMessage> PostAsync(ReadOnlyMemory<byte> lines, bool compress, CancellationToken cancellation)
    {
        var answer = await writes.PostWriteAsyncWithIRestResponse(
            settings.Org ?? "-",
            settings.Bucket,
            compress ? Gzip(lines.Span) : lines.ToArray(),
            contentEncoding: compress ? "gzip" : null,
            contentType: "text/plain; charset=utf-8",
            precision: WritePrecision.Ms,
            cancellationToken: cancellation
        );
        if (answer.StatusCode == 0)
        {
            throw new HttpRequestException(answer.ErrorMessage, answer.ErrorException);
        }

        var response = new HttpResponseMessage(answer.StatusCode) { Content = new ByteArrayContent(answer.RawBytes ?? []) };
        foreach (var header in answer.Headers ?? [])
        {
            response.Headers.TryAddWithoutValidation(header.Name, header.Value);
        }

        return response;
    }

    private async Task<HttpResponseMessage> ExchangeAsync(
        Func<CancellationToken, Task<HttpResponseMessage>> request,
        TimeSpan patience,
        CancellationToken cancellation
    )
    {
        using var limit = Deadline.After(patience, cancellation);
        try
        {
            return await request(limit.Token);
        }
        catch (Exception error) when (error is HttpRequestException or IOException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw Failure(limit.IsCancellationRequested ? "does not answer" : $"cannot be reached: {error.GetBaseException().Message}");
        }
    }

    private async Task<InfluxAnswer> ReadAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        var text = Encoding.UTF8.GetString(await response.Content.ReadAsByteArrayAsync(cancellation)).Trim();
        var json = JsonIn(text);
        var error = json?["error"] ?? json?["message"] ?? ((json?["results"] as JsonArray)?.FirstOrDefault() as JsonObject)?["error"];
        var answer = new InfluxAnswer(response.StatusCode, Presentable(error?.ToString() ?? text), json);
        var wait = response.IsSuccessStatusCode ? null : PeerException.WaitAskedBy(response, clock);
        if (
            wait is not null
            || response.StatusCode
                is HttpStatusCode.TooManyRequests
                    or HttpStatusCode.BadGateway
                    or HttpStatusCode.ServiceUnavailable
                    or HttpStatusCode.GatewayTimeout
        )
        {
            throw new InfluxException(Failure(answer).Message) { RetryAfter = wait };
        }

        return answer;
    }

    private InfluxException Failure(string what) => new($"InfluxDB at {url} {what.TrimEnd('.')}.");

    // A proxy may echo the request's headers.
    private string Presentable(string text)
    {
        if (settings.Token is { Length: > 0 } token)
        {
            text = text.Replace(token, "***", StringComparison.Ordinal)
                .Replace(Convert.ToBase64String(Encoding.UTF8.GetBytes(token)), "***", StringComparison.Ordinal);
        }

        return text.Length <= LongestReason ? text : text[..LongestReason] + "…";
    }
}
