using Twin.Service.Health;
using Twin.Service.Storage;

namespace Twin.Service.Ledger;

/// <summary>
/// Enters who has acknowledged an incident, in the ledger and in the log of actions. Each method takes an id as
/// <see cref="AlertLedger.Find"/> does, and returns null if there is no such alert. Call them with the fleet's gate held.
/// </summary>
internal sealed class Acknowledgements(AlertLedger ledger, Store store, TimeProvider clock)
{
    /// <summary>The first acknowledgement stands.</summary>
    public LedgerEntry? Give(string id, string author) =>
        Change(id, ActionKind.Acknowledge, author, clock.ThisSecond(), by: author.Length > 0 ? author : null);

    public LedgerEntry? TakeBack(string id, string author) => Change(id, ActionKind.Unacknowledge, author, acknowledged: null, by: null);

    /// <summary>
    /// Alerts that have joined an incident take over its acknowledgement, unless they are more severe than what was acknowledged. They
    /// lose one that they took over from another incident.
    /// </summary>
    public static void HandOn(List<EntryPlace> incident, IEnumerable<EntryPlace> joined)
    {
        var heirs = joined
            .Where(place => place.Entry is { Acknowledged: null } or { AcknowledgedAs: AcknowledgedAs.Latecomer })
            .ToHashSet();
        var given = incident
            .Where(place => !heirs.Contains(place))
            .Select(place => place.Entry)
            .Where(entry => entry is { Acknowledged: not null, AcknowledgedAs: not AcknowledgedAs.Alert })
            .OrderBy(entry => entry.Acknowledged)
            .ToList();
        foreach (var heir in heirs)
        {
            var source = given.Find(entry => entry.Alert.Severity >= heir.Alert.Severity);
            if (source?.Acknowledged != heir.Entry.Acknowledged)
            {
                Put(heir, source?.Acknowledged, source?.AcknowledgedBy, AcknowledgedAs.Latecomer);
            }
        }
    }

    private static void Put(EntryPlace place, DateTime? acknowledged, string? by, AcknowledgedAs how) =>
        place.Page.Put(place.Entry with { Acknowledged = acknowledged, AcknowledgedBy = by, AcknowledgedAs = how });

    private LedgerEntry? Change(string id, ActionKind kind, string author, DateTime? acknowledged, string? by)
    {
        var found = ledger.Find(id);
        foreach (var named in found.DistinctBy(place => place.Alert.Incident))
        {
            var changing = ledger.IncidentOf(named).FindAll(place => place.Entry.Acknowledged.HasValue != acknowledged.HasValue);
            if (changing.Count > 0)
            {
                var subject = $"{named.Alert.Rule} {named.Id}";
                store.Actions.Add(new OperatorAction(kind, named.Page.Turbine.Id, author, clock.NowMs()) { Subject = subject });
                changing.ForEach(place => Put(place, acknowledged, by, AcknowledgedAs.Incident));
            }
        }

        ledger.Save();
        return found is [var first, ..] ? first.Entry : null;
    }
}
