using Twin.Core.Alerts;
using Twin.Core.Reports;
using Twin.Service.Live;
using Twin.Service.Notifications;

namespace Twin.Service.Ledger;

/// <summary>The notices whose end people await. It sends their raising and their end, and marks the entries that they stand for.</summary>
internal sealed class Notices(Fleet fleet, PendingNotifications pending)
{
    private readonly Dictionary<string, Notice> open = [];

    // Those that may be over, so that a review costs nothing for the others.
    private readonly HashSet<Notice> toReview = [];

    /// <summary>Rebuilds them from the stored entries.</summary>
    public void Restore(IEnumerable<AlertPage> pages)
    {
        var told = pages.SelectMany(page => page.Places).Where(place => place.Entry is { NotifiedAs: not null, ClearNotified: false });

        // The alert whose id a notice bears goes first, if it is still there.
        foreach (
            var members in told.OrderByDescending(place => place.Id == place.Entry.NotifiedAs).GroupBy(place => place.Entry.NotifiedAs!)
        )
        {
            var first = members.First();
            var notice = Open(members.Key, first);
            members.ToList().ForEach(notice.Add);
            notice.Turbines.UnionWith(first.Entry.WithFarm ? TurbinesBeside(first) : []);
            toReview.Add(notice);
        }
    }

    /// <summary>The one that stands for the entry, if any.</summary>
    public Notice? Of(LedgerEntry entry) => entry is { NotifiedAs: { } id, ClearNotified: false } ? open.GetValueOrDefault(id) : null;

    /// <summary>Tells people of alerts of one incident, in the words of the first. If they are over, it tells that too.</summary>
    /// <param name="isStart">Whether this is the first that people hear of the incident.</param>
    public void Raise(List<EntryPlace> alerts, bool isStart, DateTime now)
    {
        var first = alerts[0];

        // An alert can leave a notice that bears its id only by being withdrawn. If it is back, so is that notice.
        var notice = open.GetValueOrDefault(first.Id) ?? Open(first.Id, first);
        if (isStart)
        {
            var turbine = first.Page.Turbine;
            notice.Turbines.UnionWith(Outage.DownWith(fleet.FarmOf(turbine).Turbines, turbine.Id, first.Alert));
        }

        RaiseAgain(notice, alerts);
        if (notice.Members.TrueForAll(member => member.Alert.Cleared is not null))
        {
            End(notice, now);
        }
    }

    /// <summary>Adds alerts to a notice, and repeats it in the words of the first of them.</summary>
    public void RaiseAgain(Notice notice, List<EntryPlace> alerts)
    {
        notice.Alert = alerts[0].Alert;
        Join(notice, alerts, notice.Alert.Severity);
        pending.Add(notice, AlertChange.Raised, notice.Alert with { Cleared = null });
    }

    /// <param name="told">The highest severity that people have heard of.</param>
    public void Join(Notice notice, List<EntryPlace> alerts, Severity told)
    {
        var joining = alerts.FindAll(place => Of(place.Entry) is null || Of(place.Entry) == notice);
        joining.ForEach(notice.Add);
        foreach (var place in joining)
        {
            place.Page.Put(
                place.Entry with
                {
                    NotifiedAs = notice.Id,
                    NotifiedSeverity = told,
                    ClearNotified = false,
                    WithFarm = notice is { Turbines.Count: > 1, Unaffected: 0 },
                    Held = false,
                    Quiet = false,
                }
            );
        }

        toReview.Add(notice);
    }

    /// <summary>Notes that an entry's alert has changed.</summary>
    /// <param name="alert">Its new form, which may have another id. Null if it is withdrawn.</param>
    public void Follow(AlertPage page, LedgerEntry known, AlertReport? alert)
    {
        if (Of(known) is not { } notice)
        {
            return;
        }

        notice.Remove(new EntryPlace(page, known.Alert.Id));
        if (alert is not null)
        {
            notice.Add(new EntryPlace(page, alert.Id));
            notice.Alert = notice.Alert.Id == known.Alert.Id ? alert : notice.Alert;
        }

        toReview.Add(notice);
    }

    /// <summary>Ends those that are over.</summary>
    /// <returns>Their alerts that are still open.</returns>
    public List<EntryPlace> Review(DateTime now)
    {
        var left = new List<EntryPlace>();
        foreach (var notice in toReview.ToList())
        {
            if (notice.Review(now))
            {
                End(notice, now);
                left.AddRange(notice.Members.Where(member => member.Alert.Cleared is null));
            }
            else if (!notice.IsReturning)
            {
                toReview.Remove(notice);
            }
        }

        return left;
    }

    /// <summary>Takes a turbine that is gone out of its notices, or puts its heir in its place. One that has no alert left ends.</summary>
    public void Retire(AlertPage page, AlertPage? heir, DateTime now)
    {
        foreach (var notice in page.Entries.Values.Select(Of).OfType<Notice>().Distinct().ToList())
        {
            notice.Retire(page, heir);
            toReview.Add(notice);
            if (notice.Members.Count == 0)
            {
                End(notice, now);
            }
        }
    }

    /// <summary>Tells of the end of an alert whose raising was too old to be told.</summary>
    public void EndUntold(EntryPlace place)
    {
        pending.Add(new Notice(place.Id, place.Page.Turbine.Id, place.Alert, farmTurbines: 1), AlertChange.Cleared, place.Alert);
        place.Page.Put(place.Entry with { ClearNotified = true });
    }

    private Notice Open(string id, EntryPlace first)
    {
        open[id] = new Notice(id, first.Page.Turbine.Id, first.Alert, TurbinesBeside(first).Count);
        return open[id];
    }

    // It counts as withdrawn if none of its alerts has cleared.
    private void End(Notice notice, DateTime now)
    {
        var members = notice.Members;
        var cleared = members.Max(member => member.Alert.Cleared);
        open.Remove(notice.Id);
        toReview.Remove(notice);
        pending.Add(notice, AlertChange.Cleared, notice.Alert with { Cleared = cleared ?? now }, withdrawn: cleared is null);
        members.ForEach(member => member.Page.Put(member.Entry with { ClearNotified = true }));
    }

    private List<string> TurbinesBeside(EntryPlace place) =>
        [.. fleet.FarmOf(place.Page.Turbine).Turbines.Where(twin => twin.Days.Count > 0).Select(twin => twin.Id.Turbine)];
}
