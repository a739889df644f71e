using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Twin.EndToEnd.Tests.ConsolePages;

/// <summary>A reverse proxy that offers a service below a path, and nothing beside it.</summary>
internal sealed class PrefixProxy(WebApplication app) : IAsyncDisposable
{
    private const string Prefix = "/plant/twin";

    public string Address => $"{app.Urls.First()}{Prefix}/";

    public static async Task<PrefixProxy> StartAsync(HttpClient service)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        var app = builder.Build();
        app.Map(new PathString(Prefix), below => below.Run(async context =>
            {
                using var request = new HttpRequestMessage(
                    new HttpMethod(context.Request.Method),
                    context.Request.Path + context.Request.QueryString
                );
                using var answer = await service.SendAsync(request);
                (context.Response.StatusCode, context.Response.ContentType) = (
                    (int)answer.StatusCode,
                    answer.Content.Headers.ContentType?.ToString()
                );
                await answer.Content.CopyToAsync(context.Response.Body);
            }));
        await app.StartAsync();
        return new PrefixProxy(app);
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
