using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Twin.Core;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Scada.Vocabulary;
using Twin.Service.Ingest;
using Twin.Service.Live;
using Twin.Service.Mqtt;
using Twin.Service.Saving;
using Twin.Service.Scheduling;
using Twin.Service.Storage;

namespace Twin.Service.Web;

/// <summary>Forgets, brings back and renames. With <c>preview=true</c> a request only says what it would do.</summary>
internal sealed class CorrectionRoutes(
    Fleet fleet,
    Corrections corrections,
    OverrideActions overrides,
    Engine engine,
    HttpIntake intake,
    MqttSettings mqtt
)
{
    private const int MostBodyBytes = 16 << 10;

    public void Map(IEndpointRouteBuilder api)
    {
        var preview = QueryParameter.Flag("preview", "Only say what would be done.");
        api.MapDelete("/turbines/{farm}/{turbine}", ForgetAsync)
            .Gives<Correction>(
                "Forget a turbine, or a part of its record.",
                QueryParameter.From,
                QueryParameter.Until,
                new("signal", "Only this signal."),
                preview
            );
        api.MapPost("/turbines/{farm}/{turbine}/rename", RenameAsync)
            .Reads<NewName>()
            .Gives<Correction>("Rename a turbine, or merge it with another.", preview);
        api.MapPost("/actions/{id:long}/undo", UndoAsync)
            .Gives<Correction>("Bring back what an action has forgotten, or remove the overrides that it has entered.");
    }

    private static RecordPart PartNamed(TimeRange times, string? name)
    {
        if (name is not null && ChannelName.OfKey(name) is { } channel)
        {
            return new RecordPart(times, null) { Channel = channel };
        }

        var named = Signals.All.Where(signal => signal.Name() == name).Cast<Signal?>().FirstOrDefault();
        InputGuard.Require(
            name is null || named is not null,
            $"signal must be one of {string.Join(", ", Signals.All.Select(signal => signal.Name()))}, "
                + "or a component's temperature such as gear_oil_temperature_c."
        );
        return new RecordPart(times, named);
    }

    private static NewName NewNameIn(byte[] body)
    {
        try
        {
            return JsonSerializer.Deserialize<NewName>(body, ReportJson.Options) is { To: not null } name
                ? name
                : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException("""The request must be JSON such as {"to": "T7"}, with "farm" too where that changes.""", error);
        }
    }

    private Task<IResult> ForgetAsync(HttpRequest request)
    {
        var query = ApiQuery.Of(request);
        var id = ApiRoutes.TurbineIn(request.HttpContext);
        var calendar = fleet.Locked(() => fleet.Find(id)?.Twin.Calendar) ?? SiteCalendar.Utc;
        var part = PartNamed(query.Times().At(calendar), query.Text("signal"));
        var preview = query.Flag("preview");
        return RunAsync(request, "turbine", author => corrections.Forget(id, part, author, preview));
    }

    private async Task<IResult> RenameAsync(HttpRequest request)
    {
        var preview = ApiQuery.Of(request).Flag("preview");
        var id = ApiRoutes.TurbineIn(request.HttpContext, following: 1);
        var name = NewNameIn(await ApiRoutes.BodyAsync(request, MostBodyBytes));
        var newId = new TurbineId(Names.Normalize(name.Farm ?? id.Farm), Names.Normalize(name.To!));
        InputGuard.Require(Names.Problem(newId) is null, $"Not renamed: {Names.Problem(newId)}.");
        InputGuard.Require(
            name.Farm is null || mqtt.Farms.Count == 0 || mqtt.Farms.Any(own => Names.Normalize(own) == newId.Farm),
            $"The farm {SafeText.Quote(newId.Farm)} is not among this service's Mqtt:Farms."
        );
        return await RunAsync(request, "turbine", author => corrections.Rename(id, newId, author, preview));
    }

    private async Task<IResult> UndoAsync(long id, HttpRequest request) =>
        await overrides.UndoAsync(id, AccessGuard.AuthorOf(request), request.HttpContext.RequestAborted) is { } undone
            ? ApiRoutes.Json(undone)
            : await RunAsync(request, "action", author => corrections.BringBack(id, author));

    private async Task<IResult> RunAsync(HttpRequest request, string subject, Func<string, Correction?> correct)
    {
        var author = AccessGuard.AuthorOf(request);
        var done = await intake.BetweenRecordsAsync(() => engine.RunAsync(() => correct(author)), request.HttpContext.RequestAborted);
        await engine.CatchUpAsync(request.HttpContext.RequestAborted);
        return done is null ? ApiRoutes.NotFound(subject) : ApiRoutes.Json(done);
    }

    private sealed record NewName(string? To, string? Farm = null);
}
