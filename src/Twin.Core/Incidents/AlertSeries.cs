using Twin.Core.Telemetry;

namespace Twin.Core.Incidents;

/// <summary>
/// Groups alerts that could be one incident: a farm's alerts of one <see cref="CommonCause"/>, or one turbine's that have none.
/// Those that began together are one incident. Each of the rest joins the last of the same fault, if that was recent.
/// </summary>
/// <remarks>
/// Alerts are taken in the order of raising and look only back, so a new one costs the same however many went before. It changes
/// the incident of an earlier one only by showing that this was not alone.
/// </remarks>
internal sealed class AlertSeries
{
    private readonly List<GroupedAlert> alerts = [];
    private readonly List<GroupedAlert> added = [];
    private readonly HashSet<GroupedAlert> removed = [];

    public void Add(GroupedAlert alert) => added.Add(alert);

    public void Remove(GroupedAlert alert) => removed.Add(alert);

    /// <summary>Takes in what was added and removed, of which there must be something.</summary>
    /// <returns>The alerts that are new or now have another incident.</returns>
    public List<GroupedAlert> Regroup()
    {
        var from = IndexAtOrAfter(added.Concat(removed).Min(alert => alert.Alert.RaisedMs));
        var before = alerts[from..];
        var after = before.Concat(added).Where(alert => !removed.Contains(alert)).ToList();
        after.Sort(GroupedAlert.Compare);
        alerts.RemoveRange(from, before.Count);
        alerts.AddRange(after);
        added.Clear();
        removed.Clear();

        // An earlier leader may lose or gain followers, and so be grouped anew too.
        var earliestMs = EarliestLeaderMs(before);
        for (var index = from; index < alerts.Count; index++)
        {
            alerts[index].Leader = LeaderOf(index);
        }

        return NameIncidents(IndexAtOrAfter(Math.Min(earliestMs, EarliestLeaderMs(after))));
    }

    private static long EarliestLeaderMs(List<GroupedAlert> some) => some.Min(alert => (long?)alert.Leader.Alert.RaisedMs) ?? long.MaxValue;

    private int IndexAtOrAfter(long raisedMs) =>
        ~alerts.BinarySearch(null!, Comparer<GroupedAlert>.Create((alert, _) => alert.Alert.RaisedMs < raisedMs ? -1 : 1));

    private GroupedAlert LeaderOf(int index)
    {
        var alert = alerts[index];
        if (alert.Kind.Cause is not { } cause)
        {
            return alert;
        }

        var onsetMs = alert.Alert.OnsetMs;
        for (var earlier = IndexAtOrAfter(onsetMs - cause.WithinMs); earlier < index; earlier++)
        {
            var other = alerts[earlier];
            if (
                Math.Abs(onsetMs - other.Alert.OnsetMs) <= cause.WithinMs
                && Math.Abs(onsetMs - other.Leader.Alert.OnsetMs) <= cause.SpreadMs
            )
            {
                return other.Leader;
            }
        }

        return alert;
    }

    private List<GroupedAlert> NameIncidents(int from)
    {
        foreach (var together in alerts[from..].GroupBy(alert => alert.Leader).Where(group => group.First() == group.Key))
        {
            together.Key.LeadsIncident = ShowCommonCause([.. together]);
        }

        var moved = new List<GroupedAlert>();
        for (var index = from; index < alerts.Count; index++)
        {
            var alert = alerts[index];
            alert.First = alert.Leader.LeadsIncident ? alert.Leader : FirstOfFault(index);
            var incident = alert.First == alert ? alert.NewIncidentId() : alert.First.Incident;
            if (incident != alert.Incident)
            {
                alert.Incident = incident;
                moved.Add(alert);
            }
        }

        return moved;
    }

    // It takes two alerts of one rule. A stop here and a silence there are two faults.
    private static bool ShowCommonCause(List<GroupedAlert> together) =>
        together.DistinctBy(alert => alert.Alert.Rule).Count() < together.Count;

    // What struck the farm says nothing about this turbine, so its own fault neither continues that nor is interrupted by it.
    private GroupedAlert FirstOfFault(int index)
    {
        var alert = alerts[index];
        var recurrence = alert.Kind.Recurrence;
        var oldestMs = alert.Alert.RaisedMs - (recurrence.LongestDays * EventTime.DayMs);
        for (var earlier = index - 1; earlier >= 0 && alerts[earlier].Alert.RaisedMs >= oldestMs; earlier--)
        {
            var last = alerts[earlier];
            if (last.IsSameFault(alert) && !last.Leader.LeadsIncident)
            {
                var stayedAway = alert.Alert.OnsetMs - last.Alert.ClearedMs > recurrence.QuietDays * EventTime.DayMs;
                return stayedAway || last.First.Alert.RaisedMs < oldestMs ? alert : last.First;
            }
        }

        return alert;
    }
}
