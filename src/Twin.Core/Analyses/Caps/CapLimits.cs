using Twin.Core.Compare;

namespace Twin.Core.Analyses.Caps;

/// <summary>The limits of <c>capped</c>.</summary>
internal static class CapLimits
{
    /// <summary>A day whose power goes this far above the cap shows that it has been lifted.</summary>
    [Limit("times the cap", Basis.Tuned)]
    public const double LiftedMultiple = 1.25;
}
