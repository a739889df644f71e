using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Notifications;
using Twin.Service.Storage;

namespace Twin.Service.Ledger;

/// <summary>Notifications that wait to go into the outbox, in one transaction with the entries that caused them.</summary>
internal sealed class PendingNotifications(Store store, NotificationSettings settings, TimeProvider clock)
{
    private readonly List<Notification> waiting = [];

    public bool IsEmpty => waiting.Count == 0;

    /// <param name="alertId">The id under which people know the alert.</param>
    /// <param name="turbines">Those that an outage of the farm covers.</param>
    public void Add(
        TurbineId turbine,
        AlertChange change,
        string alertId,
        AlertReport alert,
        bool withdrawn = false,
        IReadOnlyList<string>? turbines = null
    )
    {
        // The time keeps a receiver that drops repeats from dropping an alert that is raised again after it was withdrawn.
        var id = FormattableString.Invariant($"{alertId}-{ReportJson.NameOf(change)}-{clock.NowMs()}");
        waiting.Add(new Notification(id, change, turbine.Farm, turbine.Turbine, alertId, withdrawn, alert) { Turbines = turbines });
    }

    /// <summary>
    /// Tells those who believe an alert to be open that it is gone. One that was told with its farm ends with that outage.
    /// </summary>
    public void Withdraw(TurbineId turbine, LedgerEntry entry, DateTime now)
    {
        if (entry is { NotifiedAs: not null, ClearNotified: false, WithFarm: false })
        {
            Add(turbine, AlertChange.Cleared, entry.NotifiedAs, entry.Alert with { Cleared = now }, withdrawn: true);
        }
    }

    /// <summary>Part of the caller's transaction.</summary>
    public void Save()
    {
        foreach (var notification in waiting)
        {
            foreach (var channel in settings.Channels)
            {
                store.Outbox.Add(channel, notification.ToJson(), clock.NowMs());
            }
        }
    }

    /// <summary>After the transaction has committed.</summary>
    public void Saved() => waiting.Clear();
}
