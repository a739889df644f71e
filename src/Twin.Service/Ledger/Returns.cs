using Twin.Core.Alerts;

namespace Twin.Service.Ledger;

/// <summary>People believe an incident to be over once they have heard its end. This says when a later alert of it must be told.</summary>
internal static class Returns
{
    // A return is told once it has lasted twice as long as the fault ever did before, within these bounds.
    private static readonly (TimeSpan Least, TimeSpan Most) OutagePatience = (TimeSpan.FromHours(6), TimeSpan.FromHours(24));
    private static readonly (TimeSpan Least, TimeSpan Most) OtherPatience = (TimeSpan.FromDays(3), TimeSpan.FromDays(12));

    /// <param name="place">An alert that is open.</param>
    /// <param name="incidentOf">All the entries of an entry's incident.</param>
    /// <param name="present">How far its turbine's data has got.</param>
    public static bool IsLasting(EntryPlace place, Func<EntryPlace, List<EntryPlace>> incidentOf, DateTime present)
    {
        var alert = place.Alert;
        var earlier = place.Page.In(alert.Incident).Where(other => other.Alert.Cleared is not null).ToList();
        if (earlier.Count == 0)
        {
            // It is no return, but a turbine that was heard late.
            return !(present - incidentOf(place).Max(other => other.Alert.Cleared) < Notice.LongestReturn);
        }

        var (least, most) = Outage.Is(alert) ? OutagePatience : OtherPatience;
        var longest = earlier.Max(other => other.Alert.Cleared!.Value - other.Alert.Raised);
        var lasted = present - alert.Raised;
        return alert.Severity > Severity.Info && lasted >= least && (lasted >= 2 * longest || lasted >= most);
    }
}
