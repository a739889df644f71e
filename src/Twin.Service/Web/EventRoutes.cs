using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Twin.Core;
using Twin.Core.Events;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Scada.Payloads;
using Twin.Service.Health;
using Twin.Service.Ingest;
using Twin.Service.Live;
using Twin.Service.Mqtt;
using Twin.Service.Scheduling;
using Twin.Service.Storage;

namespace Twin.Service.Web;

/// <summary>Adds, lists and removes events. A change is answered once it is in the journal.</summary>
internal sealed class EventRoutes(
    Fleet fleet,
    Engine engine,
    HttpIntake intake,
    OverrideActions overrides,
    Store store,
    InputSettings input,
    MqttSettings mqtt,
    TimeProvider clock
)
{
    private const int UsualListed = 1000;
    private const int MostListed = 100_000;

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/events", (HttpRequest request) => List(ApiQuery.Of(request)))
            .Gives<List<EventReport>>(
                "Events, the latest first.",
                [.. QueryParameter.Filters, QueryParameter.Limit(UsualListed, MostListed)]
            );
        api.MapPost("/events", AddAsync).Reads<List<NewEvent>>().Gives<EventsTaken>("Add events, all or none. One event needs no array.");
        api.MapPost("/overrides", OverrideAsync)
            .Reads<List<NewEvent>>()
            .Gives<OverridesTaken>("Give periods a category, as one action that can be undone. Each event is taken as an override.");
        api.MapDelete("/events/{id}", RemoveAsync).Gives<EventReport>("Remove an event.");
    }

    private static TurbineEvent? Find(LiveTurbine turbine, string id)
    {
        var log = turbine.Twin.Events;
        return TurbineEvent.StartIn(id) is { } startMs
            ? log
                .InOrder.Skip(log.IndexAtOrAfter(startMs))
                .TakeWhile(happened => happened.StartMs == startMs)
                .FirstOrDefault(happened => happened.IdOn(turbine.Id) == id)
            : null;
    }

    private IResult List(ApiQuery query)
    {
        var times = query.Times();
        var limit = query.Number("limit", UsualListed, MostListed);
        var categories = query
            .Text("category")
            ?.Split(',')
            .Select(name => EventCategories.Named(name) ?? throw new InputException($"There is no category {SafeText.Quote(name)}."))
            .ToHashSet();
        lock (fleet.Gate)
        {
            var found =
                from twin in fleet.Turbines.Select(turbine => turbine.Twin)
                where (query.Text("farm") ?? twin.Id.Farm) == twin.Id.Farm && (query.Text("turbine") ?? twin.Id.Turbine) == twin.Id.Turbine
                from happened in twin
                    .Events.NewestFirst(times.At(twin.Calendar))
                    .Where(one => categories?.Contains(twin.Stops.Codes.CategoryOf(one)) != false)
                    .Take(limit)
                orderby happened.StartMs descending
                select (Twin: twin, Event: happened);
            return ApiRoutes.Json(found.Take(limit).Select(one => EventReport.Of(one.Twin, one.Event)).ToList());
        }
    }

    // A request is taken whole or not at all, so that its sender knows where it stands.
    private List<(TurbineId Turbine, TurbineEvent Event)> ReadAll(byte[] body)
    {
        var (events, problems) = new EventJson(input.ToReadOptions(), mqtt.Farms).Read(body, default, clock.NowMs());
        if (problems is [var first, .. var others])
        {
            throw new InputException(
                $"Nothing was taken: {first}{(others.Count > 0 ? FormattableString.Invariant($" (and {others.Count} more)") : "")}."
            );
        }

        RequireRoom(events);
        return events;
    }

    private async Task<IResult> OverrideAsync(HttpRequest request, CancellationToken cancellation)
    {
        var events = ReadAll(await ApiRoutes.BodyAsync(request, Limits.PayloadBytes));
        return ApiRoutes.Json(await overrides.EnterAsync(events, AccessGuard.AuthorOf(request), cancellation));
    }

    private async Task<IResult> AddAsync(HttpRequest request, CancellationToken cancellation)
    {
        var body = await ApiRoutes.BodyAsync(request, Limits.PayloadBytes);
        var events = ReadAll(body);
        var author = AccessGuard.AuthorOf(request);
        var taken = true;
        await intake.CommitAsync(
            batch =>
            {
                foreach (var (turbine, happened) in events)
                {
                    // A broker may deliver a message twice, but whoever enters an override again means it to win again.
                    if (happened.Override)
                    {
                        batch.TryAdd(turbine, RecordKind.EventRemoval, happened);
                    }

                    var signed = happened.Author.Length > 0 ? happened : happened with { Author = author };
                    taken &= batch.TryAdd(turbine, RecordKind.Event, signed);
                }
            },
            body,
            cancellation
        );
        InputGuard.Require(taken, IngestBatch.NoRoom);
        await engine.CatchUpAsync(cancellation);
        var renamed = store.Turbines.Aliases().ToDictionary(alias => alias.Key, alias => store.Turbines.IdOf(alias.Value));
        return ApiRoutes.Json(
            new EventsTaken(events.Count, [.. events.Select(one => one.Event.IdOn(renamed.GetValueOrDefault(one.Turbine, one.Turbine)))])
        );
    }

    private void RequireRoom(List<(TurbineId Turbine, TurbineEvent Event)> events)
    {
        lock (fleet.Gate)
        {
            foreach (var (turbine, count) in events.CountBy(one => one.Turbine))
            {
                InputGuard.Require(
                    (fleet.Find(turbine)?.Twin.Events.Count ?? 0) + count <= EventLog.MostEvents,
                    $"Nothing was taken for {turbine}: {EventLog.WhyFull}."
                );
            }
        }
    }

    private async Task<IResult> RemoveAsync(string id, HttpRequest request, CancellationToken cancellation)
    {
        var found = fleet.Locked(() =>
            fleet.Turbines.Select(turbine => (Turbine: turbine, Event: Find(turbine, id))).FirstOrDefault(one => one.Event is not null)
        );
        if (found.Event is null)
        {
            return ApiRoutes.NotFound("event");
        }

        var removed = EventReport.Of(found.Turbine.Twin, found.Event);
        string?[] words =
        [
            removed.Category,
            EventTime.Format(found.Event.StartMs),
            found.Event.EndMs is { } endMs ? $"to {EventTime.Format(endMs)}" : null,
            removed.Code,
            removed.Text,
        ];
        var action = new OperatorAction(ActionKind.DeleteEvent, found.Turbine.Id, AccessGuard.AuthorOf(request), clock.NowMs());
        store.Actions.Add(action with { Subject = string.Join(' ', words.OfType<string>()) });
        await intake.CommitAsync(batch => batch.TryAdd(found.Turbine.Id, RecordKind.EventRemoval, found.Event), default, cancellation);
        await engine.CatchUpAsync(cancellation);
        return ApiRoutes.Json(removed);
    }

    /// <summary>The usual form of an event, for the description of the API. <see cref="EventJson"/> reads it, and others.</summary>
    private sealed record NewEvent(
        string Turbine,
        DateTime Start,
        string? Farm = null,
        DateTime? End = null,
        string? Code = null,
        string? Text = null,
        string? Category = null,
        bool Override = false
    );

    private sealed record EventsTaken(int Accepted, IReadOnlyList<string> Ids);
}
