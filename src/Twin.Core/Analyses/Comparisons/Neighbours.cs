using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Comparisons;

/// <summary>
/// Which turbines of a farm another may be measured against, and on which days. The analysis of shifts fills it in as it
/// compares the farm, and those after it read it.
/// </summary>
internal sealed class Neighbours
{
    private Dictionary<TurbineTwin, List<TurbineTwin>> closest = [];
    private Dictionary<TurbineTwin, IReadOnlyList<Alert>> shifts = [];

    /// <summary>Finds each turbine's neighbours. All pass for sound until their shifts are set.</summary>
    public void Search(IReadOnlyList<TurbineTwin> farm)
    {
        // A name that has only events so far is in the service's farm, and not in a file's.
        var running = farm.Where(twin => twin.Days.Count > 0).ToList();
        closest = running
            .Zip(NeighbourSearch.Of(running))
            .ToDictionary(one => one.First, one => one.Second.Select(i => running[i]).ToList());
        shifts = [];
    }

    /// <param name="found">Its drops and the drifts of its anemometer.</param>
    public void SetShifts(TurbineTwin twin, IReadOnlyList<Alert> found) => shifts[twin] = found;

    /// <summary>See <see cref="NeighbourSearch"/>.</summary>
    public List<TurbineTwin> Of(TurbineTwin twin) => closest.GetValueOrDefault(twin, []);

    public IReadOnlyList<Alert> ShiftsOf(TurbineTwin twin) => shifts.GetValueOrDefault(twin, []);

    /// <summary>Whether the turbine was under a drop or a drift on that day.</summary>
    public bool HasShiftOn(TurbineTwin twin, int day) => ShiftsOf(twin).Any(shift => shift.Covers(EventTime.StartOfDay(day)));

    /// <summary>The finished days of the range that have a ratio from an anemometer that was not drifting.</summary>
    public IEnumerable<DaySummary> SoundlyMeasuredDays(TurbineTwin twin, DayRange range) =>
        BeforeAndAfter.UsableDays(twin, range).Where(day => !IsDrifting(twin, day.Day));

    public bool IsDrifting(TurbineTwin twin, int day) =>
        ShiftsOf(twin).Any(shift => shift.Cause == AlertCause.Anemometer && shift.Covers(EventTime.StartOfDay(day)));
}
