using Twin.Core.Events;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Service.Notifications;

namespace Twin.Service.Ledger;

/// <summary>
/// Decides what people are told. They hear of an incident when it begins and when it ends. They hear of it again only if it gets
/// more severe, if a turbine stays down when most are back, or if a fault returns and lasts.
/// </summary>
/// <param name="incidentOf">All the entries of an entry's incident.</param>
internal sealed class Notifier(Notices notices, Func<EntryPlace, List<EntryPlace>> incidentOf, NotificationSettings settings)
{
    // The pages that may have an open entry which is held or quiet.
    private readonly HashSet<AlertPage> waiting = [];

    // What has been noted since the last review.
    private readonly HashSet<EntryPlace> news = [];
    private readonly List<EntryPlace> endedUntold = [];

    /// <summary>Takes up what the stored entries say is still to be told.</summary>
    public void Restore(IReadOnlyList<AlertPage> pages)
    {
        waiting.UnionWith(pages);
        notices.Restore(pages);
    }

    /// <summary>Notes an alert that is new or has changed. The next review tells of it, together with the rest of its incident.</summary>
    /// <param name="known">Its entry until now, if it had one.</param>
    public void Note(EntryPlace place, LedgerEntry? known, DateTime now)
    {
        var alert = place.Alert;
        if (known is not null)
        {
            notices.Follow(place.Page, known, alert);
            waiting.Add(place.Page);
        }

        if (IsNews(place, known, now))
        {
            news.Add(place);
        }
        else if (known is { Alert.Cleared: null, NotifiedAs: null, Held: false, Quiet: false } && IsWanted(alert, alert.Cleared, now))
        {
            endedUntold.Add(place);
        }
    }

    public void Withdraw(AlertPage page, LedgerEntry entry) => notices.Follow(page, entry, null);

    /// <summary>Tells what has been noted, and what the passing of time brings.</summary>
    public void Review(DateTime now)
    {
        foreach (var page in waiting.ToList())
        {
            var untold = page.Open.Where(entry => entry.Held || entry.Quiet).Select(entry => new EntryPlace(page, entry.Alert.Id)).ToList();
            news.UnionWith(untold.Where(place => !IsMuted(page, now) && IsDue(place, now)));
            if (untold.Count == 0)
            {
                waiting.Remove(page);
            }
        }

        // A notice that alerts are about to join is not over. Those that are over go before what is new.
        Tell(news.Where(place => place.Exists && incidentOf(place).Exists(other => notices.Of(other.Entry) is not null)), now);
        TellUntoldEnds(now);
        news.UnionWith(notices.Review(now));
        Tell(news.Where(place => place.Exists), now);
        news.Clear();
    }

    /// <summary>Withdraws the alerts of a turbine that is gone, unless an heir has taken them over.</summary>
    public void Retire(AlertPage page, AlertPage? heir, DateTime now)
    {
        waiting.Remove(page);
        if (heir is not null)
        {
            waiting.Add(heir);
        }

        notices.Retire(page, heir, now);
    }

    // Whether an operator has entered a period of the category silence for this time.
    private static bool IsMuted(AlertPage page, DateTime now) =>
        page
            .Turbine.Twin.Events.Entries(EventCategory.Silence)
            .Any(entry => new TimeRange(entry.StartMs, entry.EndMs).Holds(EventTime.FromUtc(now)));

    // How far the turbine's data has got. A silence goes on by the clock.
    private static DateTime PresentOf(AlertPage page, DateTime now) =>
        page.Turbine is { Silence.IsOngoing: false, Twin.Days: [.., var last] } ? EventTime.ToUtc(last.LastDataEndMs) : now;

    private bool IsNews(EntryPlace place, LedgerEntry? known, DateTime now)
    {
        var alert = place.Alert;
        if (known is null || (known.Quiet && known.Alert.Incident != alert.Incident))
        {
            return IsWanted(alert, alert.Raised, now);
        }

        // Corrected samples can show that an alert which people heard was cleared is still open.
        var isWorse = alert.Severity > known.Alert.Severity && IsWanted(alert, PresentOf(place.Page, now), now);
        return alert.Cleared is null && (known.ClearNotified || isWorse);
    }

    private bool IsWanted(AlertReport alert, DateTime? time, DateTime now) =>
        time is not null
        && alert.Severity >= settings.MinSeverity
        && (settings.History || now - time <= TimeSpan.FromHours(settings.MaxAgeHours));

    // Whether it must be told even though people have heard the end of its incident.
    private bool IsDue(EntryPlace place, DateTime now) =>
        place.Entry switch
        {
            { Alert.Cleared: not null } => false,
            { Held: true } or { ClearNotified: true } => true,
            _ => Returns.IsLasting(place, incidentOf, PresentOf(place.Page, now)),
        };

    private void Tell(IEnumerable<EntryPlace> places, DateTime now)
    {
        var inOrder = places.OrderBy(place => place.Alert.Raised).ThenBy(place => place.Page.Turbine.Id).ToList();
        news.ExceptWith(inOrder);
        var byMuting = inOrder.ToLookup(place => IsMuted(place.Page, now));
        PutOff(byMuting[true], held: true);
        foreach (var ofIncident in byMuting[false].GroupBy(place => place.Alert.Incident))
        {
            TellOfIncident([.. ofIncident.OrderByDescending(place => place.Alert.Severity)], now);
        }
    }

    // The most severe alert comes first.
    private void TellOfIncident(List<EntryPlace> alerts, DateTime now)
    {
        var incident = incidentOf(alerts[0]);
        var notice = alerts.Concat(incident).Select(place => notices.Of(place.Entry)).FirstOrDefault(found => found is not null);
        var told = incident.Max(place => place.Entry.NotifiedSeverity);
        var isWorse = told is null || alerts[0].Alert.Severity > told;
        if (notice is not null && isWorse)
        {
            notices.RaiseAgain(notice, alerts);
        }
        else if (notice is not null)
        {
            notices.Join(notice, alerts, told!.Value);
        }
        else if (isWorse || alerts.Exists(place => IsDue(place, now)))
        {
            notices.Raise(alerts, isStart: told is null, now);
        }
        else
        {
            PutOff(alerts, held: false);
        }
    }

    private void PutOff(IEnumerable<EntryPlace> places, bool held)
    {
        foreach (var place in places.Where(place => notices.Of(place.Entry) is null))
        {
            place.Page.Put(place.Entry with { NotifiedAs = null, ClearNotified = false, Held = held, Quiet = !held });
            waiting.Add(place.Page);
        }
    }

    // Of an incident that was too old to be told when it began, the end is still news.
    private void TellUntoldEnds(DateTime now)
    {
        foreach (var place in endedUntold.Where(place => place.Exists && !IsMuted(place.Page, now)))
        {
            if (incidentOf(place).TrueForAll(other => other.Entry is { Alert.Cleared: not null, NotifiedAs: null, ClearNotified: false }))
            {
                notices.EndUntold(place);
            }
        }

        endedUntold.Clear();
    }
}
