using System.Buffers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;
using Twin.Core;
using Twin.Core.Reports;
using Twin.Core.Reports.Charts;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Ledger;
using Twin.Service.Live;
using Twin.Service.Monitoring;
using Twin.Service.Scheduling;
using Twin.Service.Storage;

namespace Twin.Service.Web;

/// <summary>The JSON API and the health routes. An answer covers every sample that was acknowledged before the request.</summary>
internal sealed class ApiRoutes(
    Fleet fleet,
    Engine engine,
    AlertLedger ledger,
    Acknowledgements acknowledgements,
    Store store,
    Vitals vitals,
    ServiceStatus status
)
{
    private const int UsualListed = 100;
    private const int MostActions = 100_000;

    public static IResult Json(object? value, int status = StatusCodes.Status200OK) =>
        Results.Json(value, ReportJson.Options, statusCode: status);

    public static IResult NotFound(string what) => Json(new ApiError($"There is no such {what}."), StatusCodes.Status404NotFound);

    /// <summary>
    /// The turbine in a path /api/…/{farm}/{turbine}. Routing leaves %2F and %25 indistinguishable, so the names come from the raw path.
    /// </summary>
    /// <param name="following">How many segments follow the turbine's.</param>
    public static TurbineId TurbineIn(HttpContext context, int following = 0)
    {
        var segments = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0].TrimEnd('/').Split('/');
        return new TurbineId(Uri.UnescapeDataString(segments[^(2 + following)]), Uri.UnescapeDataString(segments[^(1 + following)]));
    }

    /// <summary>Answers an <see cref="InputException"/> with its message, and likewise a store that cannot be written for now.</summary>
    public static async ValueTask<object?> ExplainingAsync(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        try
        {
            return await next(call);
        }
        catch (InputException refusal)
        {
            return Json(new ApiError(refusal.Message), StatusCodes.Status400BadRequest);
        }
        catch (Exception error) when (StoreErrors.CanPass(error))
        {
            return Json(
                new ApiError(call.HttpContext.RequestServices.GetRequiredService<Store>().Describe(error)),
                StatusCodes.Status503ServiceUnavailable
            );
        }
    }

    /// <summary>Gives a reason to a refusal that no route has made, and that would have no body.</summary>
    public static Task ExplainStatusAsync(StatusCodeContext context)
    {
        var response = context.HttpContext.Response;
        var reason = response.StatusCode switch
        {
            StatusCodes.Status404NotFound => $"There is no such route. {ApiDescription.Path} lists them.",
            StatusCodes.Status405MethodNotAllowed => $"This route takes only {response.Headers.Allow}.",
            _ => $"{ReasonPhrases.GetReasonPhrase(response.StatusCode)}.",
        };
        return Json(new ApiError(reason), response.StatusCode).ExecuteAsync(context.HttpContext);
    }

    public static async Task<byte[]> BodyAsync(HttpRequest request, int mostBytes)
    {
        var read = await request.BodyReader.ReadAtLeastAsync(mostBytes + 1, request.HttpContext.RequestAborted);
        var body = read.Buffer.Length <= mostBytes ? read.Buffer.ToArray() : null;
        request.BodyReader.AdvanceTo(read.Buffer.End);
        return body
            ?? throw new InputException(FormattableString.Invariant($"The request is longer than the limit of {mostBytes:#,0} bytes."));
    }

    /// <returns>The group of routes under /api that wait for the engine.</returns>
    public IEndpointRouteBuilder Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/healthz", () => Results.Text("ok\n"));
        routes.MapGet("/readyz", () =>
            status.NotReady is null
                ? Results.Text("ready\n")
                : Results.Text(
                    status.Problems.ContainsKey(Part.Ingest)
                        ? "not ready: the disk is full or cannot be written\n"
                        : "not ready: not subscribed\n",
                    statusCode: StatusCodes.Status503ServiceUnavailable
                )
        );
        var api = routes.MapGroup("/api").AddEndpointFilter(ExplainingAsync).AddEndpointFilter(CheckingChangesAsync);
        api.MapGet("/status", () => Json(vitals.Read())).Gives<VitalSigns>("The service's counts, lag and problems.");
        api.MapGet("/rejected", (HttpRequest request) => Json(store.Rejections.Latest(LimitIn(request, UsualListed))))
            .WithMetadata(new IgnoresOtherParameters())
            .Gives<List<RejectedMessage>>(
                "The latest rejected messages, of which Store:RejectedKept are kept.",
                QueryParameter.Limit(UsualListed, int.MaxValue)
            );

        var figures = api.MapGroup("")
            .AddEndpointFilter(
                async (call, next) =>
                {
                    await engine.CatchUpAsync(call.HttpContext.RequestAborted);
                    return await next(call);
                }
            );
        figures.MapGet("/turbines", () => Json(Reports())).Gives<List<TurbineReport>>("The figures of every turbine.");
        figures
            .MapGet("/turbines/{farm}/{turbine}", (HttpContext context) =>
                fleet.Locked(() => fleet.Find(TurbineIn(context)) is { } found ? fleet.Report(found) : null) is { } report
                    ? Json(report)
                    : NotFound("turbine")
            )
            .Gives<TurbineReport>("The figures of one turbine.");
        figures
            .MapGet("/farms", () => Json(fleet.Locked(() => fleet.Farms.Select(FarmReport.Of).Where(farm => farm.Turbines > 0).ToList())))
            .Gives<List<FarmReport>>("The totals of every farm.");
        figures
            .MapGet("/alerts", (HttpRequest request) =>
                Json(fleet.Locked(() => Alerts(ApiQuery.Of(request).Choice("open"), LimitIn(request, int.MaxValue))))
            )
            .WithMetadata(new IgnoresOtherParameters())
            .Gives<List<TurbineAlert>>(
                "Alerts, the open ones first.",
                QueryParameter.Flag("open", "Only open alerts, or only cleared ones."),
                QueryParameter.Limit(null, int.MaxValue)
            );
        figures
            .MapPost("/alerts/{id}/acknowledge", (string id, HttpRequest request) =>
                Acknowledged(id, fleet.Locked(() => acknowledgements.Give(id, AccessGuard.AuthorOf(request))))
            )
            .WithMetadata(new IgnoresOtherParameters())
            .Gives<Acknowledgement>("Acknowledge an incident, by its id or that of one of its alerts.");
        figures
            .MapDelete("/alerts/{id}/acknowledge", (string id, HttpRequest request) =>
                Acknowledged(id, fleet.Locked(() => acknowledgements.TakeBack(id, AccessGuard.AuthorOf(request))))
            )
            .Gives<Acknowledgement>("Take an acknowledgement back.");
        figures
            .MapGet("/actions", (HttpRequest request) => Json(Actions(ApiQuery.Of(request).Number("limit", UsualListed, MostActions))))
            .Gives<List<ActionReport>>("What operators have done, the latest first.", QueryParameter.Limit(UsualListed, MostActions));
        return figures;
    }

    // A change is never made with a parameter that it would ignore, such as a preview that it does not have.
    private static ValueTask<object?> CheckingChangesAsync(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        if (!HttpMethods.IsGet(call.HttpContext.Request.Method))
        {
            ApiQuery.Of(call.HttpContext.Request);
        }

        return next(call);
    }

    private static int LimitIn(HttpRequest request, int usual) => ApiQuery.Of(request).Number("limit", usual, int.MaxValue, least: 0);

    // One turbine at a time, so that the engine is never held up for a whole fleet.
    private IEnumerable<TurbineReport> Reports() =>
        fleet.Locked(() => fleet.Turbines.ToList()).Select(turbine => fleet.Locked(() => fleet.Report(turbine))).OfType<TurbineReport>();

    private List<ActionReport> Actions(int limit)
    {
        var inForce = fleet.Locked(() => OverrideActions.InForce(fleet.Turbines));
        return store.Actions.Latest(limit).ConvertAll(action => ActionReport.Of(action, inForce.Contains(action.Id)));
    }

    private List<TurbineAlert> Alerts(bool? open, int limit) =>
        [
            .. ledger
                .Pages.SelectMany(page => page.Listed)
                .Where(listed => open is null || listed.Alert.Cleared is null == open)
                .OrderBy(listed => listed.Alert.Cleared is not null)
                .ThenByDescending(listed => listed.Alert.Raised)
                .ThenBy(listed => listed.Alert.Id, StringComparer.Ordinal)
                .Take(limit),
        ];

    private static IResult Acknowledged(string id, LedgerEntry? entry) =>
        entry is not null ? Json(new Acknowledgement(id, entry.Acknowledged, entry.AcknowledgedBy)) : NotFound("alert");

    private sealed record Acknowledgement(string Id, DateTime? Acknowledged, string? AcknowledgedBy);
}
