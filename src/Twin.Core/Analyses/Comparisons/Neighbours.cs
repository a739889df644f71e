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
    private IReadOnlyList<TurbineTwin> farm = [];
    private Dictionary<TurbineTwin, (int Index, IReadOnlyList<Alert> Shifts)> members = [];

    /// <param name="shifts">For each turbine, its drops and the drifts of its anemometer.</param>
    public void Set(IReadOnlyList<TurbineTwin> turbines, IReadOnlyList<IReadOnlyList<Alert>> shifts)
    {
        farm = turbines;
        members = turbines.Index().ToDictionary(member => member.Item, member => (member.Index, shifts[member.Index]));
    }

    /// <summary>The nearest in the order of their names, which is mostly that of their places.</summary>
    public List<TurbineTwin> Of(TurbineTwin twin)
    {
        var first = Math.Clamp(
            members[twin].Index - (OutputLimits.MostNeighbours / 2),
            0,
            Math.Max(0, farm.Count - OutputLimits.MostNeighbours - 1)
        );
        return [.. farm.Skip(first).Take(OutputLimits.MostNeighbours + 1).Where(other => other != twin)];
    }

    public IReadOnlyList<Alert> ShiftsOf(TurbineTwin twin) => members[twin].Shifts;

    /// <summary>The drop or the drift that the turbine was under on that day, or null.</summary>
    public Alert? ShiftOn(TurbineTwin twin, int day)
    {
        foreach (var shift in members[twin].Shifts)
        {
            if (shift.Covers(EventTime.StartOfDay(day)))
            {
                return shift;
            }
        }

        return null;
    }

    /// <summary>The finished days of the range that have a ratio from an anemometer that was not drifting.</summary>
    public IEnumerable<DaySummary> SoundlyMeasuredDays(TurbineTwin twin, DayRange range) =>
        BeforeAndAfter.UsableDays(twin, range).Where(day => !IsDrifting(twin, day.Day));

    public bool IsDrifting(TurbineTwin twin, int day) => ShiftOn(twin, day)?.Rule == Troubles.TroubleAnalysis.SensorFault;
}
