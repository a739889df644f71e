using Twin.Core.Analyses.Troubles;
using Twin.Core.Days;
using Twin.Core.Incidents;
using Twin.Core.Performance;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Core.Troubles;

namespace Twin.Service.Ledger;

/// <summary>
/// Finds how far a stop or a silence reaches when its first alert is raised. The other turbines' alerts may be minutes away, so this
/// looks at their data, and the one notification does not have to wait. It has no say in what is one incident.
/// </summary>
internal static class Outage
{
    private static long WithinMs => IncidentKind.Outage.WithinMs;

    public static bool Is(AlertReport alert) => alert.Rule is TroubleAnalysis.NoData or TroubleAnalysis.StoppedInWind;

    /// <summary>The other turbines that went down at the same time. If there is one and no turbine runs on, all of them.</summary>
    public static List<string> DownWith(IList<TurbineTwin> farm, TurbineId turbine, AlertReport alert)
    {
        if (!Is(alert))
        {
            return [];
        }

        var onsetMs = EventTime.FromUtc(alert.Onset);
        var others = farm.Where(twin => twin.Days.Count > 0 && twin.Id != turbine)
            .Select(twin => (Name: twin.Id.Turbine, SinceMs: DownSinceMs(twin, alert)))
            .ToList();
        var together = others.FindAll(other => other.SinceMs is { } sinceMs && Math.Abs(sinceMs - onsetMs) <= WithinMs);
        var isWholeFarm = together.Count > 0 && others.TrueForAll(other => other.SinceMs is not null);
        return (isWholeFarm ? others : together).ConvertAll(other => other.Name);
    }

    // Null for a turbine that is not down, and 0 for one that is down for another reason or since an unknown time.
    private static long? DownSinceMs(TurbineTwin twin, AlertReport alert)
    {
        // It may be over already, where the data comes late.
        var onsetMs = EventTime.FromUtc(alert.Onset);
        var trouble = alert.Rule == TroubleAnalysis.NoData ? Trouble.Silence : Trouble.Stopped;
        var events = twin.Days.Skip(twin.IndexAtOrAfter(EventTime.Day(onsetMs - WithinMs))).SelectMany(day => day.Events);
        if (events.Any(happened => happened.Trouble == trouble && Math.Abs(happened.OnsetMs - onsetMs) <= WithinMs))
        {
            return onsetMs;
        }

        // A turbine that is merely between two samples must not seem to have fallen silent too.
        var last = twin.Days[^1];
        var silent = last.Carry.Watch.LastDataEndMs <= onsetMs + Math.Min(WithinMs, (EventTime.FromUtc(alert.Raised) - onsetMs) / 2);
        if (trouble == Trouble.Silence)
        {
            return silent ? last.Carry.Watch.LastDataEndMs : null;
        }

        var standing = last.Latest.State is TurbineState.Stopped or TurbineState.Calm || double.IsNaN(last.Latest.PowerKw);
        return silent || standing ? last.Carry.Watch.StoppedSinceMs : null;
    }
}
