using Twin.Core.Alerts;
using Twin.Core.Degradation;
using Twin.Core.Telemetry;

namespace Twin.Core.Engine;

/// <summary>What a turbine's finished days say, beside those of the rest of its farm.</summary>
/// <param name="AgainstFarmPct">Per day, the energy ratio against the other turbines, less its usual value.</param>
/// <param name="ChangedFromDay">The first day whose figures differ from those of the findings before, if any does.</param>
internal sealed record TurbineFindings(IReadOnlyList<Alert> Alerts, AgeingHistory Ageing, IReadOnlyDictionary<int, double> AgainstFarmPct, int? ChangedFromDay);

/// <summary>A farm's turbines. Their finished days are judged together, and again only when one of those days changes.</summary>
internal sealed class FarmTwin(string name)
{
    private readonly SortedList<string, TurbineTwin> turbines = new(StringComparer.Ordinal);
    private readonly Dictionary<TurbineTwin, TurbineFindings> findings = [];
    private readonly Dictionary<TurbineTwin, (int Version, List<Alert> Alerts)> own = [];
    private int latestDay;

    // The engine's matrices are small, and spreading each product over threads costs more than it saves.
    static FarmTwin() => MathNet.Numerics.Control.UseSingleThread();

    public string Name => name;

    public IList<TurbineTwin> Turbines => turbines.Values;

    /// <summary>Whether a finished day has changed since the last <see cref="Judge"/>.</summary>
    public bool Stale { get; private set; }

    public void Add(TurbineTwin twin)
    {
        turbines.Add(twin.Id.Turbine, twin);
        findings[twin] = new TurbineFindings([], new AgeingHistory(), new Dictionary<int, double>(), null);
        if (twin.Days.Count > 0)
        {
            Changed(twin, twin.Days[0].Day, pastChanged: true);
        }
    }

    /// <summary>Updates one of the farm's turbines, as <see cref="TurbineTwin.Update"/> does.</summary>
    public List<int> Update(TurbineTwin twin, IReadOnlyDictionary<int, long> changes)
    {
        var version = twin.PastVersion;
        var redone = twin.Update(changes);
        if (redone.Count > 0)
        {
            Changed(twin, redone[0], twin.PastVersion != version);
        }

        return redone;
    }

    /// <summary>As of the last <see cref="Judge"/>.</summary>
    public TurbineFindings FindingsOf(TurbineTwin twin) => findings[twin];

    /// <summary>All of a turbine's alerts, in the order in which they were raised.</summary>
    public List<Alert> AlertsOf(TurbineTwin twin) =>
    [
        .. TroubleAlerts.Of(twin.Days).Concat(findings[twin].Alerts)
            .Where(alert => !twin.Settings.Alerts.Disabled.Contains(alert.Rule))
            .OrderBy(alert => alert.RaisedMs).ThenBy(alert => alert.Rule, StringComparer.Ordinal),
    ];

    public void Judge()
    {
        if (!Stale)
        {
            return;
        }

        Stale = false;
        var watches = Turbines.Select(twin => new ShiftWatch(twin)).ToList();
        FarmComparison.Run([.. Turbines], watches);

        // From here on each turbine stands alone, with years of monthly fits to make.
        var judged = new TurbineFindings[watches.Count];
        Parallel.For(0, judged.Length, index => judged[index] = Conclude(Turbines[index], watches[index]));
        foreach (var (twin, found) in Turbines.Zip(judged))
        {
            findings[twin] = found with { Alerts = [.. found.Alerts, .. OwnAlerts(twin)] };
        }
    }

    private TurbineFindings Conclude(TurbineTwin twin, ShiftWatch watch)
    {
        watch.Finish();
        var drifts = watch.Alerts.Where(alert => alert.Rule == AlertRules.SensorFault).ToList();
        var ageing = findings[twin].Ageing;
        var (before, rateBefore) = (findings[twin].AgainstFarmPct, ageing.Current);
        var ageingFromDay = ageing.Update(twin, day => drifts.Exists(drift => EventTime.StartOfDay(day) >= drift.OnsetMs && !(EventTime.StartOfDay(day) >= drift.ClearedMs)));
        var changedFromDay = before.Keys.Concat(watch.AgainstFarmPct.Keys)
            .Where(day => !before.GetValueOrDefault(day, double.NaN).Equals(watch.AgainstFarmPct.GetValueOrDefault(day, double.NaN)))
            .Select(day => (int?)day).Append(ageingFromDay).Append(ageing.Current == rateBefore ? null : twin.Days[^1].Day).Min();
        return new TurbineFindings([.. watch.Alerts, .. ageing.Alerts], ageing, watch.AgainstFarmPct, changedFromDay);
    }

    // A turbine's last day counts for the others as soon as one of them has finished that day.
    private void Changed(TurbineTwin twin, int fromDay, bool pastChanged)
    {
        latestDay = Math.Max(latestDay, twin.Days.Count > 0 ? twin.Days[^1].Day : 0);
        Stale |= pastChanged || fromDay < latestDay;
    }

    // The daily rules that need no other turbine.
    private List<Alert> OwnAlerts(TurbineTwin twin)
    {
        if (!own.TryGetValue(twin, out var known) || known.Version != twin.PastVersion)
        {
            own[twin] = known = (twin.PastVersion, [
                .. HuntingFromMeans.Of(twin.Days),
                .. twin.Settings.Alerts.Rules.SelectMany(rule => ThresholdAlerts.Of(twin, rule.Key, rule.Value))]);
        }

        return known.Alerts;
    }
}
