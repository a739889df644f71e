using System.Net.Http.Headers;
using System.Text;

namespace Twin.Service.Influx;

/// <summary>Lets the 2.x client talk to InfluxDB 1.x, which before 1.8 has neither its write path nor its tokens.</summary>
internal sealed class Version1Handler(InfluxSettings settings) : DelegatingHandler(new SocketsHttpHandler { AllowAutoRedirect = false })
{
    private const string WritePath = "api/v2/write";

    // A server that finds a body too large may close the connection under it, and its 413 is then lost. So a large one asks first.
    private const int AskFirstBytes = 16 << 10;

    public bool Active { get; set; }

    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        if (Active && request.RequestUri is { } uri && uri.AbsolutePath.EndsWith(WritePath, StringComparison.Ordinal))
        {
            request.RequestUri = new Uri(
                $"{uri.GetLeftPart(UriPartial.Path)[..^WritePath.Length]}write?precision=ms&db={Uri.EscapeDataString(settings.Bucket)}"
            );
        }

        request.Headers.Authorization =
            settings.Token is null ? null
            : Active ? new AuthenticationHeaderValue("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(settings.Token)))
            : new AuthenticationHeaderValue("Token", settings.Token);
        request.Headers.ExpectContinue = request.Content?.Headers.ContentLength > AskFirstBytes;
        return base.SendAsync(request, cancellationToken);
    }
}
