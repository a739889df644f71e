using Twin.Core.Analyses.Temperatures;
using Twin.Core.Farm;
using Twin.Core.Performance;
using Twin.Core.Telemetry;
using Twin.Core.Thermal;
using Twin.Service.Live;
using Twin.Service.Storage;

namespace Twin.Service.Influx;

/// <summary>
/// Writes one turbine's component temperatures. Each is a series with the tag <c>component</c>, so a panel needs to know no name.
/// </summary>
/// <param name="kinds">Shared by all turbines.</param>
internal sealed class ComponentPoints(
    Store store,
    LiveTurbine turbine,
    Dictionary<(string Measurement, string Component), SeriesKind> kinds
)
{
    public const string IntervalMeasurement = "component_10min";
    public const string DailyMeasurement = "component_daily";

    // The store numbers the components' names as it does a measurement's fields, under this name.
    private const string NamesKey = "component";

    private readonly Dictionary<string, (SeriesWriter Intervals, SeriesWriter Daily)> writers = [];

    /// <summary>Makes a writer for each channel that is new, which writes to the store.</summary>
    public void Prepare()
    {
        if (turbine.Twin.Channels.Names.Count == 0)
        {
            return;
        }

        foreach (var name in turbine.Twin.Channels.Names.Where(name => !writers.ContainsKey(name)))
        {
            writers[name] = (
                new SeriesWriter(store, turbine, KindOf(IntervalMeasurement, name)),
                new SeriesWriter(store, turbine, KindOf(DailyMeasurement, name))
            );
        }
    }

    /// <param name="rows">The day's. Where there are none, the day is gone, and its points go too.</param>
    public void WriteIntervals(int day, int? previousDay, ReadOnlySpan<AssessedInterval> rows, DayOfPoints points, InfluxBatch batch)
    {
        if (writers.Count == 0)
        {
            return;
        }

        Span<bool> heard = stackalloc bool[EventTime.SlotsPerDay];
        Span<double> slots = stackalloc double[EventTime.SlotsPerDay];
        HeatAssessor.MarkHeard(rows, heard);
        foreach (var (name, (intervals, _)) in writers)
        {
            points.Clear(intervals.Kind);
            var hasAny = !rows.IsEmpty && turbine.Twin.Channels.RollUp(name, day, heard, slots);
            for (var slot = 0; hasAny && slot < slots.Length; slot++)
            {
                points.Present[slot] = true;
                points[slot][0] = slots[slot];
            }

            intervals.Write(day, previousDay, points, batch);
        }
    }

    public void WriteDay(int day, int? previousDay, TurbineFindings findings, DayOfPoints points, InfluxBatch batch)
    {
        var tracks = writers.Count > 0 ? findings.Components : [];
        foreach (var (name, (_, daily)) in writers)
        {
            points.Clear(daily.Kind);
            if (tracks.FirstOrDefault(one => one.Name == name) is { } track)
            {
                points.Present[0] = true;
                track.Fill(day, points[0]);
            }

            daily.Write(day, previousDay, points, batch);
        }
    }

    private SeriesKind KindOf(string measurement, string component)
    {
        if (kinds.TryGetValue((measurement, component), out var known))
        {
            return known;
        }

        var isDaily = measurement == DailyMeasurement;
        var code = SeriesKind.FirstComponentCode + (2 * store.SentFields.PositionsOf(NamesKey, [component])[0]) + (isDaily ? 1 : 0);
        return kinds[(measurement, component)] = new SeriesKind(
            store,
            code,
            measurement,
            isDaily ? ComponentTrack.Fields : [Signal.TemperatureC.Name()],
            []
        )
        {
            Component = component,
        };
    }
}
