using Twin.Core.Alerts;
using Twin.Core.Telemetry;

namespace Twin.Core.Incidents;

/// <summary>
/// Says which of a farm's alerts are one thing to a person. The answer depends only on the alerts that it holds, and not on the
/// steps in which it got them.
/// </summary>
internal sealed class FarmIncidents
{
    private readonly Dictionary<TurbineId, Dictionary<AlertKey, GroupedAlert>> byTurbine = [];
    private readonly Dictionary<(CommonCause? Cause, TurbineId? Turbine), AlertSeries> series = [];
    private readonly HashSet<AlertSeries> changed = [];
    private readonly HashSet<GroupedAlert> moved = [];

    /// <summary>Replaces all of a turbine's alerts. <see cref="Regroup"/> must follow.</summary>
    public void Replace(TurbineId turbine, IReadOnlyList<Alert> alerts) => Replace(turbine, AlertsOf(turbine).Keys, alerts);

    /// <summary>Replaces some of a turbine's alerts, at no cost for the others. <see cref="Regroup"/> must follow.</summary>
    public void Replace(TurbineId turbine, IReadOnlyList<Alert> before, IReadOnlyList<Alert> alerts) =>
        Replace(turbine, before.Select(AlertKey.Of), alerts);

    public void Regroup()
    {
        foreach (var one in changed)
        {
            moved.UnionWith(one.Regroup());
        }

        changed.Clear();
    }

    /// <summary>The id of the alert's incident. One that it does not hold stands alone.</summary>
    public string Of(TurbineId turbine, Alert alert) =>
        byTurbine.GetValueOrDefault(turbine)?.GetValueOrDefault(AlertKey.Of(alert))?.Incident
        ?? new GroupedAlert(turbine, alert).NewIncidentId();

    /// <summary>The alerts that are new or have got another incident since the last call.</summary>
    public List<GroupedAlert> TakeMoved()
    {
        List<GroupedAlert> taken = [.. moved];
        moved.Clear();
        return taken;
    }

    private void Replace(TurbineId turbine, IEnumerable<AlertKey> before, IReadOnlyList<Alert> alerts)
    {
        var held = AlertsOf(turbine);
        foreach (var key in before.Except(alerts.Select(AlertKey.Of)).ToList())
        {
            Remove(held, key);
        }

        foreach (var alert in alerts.DistinctBy(AlertKey.Of))
        {
            var key = AlertKey.Of(alert);
            if (held.GetValueOrDefault(key)?.StandsFor(alert) != true)
            {
                Remove(held, key);
                held[key] = new GroupedAlert(turbine, alert);
                Changing(held[key]).Add(held[key]);
            }
        }
    }

    private void Remove(Dictionary<AlertKey, GroupedAlert> held, AlertKey key)
    {
        if (held.Remove(key, out var gone))
        {
            Changing(gone).Remove(gone);
            moved.Remove(gone);
        }
    }

    private Dictionary<AlertKey, GroupedAlert> AlertsOf(TurbineId turbine)
    {
        if (!byTurbine.TryGetValue(turbine, out var held))
        {
            held = [];
            byTurbine[turbine] = held;
        }

        return held;
    }

    // The series that the alert belongs to, which is noted as changed.
    private AlertSeries Changing(GroupedAlert alert)
    {
        var key = (alert.Kind.Cause, alert.Kind.Cause is null ? alert.Turbine : (TurbineId?)null);
        if (!series.TryGetValue(key, out var found))
        {
            found = new AlertSeries();
            series[key] = found;
        }

        changed.Add(found);
        return found;
    }

    /// <summary>What an alert's id is made of, within one turbine.</summary>
    private readonly record struct AlertKey(string Rule, string? Component, long RaisedMs)
    {
        public static AlertKey Of(Alert alert) => new(alert.Rule, alert.Component, alert.RaisedMs);
    }
}
