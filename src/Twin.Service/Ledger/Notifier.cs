using Twin.Core.Events;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Service.Notifications;

namespace Twin.Service.Ledger;

/// <summary>
/// Decides what people are told of an alert: nothing, at once, with its whole farm, or once its turbine is no longer muted.
/// </summary>
internal sealed class Notifier(FarmOutages outages, PendingNotifications pending, NotificationSettings settings)
{
    // The pages that may have an entry which is held.
    private readonly HashSet<AlertPage> holding = [];

    /// <summary>Takes up what the stored entries say is still to be told.</summary>
    public void Restore(IReadOnlyList<AlertPage> pages)
    {
        holding.UnionWith(pages.Where(HasHeld));
        outages.Restore(pages);
    }

    /// <summary>Tells of an alert that is new or has changed, where that is news, and returns its entry.</summary>
    /// <param name="known">Its entry until now, if it has one.</param>
    public LedgerEntry Tell(AlertPage page, LedgerEntry? known, AlertReport alert, DateTime now)
    {
        var entry = known is null ? new LedgerEntry(alert) : known with { Alert = alert };
        var muted = IsMuted(page, now);

        // Corrected samples can show that an alert which people heard was cleared is still open.
        var raises = known is null ? IsNews(alert, alert.Raised, now) : known.ClearNotified && alert.Cleared is null;
        if (raises)
        {
            var outage = muted ? null : outages.FindOrRaise(page, alert);
            entry = outage is null
                ? Raise(page, entry, now)
                : entry with
                {
                    NotifiedAs = outage.Alert.Id,
                    ClearNotified = false,
                    WithFarm = true,
                };
        }

        if (entry.WithFarm)
        {
            outages.Join(page, entry);
            return entry;
        }

        var endsUntold = known?.Alert is { Cleared: null } && IsNews(alert, alert.Cleared, now) && !muted;
        if (alert.Cleared is not null && !entry.ClearNotified && !entry.Held && (entry.NotifiedAs is not null || endsUntold))
        {
            pending.Add(page.Turbine.Id, AlertChange.Cleared, entry.NotifiedAs ?? alert.Id, alert);
            return entry with { ClearNotified = true };
        }

        return entry;
    }

    /// <summary>Tells what the passing of time brings: alerts whose turbine is no longer muted, and the ends of outages.</summary>
    public void Review(DateTime now)
    {
        foreach (var page in holding.Where(page => !IsMuted(page, now)).ToList())
        {
            holding.Remove(page);
            foreach (var entry in page.Entries.Values.Where(entry => entry is { Held: true, Alert.Cleared: null }).ToList())
            {
                page.Put(Raise(page, entry, now));
            }
        }

        foreach (var outage in outages.Review(now))
        {
            outages.End(outage, now);

            // A turbine that is still down is told of by itself.
            foreach (var (page, entry) in outage.Entries())
            {
                page.Put(entry.Alert.Cleared is null ? Raise(page, entry, now) : entry with { ClearNotified = true, WithFarm = false });
            }
        }
    }

    /// <summary>Withdraws the alerts of a turbine that is gone, unless an heir has taken them over.</summary>
    public void Retire(AlertPage page, AlertPage? heir, DateTime now)
    {
        holding.Remove(page);
        if (heir is null)
        {
            page.Entries.Values.ToList().ForEach(entry => pending.Withdraw(page.Turbine.Id, entry, now));
        }
        else if (HasHeld(page))
        {
            holding.Add(heir);
        }

        outages.Retire(page, heir, now);
    }

    private static bool HasHeld(AlertPage page) => page.Entries.Values.Any(entry => entry.Held);

    // Whether an operator has entered a period of the category silence for this time.
    private static bool IsMuted(AlertPage page, DateTime now) =>
        page
            .Turbine.Twin.Events.Entries(EventCategory.Silence)
            .Any(entry => new TimeRange(entry.StartMs, entry.EndMs).Holds(EventTime.FromUtc(now)));

    private bool IsNews(AlertReport alert, DateTime? time, DateTime now) =>
        alert.Severity >= settings.MinSeverity && (settings.History || now - time <= TimeSpan.FromHours(settings.MaxAgeHours));

    private LedgerEntry Raise(AlertPage page, LedgerEntry entry, DateTime now)
    {
        if (IsMuted(page, now))
        {
            holding.Add(page);
            return entry with { NotifiedAs = null, ClearNotified = false, WithFarm = false, Held = true };
        }

        pending.Add(page.Turbine.Id, AlertChange.Raised, entry.Alert.Id, entry.Alert with { Cleared = null });
        return entry with { NotifiedAs = entry.Alert.Id, ClearNotified = false, WithFarm = false, Held = false };
    }
}
