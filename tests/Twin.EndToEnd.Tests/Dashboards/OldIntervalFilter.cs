using System.Globalization;
using System.Net;

namespace Twin.EndToEnd.Tests.Dashboards;

/// <summary>
/// Passes all requests on to an InfluxDB, but leaves out the intervals that are too old for any dashboard that a test draws.
/// They are nine tenths of the demo's points, and InfluxDB would spend half a minute on them.
/// </summary>
internal sealed class OldIntervalFilter : IDisposable
{
    // Back to the start of the previous month.
    private const int KeptDays = 63;
    private const string VersionHeader = "X-Influxdb-Version";

    private readonly long oldestKeptMs = DateTimeOffset.UtcNow.AddDays(-KeptDays).ToUnixTimeMilliseconds();
    private readonly HttpListener listener = new();
    private readonly HttpClient http;

    public OldIntervalFilter(InfluxDb influx)
    {
        http = new HttpClient { BaseAddress = new Uri(influx.Url), Timeout = Eventually.Limit };
        listener.Prefixes.Add($"{Url}/");
        listener.Start();
        _ = Task.Run(ServeAsync);
    }

    public string Url { get; } = $"http://127.0.0.1:{Loopback.FreePort()}";

    public void Dispose()
    {
        listener.Close();
        http.Dispose();
    }

    private async Task ServeAsync()
    {
        while (true)
        {
            _ = ForwardAsync(await listener.GetContextAsync());
        }
    }

    private async Task ForwardAsync(HttpListenerContext call)
    {
        using var response = call.Response;

        // Should the request fail on its way, the service must not take it for done.
        response.StatusCode = (int)HttpStatusCode.BadGateway;

        // Over loopback the service compresses nothing.
        using var body = new MemoryStream((int)Math.Max(0, call.Request.ContentLength64));
        await call.Request.InputStream.CopyToAsync(body);

        using var request = new HttpRequestMessage(new HttpMethod(call.Request.HttpMethod), call.Request.RawUrl);
        request.Content = new ByteArrayContent(WithoutOldIntervals(body.GetBuffer().AsSpan(0, (int)body.Length)));
        request.Content.Headers.TryAddWithoutValidation("Content-Type", call.Request.ContentType);
        using var answer = await http.SendAsync(request);
        var content = await answer.Content.ReadAsByteArrayAsync();
        response.StatusCode = (int)answer.StatusCode;
        response.Headers[VersionHeader] = answer.Headers.GetValues(VersionHeader).Single();
        response.ContentLength64 = content.Length;
        await response.OutputStream.WriteAsync(content);
    }

    private byte[] WithoutOldIntervals(ReadOnlySpan<byte> text)
    {
        using var kept = new MemoryStream();
        while (!text.IsEmpty)
        {
            var end = text.IndexOf((byte)'\n');
            var line = end < 0 ? text : text[..(end + 1)];
            if (!IsOldInterval(line))
            {
                kept.Write(line);
            }

            text = text[line.Length..];
        }

        return kept.ToArray();
    }

    private bool IsOldInterval(ReadOnlySpan<byte> line) =>
        line.StartsWith("turbine_10min,"u8) && long.Parse(line[line.LastIndexOf((byte)' ')..], CultureInfo.InvariantCulture) < oldestKeptMs;
}
