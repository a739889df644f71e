using System.Runtime.CompilerServices;
using Twin.Core.Days;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Core.Windows;
using Twin.Service.Live;
using Twin.Service.Storage;

namespace Twin.Service.Influx;

/// <summary>The writers of one turbine's points.</summary>
internal sealed record TurbineWriters(IntervalPoints Intervals, DailyPoints Days, ComponentPoints Components)
{
    /// <summary>The <see cref="TurbineTwin.PastVersion"/> of which the newest days have been written ahead.</summary>
    public int? PreviewedVersion { get; set; }

    /// <summary>Whether InfluxDB has been told to drop the windows that the settings no longer have.</summary>
    public bool OldWindowsDropped { get; set; }
}

/// <summary>
/// Makes each turbine's writers, and keeps them for as long as its twin lasts. Call its methods with the fleet's gate held.
/// </summary>
internal sealed class PointWriters(Fleet fleet, Store store)
{
    private readonly ConditionalWeakTable<TurbineTwin, TurbineWriters> writers = [];
    private readonly Dictionary<int, SeriesKind> kinds = [];
    private readonly Dictionary<(string Measurement, string Component), SeriesKind> componentKinds = [];
    private readonly DayOfPoints points = new();

    /// <summary>The position of any new field is written to the store.</summary>
    public TurbineWriters Of(LiveTurbine turbine)
    {
        var found = writers.GetOrAdd(turbine.Twin, _ => Create(turbine));
        found.Components.Prepare();
        return found;
    }

    /// <summary>Lets go of what they remember having written.</summary>
    public void Forget(LiveTurbine turbine) => writers.Remove(turbine.Twin);

    private TurbineWriters Create(LiveTurbine turbine)
    {
        SeriesWriter WriterOf(int code, string measurement, Func<IReadOnlyList<string>> fields, params IReadOnlyList<string> texts)
        {
            var kind = kinds.GetValueOrDefault(code) ?? new SeriesKind(store, code, measurement, fields(), texts);
            kinds[code] = kind;
            return new SeriesWriter(store, turbine, kind);
        }

        PurgeIfZoneChanged(turbine);
        var findings = fleet.FarmOf(turbine).FindingsOf(turbine.Twin);
        var intervals = WriterOf(SeriesKind.IntervalCode, IntervalPoints.Measurement, () => IntervalPoints.Fields, "state");
        var daily = WriterOf(
            SeriesKind.DailyCode,
            DailyPoints.Measurement,
            () => [.. DailyPoints.CoverageFields, .. DailyStopFigures.Names, .. DailyFigures.NamesFor(findings)],
            "currency"
        );
        var stops = WriterOf(SeriesKind.StopCode, DailyPoints.StopMeasurement, () => DailyPoints.StopFields, DailyPoints.StopTexts);
        var windows = turbine.Twin.Settings.WindowDays.Select(days =>
            WriterOf(-days, DailyPoints.WindowMeasurement, () => [.. WindowReport.Metrics.Keys])
        );
        var components = new ComponentPoints(store, turbine, componentKinds);
        return new TurbineWriters(
            new IntervalPoints(turbine, intervals, components, points),
            new DailyPoints(store, turbine, fleet.FarmOf(turbine).Gaps, daily, stops, [.. windows], components, points),
            components
        );
    }

    // Daily points stand at the site's midnights, so those of another zone would not be overwritten, and every day would count twice.
    private void PurgeIfZoneChanged(LiveTurbine turbine)
    {
        var key = FormattableString.Invariant($"influx_zone_{turbine.Row}");
        var zone = turbine.Twin.Calendar.Name;
        if (zone.Equals(store.Meta(key) ?? SiteCalendar.Utc.Name))
        {
            return;
        }

        store.Write(() =>
        {
            if (store.SentFields.DaysFrom(turbine.Row, SeriesKind.DailyCode, 0).Count > 0)
            {
                store.Purges.Add(turbine.Id.Farm, turbine.Id.Turbine);
            }

            store.SetMeta(key, zone);
        });
    }
}
