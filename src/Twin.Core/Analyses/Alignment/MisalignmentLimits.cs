using Twin.Core.Compare;

namespace Twin.Core.Analyses.Alignment;

/// <summary>The limits of the vane angle at which a turbine's power peaks.</summary>
internal static class MisalignmentLimits
{
    [Limit("weeks", Basis.Policy)]
    public const int WindowWeeks = 26;

    /// <summary>Fewer give the jackknife too little to leave out.</summary>
    [Limit("weeks", Basis.Statistics)]
    public const int LeastWeeks = 6;

    /// <summary>A top further out than the angles that were seen is an extrapolation of noise.</summary>
    [Limit("°", Basis.Tuned)]
    public const double LargestDeg = 30;

    /// <summary>Student's t for the fewest weeks is 2.6, and for the most 2.1.</summary>
    [Limit("SDs", Basis.Statistics)]
    public const double IntervalSds = 2.2;

    /// <summary>A median of many varies this much more than their mean.</summary>
    [Limit("times the variance", Basis.Statistics)]
    public const double MedianVariance = Math.PI / 2;

    /// <summary>The flow at the vane differs between sites by about this much, and no number of weeks averages that out.</summary>
    [Limit("°", Basis.Tuned)]
    public const double SiteSdDeg = 0.6;
}
