using Twin.Core.Analyses.Troubles;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Live;
using Twin.Service.Notifications;
using Twin.Service.Storage;
using static System.FormattableString;

namespace Twin.Service.Ledger;

/// <summary>Notifications that wait to go into the outbox, in one transaction with the entries that caused them.</summary>
internal sealed class PendingNotifications(Fleet fleet, Store store, NotificationSettings settings, TimeProvider clock)
{
    private const int MostNamed = 10;

    private readonly List<Notification> waiting = [];

    public bool IsEmpty => waiting.Count == 0;

    /// <param name="alert">Where the notice covers several turbines, it is put for all of them.</param>
    public void Add(Notice notice, AlertChange change, AlertReport alert, bool withdrawn = false)
    {
        var calendar = fleet.Find(notice.Turbine)?.Twin.Calendar ?? SiteCalendar.Utc;

        // The time keeps a receiver that drops repeats from dropping an alert that is raised again after it was withdrawn.
        var id = Invariant($"{notice.Id}-{ReportJson.NameOf(change)}-{clock.NowMs()}");
        var notification = new Notification(id, change, notice.Turbine.Farm, notice.Turbine.Turbine, notice.Id, withdrawn, alert)
        {
            TimeZone = calendar.IsUtc ? null : calendar.Name,
        };
        if (notice.Turbines.Count > 1)
        {
            notification = notification with
            {
                Alert = alert with { Message = MessageOf(notice, alert, calendar), LostKwh = double.NaN, LostRevenue = double.NaN },
                Turbines = [.. notice.Turbines],
                Unaffected = notice.Unaffected,
            };
        }

        waiting.Add(notification);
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

    private static string MessageOf(Notice notice, AlertReport alert, SiteCalendar calendar)
    {
        var count = notice.Turbines.Count;
        var onset = calendar.Format(alert.Onset);
        var names = string.Join(", ", notice.Turbines.Take(MostNamed)) + (count > MostNamed ? ", …" : "");
        var all = Invariant($"the farm's {count + notice.Unaffected} turbines");
        var some = Invariant($"{count} of {all} ({names})");
        return (alert.Rule, notice.Unaffected) switch
        {
            (TroubleAnalysis.NoData, 0) => $"No telemetry from any of {all} after {onset}; check the farm's link and its gateway.",
            (TroubleAnalysis.NoData, _) => $"No telemetry from {some} after {onset}; check their link and its gateway.",
            (TroubleAnalysis.StoppedInWind, 0) =>
                $"None of {all} has run in good wind from {onset}; check the grid connection and the park controller.",
            (TroubleAnalysis.StoppedInWind, _) =>
                $"{some} stood still in good wind from {onset}; check their grid connection and the park controller.",
            _ => $"This began together on {some}. {alert.Message}",
        };
    }
}
