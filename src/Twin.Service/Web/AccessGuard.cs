using Microsoft.AspNetCore.Http;
using Twin.Core;
using Twin.Scada;
using Twin.Service.Settings;

namespace Twin.Service.Web;

/// <summary>
/// Decides who gets an answer. The two health routes are open, since they reveal nothing and probes carry no credentials.
/// </summary>
internal sealed class AccessGuard(HttpSettings settings)
{
    public const string AuthorHeader = "Twin-Author";

    private const string ConsoleHeader = "Twin-Console";

    // Tells the console to leave out its buttons.
    private const string ReadOnlyHeader = "Twin-Read-Only";

    /// <summary>
    /// Who makes a change: the name that the request gives, since operators share a login, or else that login's. Empty
    /// where there is neither.
    /// </summary>
    public static string AuthorOf(HttpRequest request)
    {
        var name = Names.Normalize(Uri.UnescapeDataString(request.Headers[AuthorHeader].ToString()));
        if (name.Length > 0 && Names.Problem(name) is { } problem)
        {
            throw new InputException($"The name in {AuthorHeader} {problem}.");
        }

        return name.Length > 0 ? name : request.HttpContext.Items[AuthorHeader] as string ?? "";
    }

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var response = context.Response;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.ContentSecurityPolicy =
            "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";
        if (request.Path.Value is "/healthz" or "/readyz")
        {
            return next(context);
        }

        var mayChange = settings.Password is null || HasCredentials(request, settings.Username, settings.Password);
        if (
            !mayChange
            && (settings.ReadOnlyPassword is null || !HasCredentials(request, settings.ReadOnlyUsername, settings.ReadOnlyPassword))
        )
        {
            response.Headers.WWWAuthenticate = "Basic realm=\"Twin\", charset=\"UTF-8\"";
            return Refuse(response, StatusCodes.Status401Unauthorized, "Give Http:Username and Http:Password.");
        }

        var changes = !HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method);
        context.Items[AuthorHeader] = settings.Username;
        if (!mayChange)
        {
            response.Headers[ReadOnlyHeader] = "1";
            return changes ? Refuse(response, StatusCodes.Status403Forbidden, "This login can only read.") : next(context);
        }

        // Any web page can point a name of its own at 127.0.0.1, and would then be let in as this machine.
        if (settings.Password is null && !ListenEndpoint.IsLoopback(request.Host.Host))
        {
            return Refuse(
                response,
                StatusCodes.Status403Forbidden,
                "With no Http:Password, this service answers only to localhost and loopback addresses."
            );
        }

        return changes && IsFromAnotherSite(request)
            ? Refuse(response, StatusCodes.Status403Forbidden, "Another site's page cannot change anything here.")
            : next(context);
    }

    // Browsers send Sec-Fetch-Site only over HTTPS and to loopback, and Origin always. Programs send neither.
    private static bool IsFromAnotherSite(HttpRequest request)
    {
        if (request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"])
        {
            return true;
        }

        // A proxy may change the host, so the console also sends a header, which no browser lets another site's page add.
        if (request.Headers.Origin.Count == 0 || request.Headers.ContainsKey(ConsoleHeader))
        {
            return false;
        }

        return !Uri.TryCreate(request.Headers.Origin, UriKind.Absolute, out var origin)
            || !Uri.TryCreate($"{origin.Scheme}://{request.Host}", UriKind.Absolute, out var own)
            || origin.Authority != own.Authority;
    }

    private static Task Refuse(HttpResponse response, int status, string reason)
    {
        response.StatusCode = status;
        return response.WriteAsJsonAsync(new { error = reason });
    }

    private static bool HasCredentials(HttpRequest request, string? username, string password)
    {
        const string scheme = "Basic ";
        var header = request.Headers.Authorization.ToString();
        var offered = new byte[header.Length];
        return header.StartsWith(scheme, StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64String(header[scheme.Length..], offered, out var length)
            && ListenEndpoint.IsSecret(offered.AsSpan(0, length), $"{username}:{password}");
    }
}
