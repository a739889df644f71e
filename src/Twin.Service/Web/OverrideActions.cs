using Twin.Core;
using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Ingest;
using Twin.Service.Live;
using Twin.Service.Saving;
using Twin.Service.Scheduling;
using Twin.Service.Storage;

namespace Twin.Service.Web;

/// <param name="Id">Of the action.</param>
internal sealed record OverridesTaken(long Id, string Summary);

/// <summary>
/// Enters overrides as one action, and undoes it. Either is one entry in the journal, so a crash leaves it done or not done. Each
/// override holds the id of its action, so undoing finds it after a rename too, and has no time limit.
/// </summary>
internal sealed class OverrideActions(Fleet fleet, Engine engine, HttpIntake intake, Store store, TimeProvider clock)
{
    /// <summary>The ids of the actions that have overrides on these turbines. Call it with the gate held.</summary>
    public static HashSet<long> InForce(IEnumerable<LiveTurbine> turbines) =>
        [.. turbines.SelectMany(turbine => turbine.Twin.Events.Overrides).Select(entered => entered.ActionId).OfType<long>()];

    public async Task<OverridesTaken> EnterAsync(
        List<(TurbineId Turbine, TurbineEvent Event)> events,
        string author,
        CancellationToken cancellation
    )
    {
        InputGuard.Require(events.Count > 0, "The request holds no override.");
        InputGuard.Require(
            events.TrueForAll(one => EventCategories.OfStandard.Contains(one.Event.Category)),
            "Nothing was taken: an override needs a category of the standard, such as forced_outage."
        );
        var site = fleet.Locked(() => events.ConvertAll(one => Known(one.Turbine).Twin.Calendar)[0]);
        var subject = Describe(events, site);
        var id = store.Actions.Add(new OperatorAction(ActionKind.Categorise, Shared(events), author, clock.NowMs()) { Subject = subject });
        var overrides = events.ConvertAll(one =>
            (one.Turbine, one.Event with { Override = true, UntilNext = false, ActionId = id, Author = author })
        );
        await CommitAsync(RecordKind.Event, overrides, cancellation);
        return new OverridesTaken(id, $"Booked {subject}.");
    }

    /// <returns>Null unless the action is one that has entered overrides.</returns>
    public async Task<Correction?> UndoAsync(long id, string author, CancellationToken cancellation)
    {
        if (store.Actions.Find(id) is not { Kind: ActionKind.Categorise } action)
        {
            return null;
        }

        var overrides = fleet.Locked(() =>
            fleet
                .Turbines.SelectMany(turbine => turbine.Twin.Events.Overrides.Select(entered => (Turbine: turbine.Id, Event: entered)))
                .Where(one => one.Event.ActionId == id)
                .ToList()
        );
        InputGuard.Require(overrides.Count > 0, "That has been undone already.");
        var undoId = store.Actions.Add(action with { Kind = ActionKind.Undo, Author = author, EnteredMs = clock.NowMs() });
        await CommitAsync(RecordKind.EventRemoval, overrides, cancellation);
        var starts = overrides.ConvertAll(one => EventTime.ToUtc(one.Event.StartMs));
        var summary = $"Undone: {action.Subject}.";
        return new Correction(undoId, summary, Samples: 0, Intervals: 0, overrides.Count, Conflicts: 0, starts.Min(), starts.Max());
    }

    private static TurbineId Shared(List<(TurbineId Turbine, TurbineEvent Event)> events)
    {
        var first = events[0].Turbine;
        return new TurbineId(
            events.TrueForAll(one => one.Turbine.Farm == first.Farm) ? first.Farm : "",
            events.TrueForAll(one => one.Turbine == first) ? first.Turbine : ""
        );
    }

    private static string Describe(List<(TurbineId Turbine, TurbineEvent Event)> events, SiteCalendar site)
    {
        var amounts = events
            .CountBy(one => one.Event.Category)
            .Select(pair =>
                FormattableString.Invariant(
                    $"{pair.Value:#,0} {(pair.Value == 1 ? "stop" : "stops")} as {pair.Key.Name().Replace('_', ' ')}"
                )
            );
        var from = site.Format(events.Min(one => one.Event.StartMs));
        var until = events.Exists(one => one.Event.EndMs is null) ? "on" : $"to {site.Format(events.Max(one => one.Event.EndMs ?? 0))}";
        return $"{string.Join(" and ", amounts)}, from {from} {until}";
    }

    private LiveTurbine Known(TurbineId id) => fleet.Find(id) ?? throw new InputException($"Nothing was taken: there is no turbine {id}.");

    // The action is listed by now, so its records are written even if the sender has gone.
    private async Task CommitAsync(RecordKind kind, List<(TurbineId Turbine, TurbineEvent Event)> overrides, CancellationToken cancellation)
    {
        await intake.CommitAsync(
            batch => overrides.ForEach(one => batch.TryAdd(one.Turbine, kind, one.Event)),
            default,
            CancellationToken.None
        );
        await engine.CatchUpAsync(cancellation);
    }
}
