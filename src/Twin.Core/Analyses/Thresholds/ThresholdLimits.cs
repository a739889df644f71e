using Twin.Core.Compare;

namespace Twin.Core.Analyses.Thresholds;

/// <summary>The least that a window must hold before an operator's own rule is asked of it.</summary>
internal static class ThresholdLimits
{
    [Limit("share of the time", Basis.Policy)]
    public const double LeastCoverage = 0.5;

    /// <summary>The mean power that the twin expects.</summary>
    [Limit("share of rated power", Basis.Policy)]
    public const double LeastExpectedShareOfRated = 0.05;
}
