using Twin.Core.Reports;
using Twin.Core.Telemetry;

namespace Twin.Service.Ledger;

/// <summary>A raising of which people have been told, and whose end they await. It stands for one or more alerts of an incident.</summary>
/// <param name="id">That of the alert with which it began. Its notifications bear this id and that alert's turbine.</param>
/// <param name="farmTurbines">How many turbines the farm had then.</param>
internal sealed class Notice(string id, TurbineId turbine, AlertReport alert, int farmTurbines)
{
    // Turbines come back one by one. One that takes this much longer than most has a fault of its own.
    public static readonly TimeSpan LongestReturn = TimeSpan.FromHours(1);

    private readonly HashSet<EntryPlace> members = [];
    private int mostMembers;
    private DateTime? returningSince;

    public string Id => id;

    public TurbineId Turbine { get; private set; } = turbine;

    /// <summary>The latest form of the alert that it quotes.</summary>
    public AlertReport Alert { get; set; } = alert;

    /// <summary>Those of its alerts, and those that went down with them, whose alerts may be yet to come.</summary>
    public SortedSet<string> Turbines { get; } = new(StringComparer.Ordinal) { turbine.Turbine };

    /// <summary>How many of the farm's turbines are not among those.</summary>
    public int Unaffected => Math.Max(0, farmTurbines - Turbines.Count);

    /// <summary>Whether the passing of time alone can end it.</summary>
    public bool IsReturning => returningSince is not null;

    public List<EntryPlace> Members => [.. members.Where(member => member.Exists)];

    public void Add(EntryPlace member)
    {
        members.Add(member);
        Turbines.Add(member.Page.Turbine.Id.Turbine);
        mostMembers = Math.Max(mostMembers, members.Count);
    }

    public void Remove(EntryPlace member) => members.Remove(member);

    /// <summary>Drops the alerts of a turbine that is gone, or hands them to the one that it was renamed to.</summary>
    public void Retire(AlertPage page, AlertPage? heir)
    {
        var leaving = members.Where(member => member.Page == page).ToList();
        members.ExceptWith(leaving);
        if (heir is not null && leaving.Count > 0)
        {
            Turbines.Remove(page.Turbine.Id.Turbine);
            leaving.ForEach(member => Add(member with { Page = heir }));
            Turbine = Turbine == page.Turbine.Id ? heir.Turbine.Id : Turbine;
        }
    }

    /// <summary>Notes how many of its alerts have ended.</summary>
    /// <returns>Whether it is over: with its last alert or, for an outage, a while after half of its turbines are back.</returns>
    public bool Review(DateTime now)
    {
        var open = Members.Count(member => member.Alert.Cleared is null);
        var returning = Turbines.Count > 1 && Outage.Is(Alert) && 2 * open <= mostMembers;
        returningSince = returning ? returningSince ?? now : null;
        return open == 0 || now - returningSince >= LongestReturn;
    }
}
