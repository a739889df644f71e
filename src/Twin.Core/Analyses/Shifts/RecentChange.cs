using Twin.Core.Analyses.Comparisons;
using Twin.Core.Days;
using Twin.Core.Numerics;

namespace Twin.Core.Analyses.Shifts;

/// <summary>How a turbine has run against the others since the last change that an operator entered, while that is recent.</summary>
internal sealed class RecentChange(TurbineTwin twin)
{
    private readonly List<int> changeDays = [.. BeforeAndAfter.ChangeDaysOf(twin).Order()];
    private int changeDay;
    private WeightedMean drop;

    /// <summary>The mean drop since then. NaN with no recent change.</summary>
    public double Drop => drop.Value;

    public void Add(ObservedDay today)
    {
        var latest = changeDays.FindLast(day => day <= today.Day && today.Day < day + ShiftLimits.ChangeDays);
        if (latest != changeDay)
        {
            changeDay = latest;
            drop = default;
        }

        if (changeDay > 0 && today.Peers > 0)
        {
            drop.Add(today.Drop, today.Weight);
        }
    }
}
