using Twin.Core.Compare;

namespace Twin.Core.Analyses.Causes;

/// <summary>The limits by which a drop, or a jump in direction, is given a cause.</summary>
internal static class CauseLimits
{
    /// <summary>Either side of a comparison needs this many for its median to ignore a wild one.</summary>
    [Limit("days", Basis.Statistics)]
    public const int LeastDays = 3;

    /// <summary>A step in a signal counts if it is this large, and large enough to cost energy.</summary>
    [Limit("SDs of single days before", Basis.Tuned)]
    public const double LeastStepSds = 3;

    [Limit("°", Basis.Tuned)]
    public const double LeastPitchDeg = 0.5;

    [Limit("share of the speed", Basis.Tuned)]
    public const double LeastRpmShare = 0.02;

    [Limit("°", Basis.Tuned)]
    public const double LeastVaneDeg = 5;

    /// <summary>The onset of a small drop is uncertain by weeks, so a jump in direction this near may be its cause.</summary>
    [Limit("days", Basis.Tuned)]
    public const int JumpWithinDays = 30;

    /// <summary>A jump explains a drop if cos² of the jump is about its size.</summary>
    [Limit("share of the drop", Basis.Tuned)]
    public const double LeastExplainedShare = 0.35;

    [Limit("share of the drop", Basis.Tuned)]
    public const double MostExplainedShare = 2.5;

    /// <summary>Losses in light and strong wind that differ by less are called the same.</summary>
    [Limit("percentage points", Basis.Policy)]
    public const double EvenWithinPoints = 2;

    /// <summary>A loss that fills more of the day is not one by the clock.</summary>
    [Limit("cells of two hours", Basis.Tuned)]
    public const int MostNightCells = 7;

    /// <summary>A wind that comes round at the same hour for a few days makes a loss in its sector look like one by the clock.</summary>
    [Limit("days", Basis.Tuned)]
    public const int LeastNights = 6;

    [Limit("sectors", Basis.Tuned)]
    public const int MostSectors = 6;

    /// <summary>The part of a day's scatter that no amount of running averages out.</summary>
    [Limit("log", Basis.Tuned)]
    public const double DaySd = 0.02;

    /// <summary>The scatter of one hour at rated power.</summary>
    [Limit("log", Basis.Tuned)]
    public const double HourSd = 0.03;

    /// <summary>Wakes and the stability of the air change with the season, and no number of days averages that out.</summary>
    [Limit("log", Basis.Tuned)]
    public const double LastingSd = 0.01;

    /// <summary>Cells that had little running before are measured against the usual of all, which weighs as much as this.</summary>
    [Limit("h at rated power", Basis.Tuned)]
    public const double UsualWeight = 5;

    /// <summary>A day with less running in the cells says nothing of them.</summary>
    [Limit("h at rated power", Basis.Tuned)]
    public const double LeastWeight = 0.2;

    /// <summary>The loss must show on this many of the days with running in the cells.</summary>
    [Limit("share of the days", Basis.Tuned)]
    public const double LeastLossyShare = 0.5;

    /// <summary>Many runs of cells are tried, so the best must stand out far.</summary>
    [Limit("SDs", Basis.Tuned)]
    public const double LeastConcentrationSds = 3.5;

    [Limit("share of the loss inside", Basis.Tuned)]
    public const double MostOutsideShare = 0.33;

    /// <summary>So many on either side of a jump are looked at.</summary>
    [Limit("days", Basis.Policy)]
    public const int MostJumpDays = 60;

    /// <summary>A vane that moves, and is set right again.</summary>
    [Limit("jumps", Basis.Physics)]
    public const int JumpsOfOneFault = 2;
}
