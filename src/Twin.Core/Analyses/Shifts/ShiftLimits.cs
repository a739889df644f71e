using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;
using Twin.Core.Numerics;

namespace Twin.Core.Analyses.Shifts;

/// <summary>The limits of <c>underperformance</c>, and of the drift of an anemometer.</summary>
internal static class ShiftLimits
{
    /// <summary>At partial load, power rises with nearly the cube of the wind.</summary>
    [Limit("% of power per % of wind", Basis.Physics)]
    public const double PowerPerWind = 2.8;

    /// <summary>A drift is raised this far beyond the deciding odds, and stands until it is as far within them.</summary>
    [Limit("ln odds", Basis.Tuned)]
    public const double DriftOddsMargin = 0.5;

    /// <summary>A witness that shows less than this has not seen the drop.</summary>
    [Limit("share of the drop", Basis.Policy)]
    public const double LeastWitnessShare = 0.25;

    /// <summary>The least drift that is worth telling, in its effect on the ratio. It is 1.5 % of wind.</summary>
    [Limit("log", Basis.Policy)]
    public const double LeastDrift = 0.015 * PowerPerWind;

    /// <summary>The sum is small, since a drift must also last for two weeks.</summary>
    [Limit("log", Basis.Tuned)]
    public static readonly DetectorLimits Drift = new(RaiseSum: 0.15, MostStep: 0.075) { MostStepBack = 0.125 };

    /// <summary>What a twin has learned from a wrong anemometer is taken out in such steps.</summary>
    [Limit("log", Basis.Policy)]
    public const double LevelStep = 0.0025;

    /// <summary>The stated sensitivity is a loss that is raised this often.</summary>
    [Limit("share of the trials", Basis.Policy)]
    public const double SeenShare = 0.8;

    /// <summary>It counts the two weeks that had at least this many days of running at partial load.</summary>
    [Limit("days", Basis.Policy)]
    public const int LeastTrialDays = 5;

    /// <summary>A larger loss is no longer taken for normal running.</summary>
    [Limit("log", Basis.Policy)]
    public const double LargestTriedLoss = 0.4;

    /// <summary>Two peers that differ by more than this are not both believed.</summary>
    [Limit("log", Basis.Tuned)]
    public const double RatiosTooFarApart = 0.08;

    /// <summary>
    /// A day on which the others barely ran is passed over, since its weather would drown the comparison. A week of them is not.
    /// </summary>
    [Limit("days", Basis.Tuned)]
    public const int AloneAfterDays = 7;

    /// <summary>Its least allowance is the setting <c>UnderperformancePct</c>.</summary>
    [Limit("log", Basis.Tuned)]
    public static readonly BaselineLimits RatioAgainstFarm = new(MemoryDays: 365, LevelDays: 60, OutputLimits.MostDistance)
    {
        AllowanceSds = 1,
    };

    /// <summary>For a turbine with no peers, by season.</summary>
    [Limit("log", Basis.Tuned)]
    public static readonly BaselineLimits OwnRatio = RatioAgainstFarm with
    {
        MemoryDays = 730,
        Features = Harmonics.YearlyTerms,
        AllowanceSds = 2.5,
    };

    /// <summary>With no peers the weather is not removed, so the allowance is this much wider, and a day says that much less.</summary>
    [Limit("times", Basis.Tuned)]
    public const double LoneMultiple = 2;

    /// <summary>With no peers and no thermometer, a season of ±7 % stays in the ratio until a year has shown it.</summary>
    [Limit("log", Basis.Tuned)]
    public const double UnknownSeasonAllowance = 0.10;

    [Limit("days", Basis.Tuned)]
    public const int SeasonKnownDays = 330;

    /// <summary>It is scaled to the sum that the turbine gets. A rise is judged likewise.</summary>
    [Limit("log", Basis.Tuned)]
    public static readonly DetectorLimits Drop = new(RaiseSum: 0.2, MostStep: 0.075) { MostStepBack = 0.125 };

    /// <summary>A rotor's own output wanders for weeks, however steady the two witnesses are from day to day.</summary>
    [Limit("log", Basis.Tuned)]
    public const double LeastRaiseSum = 0.23;

    /// <summary>The rate of false alarms depends on the sum over a day's variance, so noisy farms get a higher one.</summary>
    [Limit("1/log", Basis.Tuned)]
    public const double RaiseSumPerVariance = 220;

    /// <summary>A wind that stays in one direction for days moves a ratio that is not corrected for direction, as a drop does.</summary>
    [Limit("times the sum", Basis.Tuned)]
    public const double NoDirectionMultiple = 1.7;

    [Limit("log", Basis.Tuned)]
    public const double LoneRaiseSum = 0.9;

    /// <summary>Turbines wander against each other by 2 or 3 % for months. That adds up in the end, but is no drop to act on.</summary>
    [Limit("times the allowance", Basis.Policy)]
    public const double LeastSizeInAllowances = 1.5;

    /// <summary>A drop this far beyond even a wide allowance is large enough.</summary>
    [Limit("log", Basis.Policy)]
    public const double SureSizeBeyondAllowance = 0.025;

    [Limit("log", Basis.Tuned)]
    public static readonly DetectorLimits Recovery = Drop with { RaiseSum = 0.15 };

    /// <summary>A shift is over once it has shrunk to this.</summary>
    [Limit("share of its size", Basis.Tuned)]
    public const double RecoveredShare = 0.4;

    /// <summary>What a sound day counts in winds that have not shown the drop.</summary>
    [Limit("share of a day's weight", Basis.Tuned)]
    public const double LeastSectorWeight = 0.15;

    /// <summary>With a mean of this many peers, most days had only one.</summary>
    [Limit("turbines", Basis.Statistics)]
    public const double MostPeersOfAPair = 1.5;

    /// <summary>Of a pair, the one with the greater part of the difference has changed.</summary>
    [Limit("share of the drop", Basis.Statistics)]
    public const double LeastOwnShare = 0.5;

    /// <summary>A drift grows, so its size is that of its latest days.</summary>
    [Limit("days", Basis.Policy)]
    public const int DriftSizeDays = 30;

    /// <summary>A drop may stay open for years, and its cause is that of its latest days.</summary>
    [Limit("days", Basis.Policy)]
    public const int MostDiagnosedDays = 120;

    /// <summary>After this long, a drop no longer becomes a drift, nor a drift a drop.</summary>
    [Limit("days", Basis.Policy)]
    public const int RetractionDays = 180;

    /// <summary>By then a turbine's usual offset from the farm has followed a change.</summary>
    [Limit("days", Basis.Tuned)]
    public const int ChangeDays = 90;
}
