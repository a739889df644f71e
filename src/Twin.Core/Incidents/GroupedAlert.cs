using Twin.Core.Alerts;
using Twin.Core.Telemetry;

namespace Twin.Core.Incidents;

/// <summary>An alert with its place among the others. <see cref="AlertSeries"/> fills that in.</summary>
internal sealed class GroupedAlert
{
    public GroupedAlert(TurbineId turbine, Alert alert)
    {
        Turbine = turbine;
        Alert = alert;
        Kind = IncidentKind.Of(alert);
        Leader = this;
        First = this;
    }

    public TurbineId Turbine { get; }

    /// <summary>Its words and figures may be out of date. All that the grouping reads is not: see <see cref="StandsFor"/>.</summary>
    public Alert Alert { get; }

    public IncidentKind Kind { get; }

    /// <summary>The first to be raised of the alerts that began together with it, which may be itself.</summary>
    public GroupedAlert Leader { get; set; }

    /// <summary>Of a leader: whether the alerts that it leads have a common cause, and so are one incident.</summary>
    public bool LeadsIncident { get; set; }

    /// <summary>The first alert of its incident.</summary>
    public GroupedAlert First { get; set; }

    /// <summary>The id of its incident.</summary>
    public string Incident { get; set; } = "";

    /// <summary>The order of raising. Alerts that are raised at once are ordered by what they are, and never by their arrival.</summary>
    public static int Compare(GroupedAlert one, GroupedAlert other)
    {
        var byTime = (one.Alert.RaisedMs, one.Alert.OnsetMs).CompareTo((other.Alert.RaisedMs, other.Alert.OnsetMs));
        return byTime != 0 ? byTime : string.CompareOrdinal(one.Subject(), other.Subject());
    }

    /// <summary>Whether a newer form of the same alert is grouped in the same way.</summary>
    public bool StandsFor(Alert newer) => (Alert.OnsetMs, Alert.ClearedMs, Alert.Fault) == (newer.OnsetMs, newer.ClearedMs, newer.Fault);

    public bool IsSameFault(GroupedAlert other) =>
        Turbine == other.Turbine && Alert.Rule == other.Alert.Rule && Alert.Fault == other.Alert.Fault;

    /// <summary>
    /// The id of an incident that it begins. Where several turbines may raise the first alert at once, it names none of them, so
    /// that it is the same whichever is heard first.
    /// </summary>
    public string NewIncidentId() =>
        Alert.IdOf(
            Kind.Cause is { } cause
                ? FormattableString.Invariant($"incident\n{Turbine.Farm}\n{cause.Name}\n{Alert.Rule}\n{Alert.OnsetMs}")
                : $"incident\n{Alert.IdOn(Turbine)}"
        );

    private string Subject() => $"{Alert.Rule}\n{Turbine.Turbine}\n{Alert.Component}";
}
