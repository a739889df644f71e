using Twin.Core.Compare;

namespace Twin.Core.Analyses.Changes;

/// <summary>The limits of the measured effect of a repair or an upgrade.</summary>
internal static class ChangeLimits
{
    /// <summary>The fewest that either side needs.</summary>
    [Limit("days with running", Basis.Policy)]
    public const int LeastDays = 7;

    /// <summary>The most that either side uses.</summary>
    [Limit("days with running", Basis.Policy)]
    public const int MostDays = 120;

    /// <summary>The onset of a drop is uncertain by days, so one that begins this near to a change belongs to it.</summary>
    [Limit("days", Basis.Tuned)]
    public const int NearDays = 14;
}
