using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;
using Twin.Core.Days;
using Twin.Core.Reports.Charts;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Ledger;
using Twin.Service.Live;
using Twin.Service.Mqtt;
using Twin.Service.Scheduling;

namespace Twin.Service.Web;

/// <summary>
/// The console's page, its files and the data of its charts. Unlike /api, they give what has been computed so far and do
/// not wait for the engine.
/// </summary>
internal sealed class ConsoleRoutes(Fleet fleet, Engine engine, AlertLedger ledger, StopRoutes stops, MqttSettings mqtt, TimeProvider clock)
{
    private const int UsualRanked = 12;
    private const int MostRanked = 1000;
    private const int UsualLogged = 15;
    private const int MostLogged = 1000;

    private readonly ConcurrentDictionary<string, (byte[] Content, EntityTagHeaderValue Tag)> files = [];

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", (HttpResponse response) => Asset(response, "console.html"));
        routes.MapGet("/console/assets/{name}", (HttpResponse response, string name) => Asset(response, name));

        var data = routes
            .MapGroup("/console")
            .AddEndpointFilter(ApiRoutes.ExplainingAsync)
            .AddEndpointFilter(
                async (call, next) =>
                {
                    // Until the store has been read, a full service would look like an empty one.
                    if (!engine.Loaded)
                    {
                        await engine.CatchUpAsync(call.HttpContext.RequestAborted);
                    }

                    return await next(call);
                }
            );
        data.MapGet("/zones", () => ApiRoutes.Json(fleet.Locked(() => FarmZones.Of(fleet.Farms))));
        data.MapGet("/fleet", (HttpRequest request) => Overview(new ConsoleQuery(request.Query, "farm", "search", "limit")));
        data.MapGet("/now", (HttpRequest request) => Now(new ApiQuery(request.Query, "farm", "limit")));
        data.MapGet("/turbine", (HttpRequest request) => Turbine(new ConsoleQuery(request.Query, "farm", "turbine")));
        data.MapGet("/stops", stops.Page);
        data.MapGet("/alert", (HttpRequest request) => Alert(new ApiQuery(request.Query, "id").Required("id")));
    }

    private IResult Asset(HttpResponse response, string name)
    {
        if (!WebAssets.Names.Contains(name))
        {
            return ApiRoutes.NotFound("file");
        }

        var (content, tag) = files.GetOrAdd(name, static name =>
        {
            var bytes = Encoding.UTF8.GetBytes(name == "console.html" ? WebAssets.ConsolePage() : WebAssets.Read(name));
            return (bytes, new EntityTagHeaderValue($"\"{Convert.ToHexStringLower(SHA256.HashData(bytes))}\""));
        });
        var type = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => "text/javascript",
        };

        // A browser keeps the file, and asks each time whether an upgrade has changed it.
        response.Headers.CacheControl = "no-cache";
        return Results.Bytes(content, $"{type}; charset=utf-8", entityTag: tag);
    }

    private IResult Overview(ConsoleQuery query)
    {
        var farm = query.Text("farm");
        var limit = query.Number("limit", UsualRanked, MostRanked);
        var known = fleet.Locked(() =>
            fleet
                .Turbines.Where(turbine => turbine.Twin.Days.Count > 0)
                .Select(turbine => (Turbine: turbine, Coverage: Coverage.Of(turbine.Twin)))
                .ToList()
        );
        var chosen = known.FindAll(pair => farm is null || pair.Turbine.Id.Farm == farm);
        if (chosen.Count == 0)
        {
            return known.Count == 0
                ? ApiRoutes.Json(new { FirstSample = FirstSample.For(mqtt, clock.GetUtcNow()) })
                : ApiRoutes.NotFound("farm");
        }

        var coverage = chosen.Select(pair => pair.Coverage).Aggregate((all, one) => all.With(one));
        var page = new FleetPage.Builder(query.RangeOf(coverage), coverage, chosen.Count);
        foreach (var (turbine, _) in chosen)
        {
            lock (fleet.Gate)
            {
                if (turbine.Twin.Days.Count > 0 && !turbine.Retired)
                {
                    page.Add(fleet.FarmOf(turbine), turbine.Twin, ledger.PageOf(turbine).Open.Select(entry => entry.On(turbine.Id)));
                }
            }
        }

        return ApiRoutes.Json(
            new { Farms = known.Select(pair => pair.Turbine.Id.Farm).Distinct(), Fleet = page.Build(query.Text("search") ?? "", limit) }
        );
    }

    // A link in a notification holds the id under which it was sent, which a recomputation may since have changed.
    private IResult Alert(string id)
    {
        lock (fleet.Gate)
        {
            if (ledger.Find(id) is not [{ Page: var page, Entry: var entry }, ..])
            {
                return ApiRoutes.NotFound("alert");
            }

            var turbine = page.Turbine;
            var farm = fleet.FarmOf(turbine);
            fleet.Judge(farm);
            return ApiRoutes.Json(new { Listed = entry.On(turbine.Id), Pictures = farm.FindingsOf(turbine.Twin).Pictures(entry.Alert.Id) });
        }
    }

    private IResult Now(ApiQuery query)
    {
        var page = NowPage.Of(fleet, ledger, query.Text("farm"), clock.NowMs(), query.Number("limit", UsualLogged, MostLogged));
        return page is { Turbines: [], Farms: [_, ..] } ? ApiRoutes.NotFound("farm") : ApiRoutes.Json(page);
    }

    private IResult Turbine(ConsoleQuery query)
    {
        var id = new TurbineId(query.Required("farm"), query.Required("turbine"));
        lock (fleet.Gate)
        {
            return fleet.Find(id) is { } turbine && fleet.Report(turbine) is { } report
                ? ApiRoutes.Json(
                    TurbinePage.Of(
                        fleet.FarmOf(turbine),
                        turbine.Twin,
                        report,
                        ledger.PageOf(turbine).Listed,
                        query.RangeOf(Coverage.Of(turbine.Twin))
                    )
                )
                : ApiRoutes.NotFound("turbine");
        }
    }
}
