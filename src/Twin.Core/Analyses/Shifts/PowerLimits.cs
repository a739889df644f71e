using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;

namespace Twin.Core.Analyses.Shifts;

/// <summary>The limits of a turbine's power against its neighbours'.</summary>
internal static class PowerLimits
{
    /// <summary>Even a full wake leaves over a third of the power.</summary>
    [Limit("log", Basis.Physics)]
    public const float DeepestWake = 1;

    /// <summary>An hour further than this from the usual ratio of two turbines held a start or a stop.</summary>
    [Limit("log", Basis.Policy)]
    public const double MostHourShortfall = 0.5;

    /// <summary>No power meter is finer.</summary>
    [Limit("log", Basis.Physics)]
    public const double LeastHourSd = 0.001;

    /// <summary>With this many, a sector's own ratio and scatter count as much as those of all sectors.</summary>
    [Limit("h", Basis.Policy)]
    public const double SectorHours = 5;

    /// <summary>A new sector has its own scatter, and as much again for its unknown ratio.</summary>
    [Limit("times the variance of all sectors", Basis.Statistics)]
    public const double UnseenSectorVariances = 2;

    /// <summary>A day in a wake is not wild, so it counts at twice the distance.</summary>
    [Limit("log", Basis.Tuned)]
    public static readonly BaselineLimits PowerAgainstNeighbours = ShiftLimits.RatioAgainstFarm with
    {
        MostDistance = 2 * OutputLimits.MostDistance,
    };
}
