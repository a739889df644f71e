using Twin.Core.Compare;

namespace Twin.Core.Analyses.Laggards;

/// <summary>The limits of <c>underperformance</c> on a turbine that was far below its farm from the first day.</summary>
internal static class LaggardLimits
{
    /// <summary>A month of running has had several weathers.</summary>
    [Limit("days", Basis.Policy)]
    public const int FirstDays = 30;

    /// <summary>Against one other, nothing says which of the two is the odd one.</summary>
    [Limit("turbines", Basis.Statistics)]
    public const int LeastNeighbours = 2;

    /// <summary>Ratings that differ by more belong to another type of turbine.</summary>
    [Limit("log", Basis.Policy)]
    public const double LikeRating = 0.15;

    /// <summary>Each witness must show this much.</summary>
    [Limit("times UnderperformancePct", Basis.Policy)]
    public const double LeastShortfall = 2;

    /// <summary>One sound turbine in 740 lies this far below.</summary>
    [Limit("SDs between turbines", Basis.Statistics)]
    public const double LeastSds = 3;

    /// <summary>A few turbines cannot measure their spread. Anemometers differ by at least 1 %, which is this much in power.</summary>
    [Limit("log", Basis.Physics)]
    public const double LeastSdByWind = 0.028;

    /// <summary>And wakes give one place this much more than another.</summary>
    [Limit("log", Basis.Physics)]
    public const double LeastSdByPower = 0.05;
}
