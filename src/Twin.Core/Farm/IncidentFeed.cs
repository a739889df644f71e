using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Incidents;

namespace Twin.Core.Farm;

/// <summary>Keeps a farm's incidents in step with its turbines' alerts. After a sample in order, it reads only the recent ones.</summary>
/// <param name="silenceOf">The alert that the clock has raised for a turbine which has stopped sending, if any.</param>
internal sealed class IncidentFeed(Func<TurbineTwin, Alert?>? silenceOf)
{
    private readonly FarmIncidents incidents = new();
    private readonly HashSet<TurbineTwin> changed = [];
    private readonly Dictionary<TurbineTwin, Fed> fed = [];

    public void Note(TurbineTwin twin) => changed.Add(twin);

    public void Remove(TurbineTwin twin)
    {
        changed.Remove(twin);
        fed.Remove(twin);
        incidents.Replace(twin.Id, []);
        incidents.Regroup();
    }

    /// <summary>Changes nothing unless a turbine has been noted, and may then be called from several threads.</summary>
    public FarmIncidents Current(IReadOnlyDictionary<TurbineTwin, TurbineFindings> findings)
    {
        if (changed.Count > 0)
        {
            foreach (var twin in changed)
            {
                Feed(twin, findings[twin]);
            }

            changed.Clear();
            incidents.Regroup();
        }

        return incidents;
    }

    private void Feed(TurbineTwin twin, TurbineFindings findings)
    {
        var recent = findings.RecentAlerts();
        if (silenceOf?.Invoke(twin) is { } silence)
        {
            incidents.Replace(twin.Id, [silence, .. findings.Alerts()]);
            fed.Remove(twin);
            return;
        }

        if (fed.TryGetValue(twin, out var last) && last.SettledMark == findings.SettledMark)
        {
            incidents.Replace(twin.Id, last.Recent, recent);
        }
        else
        {
            incidents.Replace(twin.Id, findings.Alerts());
        }

        fed[twin] = new Fed(findings.SettledMark, recent);
    }

    private sealed record Fed(object SettledMark, List<Alert> Recent);
}
