using Twin.Service.Health;
using Twin.Service.Storage;

namespace Twin.Service.Ledger;

/// <summary>
/// Enters who has acknowledged an alert, in the ledger and in the log of actions. Each method takes an id as
/// <see cref="AlertLedger.Find"/> does, and returns null if there is no such alert. Call them with the fleet's gate held.
/// </summary>
internal sealed class Acknowledgements(AlertLedger ledger, Store store, TimeProvider clock)
{
    /// <summary>The first acknowledgement stands.</summary>
    public LedgerEntry? Give(string id, string author) =>
        Change(id, ActionKind.Acknowledge, author, clock.ThisSecond(), by: author.Length > 0 ? author : null);

    public LedgerEntry? TakeBack(string id, string author) => Change(id, ActionKind.Unacknowledge, author, acknowledged: null, by: null);

    private LedgerEntry? Change(string id, ActionKind kind, string author, DateTime? acknowledged, string? by)
    {
        var found = ledger.Find(id);
        foreach (var (page, entry) in found.Where(one => one.Entry.Acknowledged.HasValue != acknowledged.HasValue))
        {
            var subject = $"{entry.Alert.Rule} {entry.Alert.Id}";
            store.Actions.Add(new OperatorAction(kind, page.Turbine.Id, author, clock.NowMs()) { Subject = subject });
            page.Put(entry with { Acknowledged = acknowledged, AcknowledgedBy = by });
        }

        ledger.Save();
        return found is [var first, ..] ? first.Page.Entries[first.Entry.Alert.Id] : null;
    }
}
