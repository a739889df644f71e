using System.Text.Json;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Numerics;
using Twin.Core.Reports;
using Twin.Core.Reports.Charts;
using Twin.Core.Telemetry;
using Twin.Service.Notifications;
using Twin.Service.Storage;

namespace Twin.Service.Live;

/// <summary>An alert with what has been done about it. This is stored as JSON, and is part of the store's format.</summary>
/// <param name="NotifiedAs">The id under which its raising was notified, if it was.</param>
internal sealed record LedgerEntry(AlertReport Alert, DateTime? Acknowledged = null, string? NotifiedAs = null, bool ClearNotified = false)
{
    /// <summary>Whether that id is a <see cref="FarmOutage"/>'s that is still going on, and will tell of its end too.</summary>
    public bool WithFarm { get; init; }

    public string? AcknowledgedBy { get; init; }

    /// <summary>Whether it was raised while the turbine was silenced. It is notified if it is still open afterwards.</summary>
    public bool Held { get; init; }

    public TurbineAlert On(TurbineId turbine) =>
        new(turbine.Farm, turbine.Turbine, Acknowledged, Alert) { AcknowledgedBy = AcknowledgedBy };
}

/// <summary>
/// Alerts follow from the samples, and late samples can move or remove them. The ledger remembers which of them people
/// have been told of or have acknowledged, so that each is raised once and cleared once across recomputations and
/// restarts. Call its methods with the fleet's gate held.
/// </summary>
internal sealed class AlertLedger(Fleet fleet, Store store, NotificationSettings notifications, TimeProvider clock)
{
    public const string Withdrawal = "";

    // After a start, the broker first has to hand over what it kept, before silence means anything.
    private const long BacklogGraceMs = 2 * EventTime.MinuteMs;

    private readonly HashSet<(LiveTurbine Turbine, string Id)> unsaved = [];
    private readonly List<Notification> unqueued = [];
    private readonly Dictionary<string, FarmOutage> outages = [];
    private readonly HashSet<LiveTurbine> holding = [];
    private readonly long startedMs = clock.GetUtcNow().ToUnixTimeMilliseconds();

    public void Load()
    {
        foreach (var stored in store.Alerts.All())
        {
            var turbine = fleet.At(stored.TurbineRow);
            if (stored.Unsent)
            {
                turbine.Ledger.Unsent.Add(stored.Id);
            }

            if (stored.Id != Withdrawal)
            {
                fleet.Try(
                    turbine,
                    () => turbine.Ledger.Put(JsonSerializer.Deserialize<LedgerEntry>(stored.Entry, ReportJson.Options)!),
                    evenIfFailed: true
                );
            }
        }

        foreach (var turbine in fleet.Turbines)
        {
            if (turbine.Ledger.Entries.Values.Any(entry => entry.Held))
            {
                holding.Add(turbine);
            }

            // A silence that had been raised stays raised while the service waits for the broker's backlog.
            turbine.SilenceDueMs = turbine
                .Ledger.Entries.Values.Where(entry => entry.Alert is { Rule: TroubleAnalysis.NoData, Cleared: null })
                .Select(entry => (long?)EventTime.FromUtc(entry.Alert.Raised))
                .FirstOrDefault();
        }

        var told = fleet.Turbines.SelectMany(turbine =>
            turbine.Ledger.Entries.Values.Where(entry => entry.WithFarm).Select(entry => (Turbine: turbine, Entry: entry))
        );
        foreach (var members in told.GroupBy(member => member.Entry.NotifiedAs!))
        {
            var first = members.OrderByDescending(member => member.Entry.Alert.Id == members.Key).First();
            var names = fleet.FarmOf(first.Turbine).Turbines.Select(twin => twin.Id.Turbine).ToList();
            var outage = new FarmOutage(first.Turbine.Id, first.Entry.Alert with { Id = members.Key }, names);
            outages[members.Key] = outage;
            foreach (var (turbine, entry) in members)
            {
                outage.Members[turbine] = entry.Alert.Id;
            }
        }
    }

    /// <summary>Raises silences that are due, and brings the entries of changed turbines up to date.</summary>
    public void Review(long nowMs)
    {
        foreach (var turbine in fleet.Turbines)
        {
            if (
                turbine.Progress.WasLive
                && turbine.NextSilenceMs is { } dueMs
                && dueMs != turbine.SilenceDueMs
                && nowMs > Math.Max(dueMs + PatienceMs(turbine), startedMs + BacklogGraceMs)
            )
            {
                turbine.SilenceDueMs = dueMs;
                fleet.AlertsToReview.Add(turbine);
            }
        }

        foreach (var turbine in fleet.AlertsToReview.Where(turbine => !turbine.Stale && !fleet.FarmOf(turbine).Stale).ToList())
        {
            fleet.AlertsToReview.Remove(turbine);
            fleet.Try(turbine, () => Reconcile(turbine, EventTime.ToUtc(nowMs)));
        }

        foreach (var turbine in holding.Where(turbine => !turbine.IsSilencedAt(nowMs)).ToList())
        {
            holding.Remove(turbine);
            foreach (var entry in turbine.Ledger.Entries.Values.Where(entry => entry is { Held: true, Alert.Cleared: null }).ToList())
            {
                Put(turbine, Raise(turbine, entry));
            }
        }

        foreach (var outage in outages.Values.ToList())
        {
            EndIfOver(outage, EventTime.ToUtc(nowMs));
        }
    }

    /// <summary>Returns null if there is no such alert. The first acknowledgement stands.</summary>
    /// <param name="id">The alert's own, or the one under which it was notified before a recomputation moved it.</param>
    public LedgerEntry? Acknowledge(string id, string author = "")
    {
        var now = EventTime.ToUtc(clock.GetUtcNow().ToUnixTimeSeconds() * EventTime.SecondMs);
        return Change(id, ActionKind.Acknowledge, author, entry =>
            entry.Acknowledged is null ? entry with { Acknowledged = now, AcknowledgedBy = author.Length > 0 ? author : null } : entry
        );
    }

    /// <summary>Returns null if there is no such alert.</summary>
    public LedgerEntry? Unacknowledge(string id, string author) =>
        Change(id, ActionKind.Unacknowledge, author, entry => entry with { Acknowledged = null, AcknowledgedBy = null });

    /// <summary>Ends the entries of a turbine that is gone. Those who were told of an open one hear that it is withdrawn.</summary>
    /// <param name="heir">The turbine that it was renamed to, which takes the entries over, so that none is notified twice.</param>
    public void Retire(LiveTurbine turbine, LiveTurbine? heir)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        holding.Remove(turbine);
        heir?.Ledger.SettledMark = null;
        foreach (var entry in turbine.Ledger.Entries.Values)
        {
            if (heir is not null)
            {
                Put(heir, entry);
                holding.UnionWith(entry.Held ? [heir] : []);
            }
            else if (entry is { NotifiedAs: not null, ClearNotified: false, WithFarm: false })
            {
                Queue(turbine.Id, AlertChange.Cleared, entry.NotifiedAs, entry.Alert with { Cleared = now }, withdrawn: true);
            }
        }

        foreach (var outage in outages.Values.ToList())
        {
            if (outage.Members.Remove(turbine, out var id) && heir is not null)
            {
                outage.Members.TryAdd(heir, id);
            }

            if (outage.Members.Count == 0)
            {
                outages.Remove(outage.Alert.Id);
                Queue(
                    outage.Turbine,
                    AlertChange.Cleared,
                    outage.Alert.Id,
                    outage.Alert with
                    {
                        Cleared = now,
                    },
                    withdrawn: true,
                    outage.Turbines
                );
            }
        }
    }

    public void Resend(LiveTurbine turbine)
    {
        turbine.Ledger.Unsent.UnionWith(turbine.Ledger.Entries.Keys);
        unsaved.UnionWith(turbine.Ledger.Entries.Keys.Select(id => (turbine, id)));
    }

    /// <summary>Notes that InfluxDB has what was taken for sending.</summary>
    public void Confirm(LiveTurbine turbine)
    {
        unsaved.UnionWith(turbine.Retired ? [] : turbine.Ledger.Sending.Select(id => (turbine, id)));
        turbine.Ledger.Sending.Clear();
    }

    /// <summary>Entries and the notifications that they caused are stored together or not at all.</summary>
    public void Save()
    {
        if (unsaved.Count == 0 && unqueued.Count == 0)
        {
            return;
        }

        store.Write(() =>
        {
            foreach (var (turbine, id) in unsaved)
            {
                var unsent = turbine.Ledger.Unsent.Contains(id) || turbine.Ledger.Sending.Contains(id);
                if (turbine.Ledger.Entries.TryGetValue(id, out var entry) || (id == Withdrawal && unsent))
                {
                    store.Alerts.Put(new StoredAlert(turbine.Row, id, JsonSerializer.Serialize(entry, ReportJson.Options), unsent));
                }
                else
                {
                    store.Alerts.Delete(turbine.Row, id);
                }
            }

            foreach (
                var (notification, channel) in unqueued.SelectMany(notification =>
                    notifications.Channels.Select(channel => (notification, channel))
                )
            )
            {
                store.Outbox.Add(channel, notification.ToJson(), clock.GetUtcNow().ToUnixTimeMilliseconds());
            }
        });
        unsaved.Clear();
        unqueued.Clear();
    }

    // An alert's own id comes first, since a farm's outage is notified under that of one of its turbines.
    private LedgerEntry? Change(string id, ActionKind kind, string author, Func<LedgerEntry, LedgerEntry> change)
    {
        var found = fleet
            .Turbines.SelectMany(turbine =>
                turbine
                    .Ledger.Entries.Values.Where(entry => entry.Alert.Id == id || entry.NotifiedAs == id)
                    .Select(entry => (turbine, entry))
            )
            .ToList();
        if (found.FindAll(one => one.entry.Alert.Id == id) is [_, ..] own)
        {
            found = own;
        }

        foreach (var (turbine, entry) in found)
        {
            if (change(entry) is var changed && changed != entry)
            {
                store.Actions.Add(
                    new OperatorAction(kind, turbine.Id, author, clock.GetUtcNow().ToUnixTimeMilliseconds())
                    {
                        Subject = $"{entry.Alert.Rule} {entry.Alert.Id}",
                    }
                );
                Put(turbine, changed);
            }
        }

        Save();
        return found is [var first, ..] ? first.turbine.Ledger.Entries[first.entry.Alert.Id] : null;
    }

    private void Reconcile(LiveTurbine turbine, DateTime now)
    {
        var page = turbine.Ledger;
        var entries = page.Entries;
        var findings = fleet.FarmOf(turbine).FindingsOf(turbine.Twin);
        var recent = findings.RecentAlerts();

        // A sample in order leaves the past alone. A silence may set aside alerts of any age.
        var onlyRecent = page.SettledMark == findings.SettledMark && !turbine.IsSilent;
        var alerts = (onlyRecent ? recent : turbine.Alerts(fleet.FarmOf(turbine)))
            .Select(alert => AlertReport.Of(turbine.Id, alert, turbine.Twin.Settings.Money))
            .DistinctBy(alert => alert.Id)
            .ToList();

        // While an analysis fails, an alert that is missing may well be one of its own, and still hold.
        var complete = fleet.ReportAnalysisFailures(turbine) == 0;
        var gone = (onlyRecent ? page.RecentIds : entries.Keys)
            .Except(alerts.Select(alert => alert.Id))
            .Where(_ => complete)
            .Select(id => entries[id])
            .ToList();
        page.SettledMark = complete && !turbine.IsSilent ? findings.SettledMark : null;
        page.RecentIds = recent.ConvertAll(alert => alert.IdOn(turbine.Id));
        foreach (var entry in gone)
        {
            page.Remove(entry.Alert.Id);
            turbine.Ledger.Unsent.Remove(entry.Alert.Id);
            turbine.Ledger.Unsent.Add(Withdrawal);
            unsaved.UnionWith([(turbine, entry.Alert.Id), (turbine, Withdrawal)]);
        }

        foreach (var alert in alerts)
        {
            // An alert that a recomputation has only shifted in time is the same alert to the people who know of it.
            var known = entries.GetValueOrDefault(alert.Id)
                ?? gone.Find(entry =>
                    entry.Alert.Rule == alert.Rule && entry.Alert.Component == alert.Component && Overlap(entry.Alert, alert)
                );
            if (known is not null)
            {
                gone.Remove(known);
            }

            if (known is null || !entries.ContainsKey(alert.Id) || !SameToUsers(known.Alert, alert))
            {
                Put(turbine, Notify(turbine, known, alert, now));
            }
        }

        foreach (var entry in gone.Where(entry => entry is { NotifiedAs: not null, ClearNotified: false, WithFarm: false }))
        {
            Queue(turbine.Id, AlertChange.Cleared, entry.NotifiedAs!, entry.Alert with { Cleared = now }, withdrawn: true);
        }
    }

    private LedgerEntry Notify(LiveTurbine turbine, LedgerEntry? known, AlertReport alert, DateTime now)
    {
        var entry = known is null ? new LedgerEntry(alert) : known with { Alert = alert };
        bool IsNews(DateTime? time) =>
            alert.Severity >= notifications.MinSeverity
            && (notifications.History || now - time <= TimeSpan.FromHours(notifications.MaxAgeHours));

        // Corrected samples can show that an alert which people heard was cleared is still open.
        if (known is null ? IsNews(alert.Raised) : known.ClearNotified && alert.Cleared is null)
        {
            var outage = turbine.IsSilencedAt(EventTime.FromUtc(now)) ? null : OutageOf(turbine, alert);
            entry = outage is not null
                ? entry with
                {
                    NotifiedAs = outage.Alert.Id,
                    ClearNotified = false,
                    WithFarm = true,
                }
                : Raise(turbine, entry);
        }

        if (entry.WithFarm)
        {
            outages[entry.NotifiedAs!].Members[turbine] = alert.Id;
            return entry;
        }

        var endsUntold = known?.Alert is { Cleared: null } && IsNews(alert.Cleared) && !turbine.IsSilencedAt(EventTime.FromUtc(now));
        if (alert.Cleared is not null && !entry.ClearNotified && !entry.Held && (entry.NotifiedAs is not null || endsUntold))
        {
            entry = entry with { ClearNotified = true };
            Queue(turbine.Id, AlertChange.Cleared, entry.NotifiedAs ?? alert.Id, alert);
        }

        return entry;
    }

    private LedgerEntry Raise(LiveTurbine turbine, LedgerEntry entry)
    {
        if (turbine.IsSilencedAt(clock.GetUtcNow().ToUnixTimeMilliseconds()))
        {
            holding.Add(turbine);
            return entry with { NotifiedAs = null, ClearNotified = false, WithFarm = false, Held = true };
        }

        Queue(turbine.Id, AlertChange.Raised, entry.Alert.Id, entry.Alert with { Cleared = null });
        return entry with { NotifiedAs = entry.Alert.Id, ClearNotified = false, WithFarm = false, Held = false };
    }

    // The outage of the whole farm that the alert is part of, if any. People are told of one that is new.
    private FarmOutage? OutageOf(LiveTurbine turbine, AlertReport alert)
    {
        if (outages.Values.FirstOrDefault(outage => outage.Covers(turbine.Id, alert) && !outage.Members.ContainsKey(turbine)) is { } known)
        {
            return known;
        }

        if (outages.ContainsKey(alert.Id) || FarmOutage.Find(fleet.FarmOf(turbine).Turbines, turbine.Id, alert) is not { } found)
        {
            return null;
        }

        outages[alert.Id] = found;
        Queue(turbine.Id, AlertChange.Raised, alert.Id, found.Alert, turbines: found.Turbines);
        return found;
    }

    // An outage ends with its last alert, or a while after its first. A turbine that is still down then is told of by itself.
    private void EndIfOver(FarmOutage outage, DateTime now)
    {
        var members = outage
            .Members.Where(member => member.Key.Ledger.Entries.GetValueOrDefault(member.Value) is { WithFarm: true })
            .Select(member => (Turbine: member.Key, Entry: member.Key.Ledger.Entries[member.Value]))
            .ToList();
        var open = members.Count(member => member.Entry.Alert.Cleared is null);
        outage.ReturningSince = open < outage.Members.Count ? outage.ReturningSince ?? now : null;

        // Where data comes late, the others' alerts may be yet to come.
        var awaited =
            open > 0
            || fleet
                .FarmOf(outage.Members.Keys.First())
                .Turbines.Any(twin => fleet.Find(twin.Id) is { } turbine && (turbine.Stale || fleet.AlertsToReview.Contains(turbine)));
        if (awaited && !outage.IsOverdue(now))
        {
            return;
        }

        var cleared = members.Max(member => member.Entry.Alert.Cleared);
        outages.Remove(outage.Alert.Id);
        Queue(
            outage.Turbine,
            AlertChange.Cleared,
            outage.Alert.Id,
            outage.Alert with
            {
                Cleared = cleared ?? now,
            },
            withdrawn: cleared is null,
            outage.Turbines
        );
        foreach (var (turbine, entry) in members)
        {
            Put(turbine, entry.Alert.Cleared is null ? Raise(turbine, entry) : entry with { ClearNotified = true, WithFarm = false });
        }
    }

    // The time keeps a receiver that drops repeats from dropping an alert that is raised again after it was withdrawn.
    private void Queue(
        TurbineId turbine,
        AlertChange change,
        string alertId,
        AlertReport alert,
        bool withdrawn = false,
        IReadOnlyList<string>? turbines = null
    )
    {
        var id = FormattableString.Invariant($"{alertId}-{ReportJson.NameOf(change)}-{clock.GetUtcNow().ToUnixTimeMilliseconds()}");
        unqueued.Add(new Notification(id, change, turbine.Farm, turbine.Turbine, alertId, withdrawn, alert) { Turbines = turbines });
    }

    // How much later than its due time a silence is believed.
    private static long PatienceMs(LiveTurbine turbine) =>
        turbine.MeanDelayMs + turbine.Twin.AllowedSilenceMs - turbine.Twin.Settings.Alerts.NoDataMs;

    private void Put(LiveTurbine turbine, LedgerEntry entry)
    {
        turbine.Ledger.Put(entry);
        turbine.Ledger.Unsent.Add(entry.Alert.Id);
        unsaved.Add((turbine, entry.Alert.Id));
    }

    // The sentence holds the figures, rounded. Their last digits do not survive being stored.
    private static bool SameToUsers(AlertReport one, AlertReport other) =>
        (one.Cleared, one.Onset, one.Severity, one.Message) == (other.Cleared, other.Onset, other.Severity, other.Message)
        && one.Cause == other.Cause
        && one.Evidence.SequenceEqual(other.Evidence)
        && Math.Abs(one.LostKwh - other.LostKwh).IsAtMostOrUnknown(1e-6)
        && Math.Abs(one.SizePct - other.SizePct).IsAtMostOrUnknown(1e-6);

    private static bool Overlap(AlertReport one, AlertReport other) => !(one.Cleared < other.Onset) && !(other.Cleared < one.Onset);
}
