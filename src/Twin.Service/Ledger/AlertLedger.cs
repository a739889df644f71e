using System.Runtime.CompilerServices;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Incidents;
using Twin.Core.Numerics;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Live;
using Twin.Service.Notifications;
using Twin.Service.Storage;

namespace Twin.Service.Ledger;

/// <summary>
/// Alerts follow from the samples, and late samples can move or remove them. The ledger remembers which of them people
/// have been told of or have acknowledged, so that each incident is raised once and cleared once across recomputations and
/// restarts. Call its methods with the fleet's gate held.
/// </summary>
internal sealed class AlertLedger
{
    // After a start, the broker first has to hand over what it kept, before silence means anything.
    private const long BacklogGraceMs = 2 * EventTime.MinuteMs;

    private readonly Fleet fleet;
    private readonly Store store;
    private readonly PendingNotifications pending;
    private readonly Notifier notifier;
    private readonly long silenceCountsFromMs;

    // Weak, because a batch or a request may still ask for the page of a turbine that has been retired.
    private readonly ConditionalWeakTable<LiveTurbine, AlertPage> pages = [];

    // The entries that have joined an incident, or have changed in severity, since the last review.
    private readonly List<EntryPlace> joined = [];

    public AlertLedger(Fleet fleet, Store store, NotificationSettings notifications, TimeProvider clock)
    {
        this.fleet = fleet;
        this.store = store;
        pending = new PendingNotifications(fleet, store, notifications, clock);
        notifier = new Notifier(new Notices(fleet, pending), IncidentOf, notifications);
        silenceCountsFromMs = clock.NowMs() + BacklogGraceMs;
    }

    /// <summary>In the order of the fleet's turbines.</summary>
    public IEnumerable<AlertPage> Pages => fleet.Turbines.Select(PageOf);

    public AlertPage PageOf(LiveTurbine turbine) => pages.GetOrAdd(turbine, static turbine => new AlertPage(turbine));

    /// <summary>
    /// The entries with this id. If there is none, those of the incident with this id, or those that were notified under it before a
    /// recomputation moved or withdrew that alert.
    /// </summary>
    public List<EntryPlace> Find(string id)
    {
        var own = Matching(entry => entry.Alert.Id == id);
        return own.Count > 0 ? own : Matching(entry => entry.Alert.Incident == id || entry.NotifiedAs == id);
    }

    /// <summary>All the entries of an entry's incident.</summary>
    public List<EntryPlace> IncidentOf(EntryPlace place)
    {
        var incident = place.Alert.Incident;
        return [.. fleet.FarmOf(place.Page.Turbine).Turbines.SelectMany(twin => PageOf(fleet.Find(twin.Id)!).In(incident))];
    }

    public void Load()
    {
        foreach (var stored in store.Alerts.All())
        {
            var turbine = fleet.At(stored.TurbineRow);
            fleet.Try(turbine, () => PageOf(turbine).Load(stored), evenIfFailed: true);
        }

        // A silence that had been raised stays raised while the service waits for the broker's backlog.
        foreach (var place in Matching(entry => entry.Alert is { Rule: TroubleAnalysis.NoData, Cleared: null }))
        {
            place.Page.Turbine.Silence.RaisedMs ??= EventTime.FromUtc(place.Alert.Raised);
        }

        notifier.Restore([.. Pages]);
    }

    /// <summary>Raises silences that are due, and brings the entries of changed turbines up to date.</summary>
    public void Review(long nowMs)
    {
        foreach (var turbine in fleet.Turbines.Where(turbine => nowMs > silenceCountsFromMs && turbine.Silence.IsDue(nowMs)))
        {
            turbine.Silence.Raise();
            fleet.AlertsToReview.Add(turbine);
        }

        foreach (var turbine in fleet.AlertsToReview)
        {
            fleet.FarmOf(turbine).NoteAlerts(turbine.Twin);
        }

        var now = EventTime.ToUtc(nowMs);
        foreach (var turbine in fleet.AlertsToReview.Where(turbine => !turbine.Stale && !fleet.FarmOf(turbine).Stale).ToList())
        {
            fleet.AlertsToReview.Remove(turbine);
            fleet.Try(turbine, () => Reconcile(PageOf(turbine), now));
        }

        foreach (var farm in fleet.Farms.Where(farm => !farm.Stale))
        {
            farm.Incidents().TakeMoved().ForEach(moved => Move(moved, now));
        }

        foreach (var ofIncident in joined.Where(place => place.Exists).GroupBy(place => place.Alert.Incident))
        {
            Acknowledgements.HandOn(IncidentOf(ofIncident.First()), ofIncident);
        }

        joined.Clear();
        notifier.Review(now);
    }

    /// <summary>Ends the entries of a turbine that is gone. Those who were told of an open one hear that it is withdrawn.</summary>
    /// <param name="heir">The turbine that it was renamed to, which takes the entries over, so that none is notified twice.</param>
    public void Retire(LiveTurbine turbine, LiveTurbine? heir, DateTime now)
    {
        var heirsPage = heir is null ? null : PageOf(heir);
        heirsPage?.TakeOver(PageOf(turbine));
        notifier.Retire(PageOf(turbine), heirsPage, now);
    }

    /// <summary>Entries and the notifications that they caused are stored together or not at all.</summary>
    public void Save()
    {
        var changed = Pages.Where(page => page.IsUnsaved).ToList();
        if (changed.Count == 0 && pending.IsEmpty)
        {
            return;
        }

        store.Write(() =>
        {
            changed.ForEach(page => page.Save(store.Alerts));
            pending.Save();
        });
        changed.ForEach(page => page.Saved());
        pending.Saved();
    }

    private List<EntryPlace> Matching(Func<LedgerEntry, bool> wanted) =>
        [.. Pages.SelectMany(page => page.Places).Where(place => wanted(place.Entry))];

    private void Reconcile(AlertPage page, DateTime now)
    {
        var turbine = page.Turbine;
        var findings = fleet.FarmOf(turbine).FindingsOf(turbine.Twin);
        var recent = findings.RecentAlerts();

        // A sample in order leaves the past alone. A silence may set aside alerts of any age.
        var onlyRecent = page.SettledMark == findings.SettledMark && !turbine.Silence.IsOngoing;
        var alerts = (onlyRecent ? recent : turbine.Alerts(fleet.FarmOf(turbine)))
            .Select(alert => AlertReport.Of(fleet.FarmOf(turbine), turbine.Twin, alert))
            .DistinctBy(alert => alert.Id)
            .ToList();

        // While an analysis fails, an alert that is missing may well be one of its own, and still hold.
        var complete = fleet.ReportAnalysisFailures(turbine) == 0;
        var reviewedIds = onlyRecent ? page.RecentIds : page.Entries.Keys;
        List<LedgerEntry> gone = complete ? [.. reviewedIds.Except(alerts.Select(alert => alert.Id)).Select(id => page.Entries[id])] : [];
        gone.ForEach(page.Withdraw);
        page.SettledMark = complete && !turbine.Silence.IsOngoing ? findings.SettledMark : null;
        page.RecentIds = recent.ConvertAll(alert => alert.IdOn(turbine.Id));

        foreach (var alert in alerts)
        {
            var known = page.Entries.GetValueOrDefault(alert.Id);
            if (known is null || !SameToUsers(known.Alert, alert))
            {
                Enter(page, known ?? TakeShifted(gone, alert), alert, now);
            }
        }

        gone.ForEach(entry => notifier.Withdraw(page, entry));
    }

    private void Enter(AlertPage page, LedgerEntry? known, AlertReport alert, DateTime now)
    {
        page.Put(known is null ? new LedgerEntry(alert) : known with { Alert = alert });
        var place = new EntryPlace(page, alert.Id);
        notifier.Note(place, known, now);
        if (known?.Alert.Incident != alert.Incident || alert.Severity > known.Alert.Severity)
        {
            joined.Add(place);
        }
    }

    // One turbine's alert can change the incident of another's.
    private void Move(GroupedAlert moved, DateTime now)
    {
        var page = PageOf(fleet.Find(moved.Turbine)!);
        if (page.Entries.GetValueOrDefault(moved.Alert.IdOn(moved.Turbine)) is { } known && known.Alert.Incident != moved.Incident)
        {
            Enter(page, known, known.Alert with { Incident = moved.Incident }, now);
        }
    }

    // An alert that a recomputation has only shifted in time is the same alert to the people who know of it.
    private static LedgerEntry? TakeShifted(List<LedgerEntry> gone, AlertReport alert)
    {
        var shifted = gone.Find(entry =>
            entry.Alert.Rule == alert.Rule && entry.Alert.Component == alert.Component && Overlap(entry.Alert, alert)
        );
        gone.RemoveAll(entry => ReferenceEquals(entry, shifted));
        return shifted;
    }

    // The sentence holds the figures, rounded. Their last digits do not survive being stored.
    private static bool SameToUsers(AlertReport one, AlertReport other) =>
        (one.Cleared, one.Onset, one.Severity, one.Message) == (other.Cleared, other.Onset, other.Severity, other.Message)
        && (one.Cause, one.Confirmed, one.Incident) == (other.Cause, other.Confirmed, other.Incident)
        && one.Evidence.SequenceEqual(other.Evidence)
        && Math.Abs(one.LostKwh - other.LostKwh).IsAtMostOrUnknown(1e-6)
        && Math.Abs(one.SizePct - other.SizePct).IsAtMostOrUnknown(1e-6);

    private static bool Overlap(AlertReport one, AlertReport other) => !(one.Cleared < other.Onset) && !(other.Cleared < one.Onset);
}
