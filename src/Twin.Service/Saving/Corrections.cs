using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Ledger;
using Twin.Service.Live;
using Twin.Service.Storage;

namespace Twin.Service.Saving;

/// <summary>What a correction has moved, or would.</summary>
/// <param name="Id">Of its action. Null for a preview.</param>
/// <param name="Summary">All of this in a sentence or two.</param>
/// <param name="Intervals">Those that have only their means, since their fast samples are past their time.</param>
/// <param name="Conflicts">Samples and intervals that lose a value to one that the receiving turbine has.</param>
internal sealed record Correction(
    long? Id,
    string Summary,
    long Samples,
    long Intervals,
    long Events,
    long Conflicts,
    DateTime? First,
    DateTime? Last
);

/// <summary>
/// Forgets, brings back and renames. Each saves the turbines that it touches, and then changes the store in one transaction, so
/// a crash leaves it done or not done. That transaction also notes that the turbines are to be rolled up anew and purged from
/// InfluxDB. Call these methods on the engine's thread with the gate held, while ingest waits. Each returns null where it
/// finds nothing by that name.
/// </summary>
internal sealed class Corrections(Fleet fleet, Checkpoints checkpoints, AlertLedger ledger, Store store, TimeProvider clock)
{
    public Correction? Forget(TurbineId id, RecordPart part, string author, bool preview)
    {
        if (fleet.Find(id) is not { } turbine)
        {
            return null;
        }

        var action = new OperatorAction(ActionKind.Forget, id, author, clock.NowMs()) { Subject = part.ToString(), Undoable = true };
        var (actionId, move) = Transact(action, [turbine], preview, added =>
        {
            var cut = turbine.Progress.OnChange ? HoldCut.Of(store.RecordOf(turbine.Row), part) : default;
            var move = new RecordMove(store, turbine.Row, added.ForgottenRow, part, clock.NowMs()).Run(cut);
            InputGuard.Require(move.Span is not null || part == default, $"{id} has nothing to forget there ({part}).");
            store.RecordOf(turbine.Row).DeleteDerived();
            if (store.RecordOf(turbine.Row).IsEmpty())
            {
                Remove(turbine);
            }
            else
            {
                Unroll(turbine.Row, _ => { });
            }

            return move;
        });
        if (!preview)
        {
            TakeUp(turbine, heir: null);
        }

        var what = part.Key is { } key ? $"{key} in {Amount(move)}" : Amount(move);
        return Describe(actionId, move, $"{id} {(preview ? "would lose" : "has lost")} {what}. That can be brought back for 30 days.");
    }

    public Correction? BringBack(long id, string author)
    {
        if (store.Actions.Find(id) is not { } forgetting)
        {
            return null;
        }

        InputGuard.Require(
            forgetting.Undoable && clock.NowMs() < forgetting.UndoableUntilMs,
            forgetting.Kind == ActionKind.Forget
                ? "That has been brought back already, or was forgotten more than 30 days ago."
                : "Only forgetting, and giving stops a category, can be undone."
        );
        var turbine = fleet.Find(forgetting.Turbine)
            ?? (store.Turbines.Aliases().TryGetValue(forgetting.Turbine, out var renamed) ? fleet.At(renamed) : null);
        var row = turbine?.Row ?? (store.Turbines.LastRow() + 1);
        var action = new OperatorAction(ActionKind.BringBack, turbine?.Id ?? forgetting.Turbine, author, clock.NowMs())
        {
            Subject = forgetting.Subject,
        };
        var (actionId, move) = Transact(action, [turbine], preview: false, _ =>
        {
            var move = MoveAll(forgetting.ForgottenRow, row, turbine is null ? action.Turbine : null);
            store.Actions.Close(forgetting);
            Unroll(row, progress =>
            {
                progress.OnChange |= move.AnyOnChange;
                progress.Accepted += turbine is null ? move.Samples : 0;
            });
            return move;
        });
        fleet.Reload(row);
        return Describe(actionId, move, $"{action.Turbine} has got back {Amount(move)}.{Conflicts(move, "that has arrived since")}");
    }

    public Correction? Rename(TurbineId id, TurbineId newId, string author, bool preview)
    {
        if (fleet.Find(id) is not { } turbine)
        {
            return null;
        }

        InputGuard.Require(newId != id, $"{id} has that name already.");
        var heir = fleet.Find(newId);
        var row = heir?.Row ?? (store.Turbines.LastRow() + 1);
        var action = new OperatorAction(ActionKind.Rename, id, author, clock.NowMs())
        {
            Subject = $"{(heir is null ? "to" : "merged into")} {newId}",
        };
        var (actionId, move) = Transact(action, [turbine, heir], preview, _ =>
        {
            var move = MoveAll(turbine.Row, row, heir is null ? newId : null);
            Unroll(row, progress => progress.Add(turbine.Progress));
            store.Alerts.Move(turbine.Row, row);
            store.Turbines.Alias(turbine.Row, row);
            store.Actions.Rename(id, newId);
            Remove(turbine);
            return move;
        });
        if (!preview)
        {
            TakeUp(turbine, fleet.Reload(row));
        }

        var verb = $"{(preview ? "would be" : "has been")} {(heir is null ? "renamed" : "merged into")}";
        var warning = heir is null ? "" : $"{Conflicts(move, $"of {newId}")} A merge cannot be undone.";
        return Describe(
            actionId,
            move,
            $"{id} {verb} {newId}, with {Amount(move)}. Whatever is sent under the old name goes to the new one.{warning}"
        );
    }

    private static string Count(long count, string noun) => FormattableString.Invariant($"{count:#,0} {noun}{(count == 1 ? "" : "s")}");

    private static string Amount(RecordMove move)
    {
        var intervals = move.SealedIntervals > 0 ? $", {Count(move.SealedIntervals, "older interval")}" : "";
        var events = move.Events > 0 ? $" and {Count(move.Events, "event")}" : "";
        var entries =
            move.Entries > 0 ? FormattableString.Invariant($" ({move.Entries:#,0} entered by operators, each with all of its period)") : "";
        var span = move.Span is var (firstMs, lastMs) ? $", from {EventTime.Format(firstMs)} to {EventTime.Format(lastMs)}" : "";
        var temperatures = move.Temperatures > 0 ? Count(move.Temperatures, "temperature reading") : null;
        var samples = move.Samples > 0 || temperatures is null ? Count(move.Samples, "sample") : null;
        return $"{string.Join(", ", new[] { samples, temperatures }.OfType<string>())}{intervals}{events}{entries}{span}";
    }

    private static string Conflicts(RecordMove move, string whose) =>
        move.Conflicts > 0 ? $" In {Count(move.Conflicts, "sample")}, a different value {whose} stays." : "";

    private static Correction Describe(long? id, RecordMove move, string summary)
    {
        static DateTime? Utc(long? timeMs) => timeMs is { } known ? EventTime.ToUtc(known) : null;
        return new Correction(
            id,
            summary,
            move.Samples,
            move.SealedIntervals,
            move.Events,
            move.Conflicts,
            Utc(move.Span?.FirstMs),
            Utc(move.Span?.LastMs)
        );
    }

    // A preview does the same work and rolls it back, so what it says is what will happen.
    private (long? Id, RecordMove Move) Transact(
        OperatorAction action,
        LiveTurbine?[] touched,
        bool preview,
        Func<OperatorAction, RecordMove> change
    )
    {
        List<LiveTurbine> turbines = [.. touched.OfType<LiveTurbine>()];
        checkpoints.SaveBeforeChange(turbines);
        ledger.Save();
        if (turbines.Find(turbine => turbine.Failed) is { } failed)
        {
            throw new InputException($"{failed.Id} has failed, and some of its records wait for a restart. Restart the service first.");
        }

        RecordMove? move = null;
        store.Write(() => move = change(action = action with { Id = store.Actions.Add(action) }), keep: !preview);
        return (preview ? null : action.Id, move!);
    }

    // The row is made here if it is given a name.
    private RecordMove MoveAll(int fromRow, int toRow, TurbineId? newTurbine)
    {
        if (newTurbine is { } id)
        {
            store.Turbines.Add(toRow, id);
        }

        store.RecordOf(toRow).DeleteDerived();
        return new RecordMove(store, fromRow, toRow, default, clock.NowMs()).Run();
    }

    private void Unroll(int row, Action<TurbineProgress> change)
    {
        var progress = store.Turbines.ProgressOf(row) with { Unrolled = true, EarlyFromMs = null };
        change(progress);
        store.Turbines.Save(row, progress, store.Turbines.DerivationOf(row) with { Build = "" });
        var id = store.Turbines.IdOf(row);
        store.Purges.Add(id.Farm, id.Turbine);
    }

    private void Remove(LiveTurbine turbine)
    {
        store.Turbines.Remove(turbine.Row);
        store.Purges.Add(turbine.Id.Farm, turbine.Id.Turbine);
    }

    private void TakeUp(LiveTurbine turbine, LiveTurbine? heir)
    {
        if (store.Turbines.WasRemoved(turbine.Row))
        {
            fleet.Remove(turbine);
            ledger.Retire(turbine, heir, clock.GetUtcNow().UtcDateTime);
        }
        else
        {
            fleet.Reload(turbine.Row);
        }
    }
}
