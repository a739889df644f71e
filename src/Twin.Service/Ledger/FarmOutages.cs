using Twin.Core.Reports;
using Twin.Service.Live;
using Twin.Service.Notifications;

namespace Twin.Service.Ledger;

/// <summary>
/// The outages of whole farms that are going on, by the id that each was notified under. It tells of their start and end.
/// </summary>
internal sealed class FarmOutages(Fleet fleet, PendingNotifications pending)
{
    private readonly Dictionary<string, FarmOutage> outages = [];

    /// <summary>Rebuilds them from the entries that were told with their farm.</summary>
    public void Restore(IEnumerable<AlertPage> pages)
    {
        var told = pages.SelectMany(page => page.Entries.Values.Where(entry => entry.WithFarm).Select(entry => (Page: page, Entry: entry)));

        // The alert whose id an outage bears goes first, if it is still there.
        foreach (var (page, entry) in told.OrderByDescending(one => one.Entry.Alert.Id == one.Entry.NotifiedAs))
        {
            var names = fleet.FarmOf(page.Turbine).Turbines.Select(twin => twin.Id.Turbine).ToList();
            outages.TryAdd(entry.NotifiedAs!, new FarmOutage(page.Turbine.Id, entry.Alert with { Id = entry.NotifiedAs! }, names));
            Join(page, entry);
        }
    }

    /// <summary>The outage that an alert which is raised now is part of, if any. People are told of one that is new.</summary>
    public FarmOutage? FindOrRaise(AlertPage page, AlertReport alert)
    {
        var turbine = page.Turbine;
        if (outages.Values.FirstOrDefault(outage => outage.Covers(turbine.Id, alert) && !outage.Members.ContainsKey(page)) is { } known)
        {
            return known;
        }

        if (outages.ContainsKey(alert.Id) || FarmOutage.Find(fleet.FarmOf(turbine).Turbines, turbine.Id, alert) is not { } found)
        {
            return null;
        }

        outages[alert.Id] = found;
        pending.Add(turbine.Id, AlertChange.Raised, alert.Id, found.Alert, turbines: found.Turbines);
        return found;
    }

    /// <param name="entry">One that was told with its farm.</param>
    public void Join(AlertPage page, LedgerEntry entry) => outages[entry.NotifiedAs!].Members[page] = entry.Alert.Id;

    /// <summary>
    /// Notes which have begun to end, and returns those that are over: with their last alert, or a while after their first.
    /// </summary>
    public List<FarmOutage> Review(DateTime now)
    {
        var over = new List<FarmOutage>();
        foreach (var outage in outages.Values)
        {
            var open = outage.Entries().Count(member => member.Entry.Alert.Cleared is null);
            outage.ReturningSince = open < outage.Members.Count ? outage.ReturningSince ?? now : null;
            if (outage.IsOverdue(now) || (open == 0 && !AwaitsAlerts(outage)))
            {
                over.Add(outage);
            }
        }

        return over;
    }

    /// <summary>It counts as withdrawn if none of its alerts has cleared.</summary>
    public void End(FarmOutage outage, DateTime now)
    {
        var cleared = outage.Entries().Max(member => member.Entry.Alert.Cleared);
        var alert = outage.Alert with { Cleared = cleared ?? now };
        outages.Remove(alert.Id);
        pending.Add(outage.Turbine, AlertChange.Cleared, alert.Id, alert, withdrawn: cleared is null, outage.Turbines);
    }

    /// <summary>
    /// Takes a turbine that is gone out of its outages, or puts its heir in its place. One that has no turbine left ends.
    /// </summary>
    public void Retire(AlertPage page, AlertPage? heir, DateTime now)
    {
        foreach (var outage in outages.Values.Where(outage => outage.Members.ContainsKey(page)).ToList())
        {
            outage.Members.Remove(page, out var id);
            if (heir is not null)
            {
                outage.Members.TryAdd(heir, id!);
            }
            else if (outage.Members.Count == 0)
            {
                End(outage, now);
            }
        }
    }

    // Where data comes late, the alerts of the farm's other turbines may be yet to come.
    private bool AwaitsAlerts(FarmOutage outage) =>
        fleet
            .FarmOf(outage.Members.Keys.First().Turbine)
            .Turbines.Any(twin => fleet.Find(twin.Id) is { } turbine && (turbine.Stale || fleet.AlertsToReview.Contains(turbine)));
}
