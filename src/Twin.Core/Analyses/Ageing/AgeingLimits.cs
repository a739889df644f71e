using Twin.Core.Compare;

namespace Twin.Core.Analyses.Ageing;

/// <summary>The limits of the ageing rate, and of <c>degradation</c>.</summary>
internal static class AgeingLimits
{
    [Limit("h at partial load", Basis.Tuned)]
    public const double LeastHoursPerMonth = 36;

    /// <summary>Two years tell a trend from the season. This allows for the days by which the ends of a record may fall short.</summary>
    [Limit("days", Basis.Statistics)]
    public const int LeastDays = 720;

    /// <summary>Fewer leave too little beyond the terms of the fit.</summary>
    [Limit("months", Basis.Statistics)]
    public const int LeastMonths = 14;

    /// <summary>This small ridge keeps the seasons solvable for a record that always misses the same months.</summary>
    [Limit("months", Basis.Statistics)]
    public const double SeasonPenalty = 0.01;

    /// <summary>Wander is modelled as fading with this time constant.</summary>
    [Limit("years", Basis.Tuned)]
    public const double MemoryYears = 1.0 / 3;

    /// <summary>What the assumed wander weighs.</summary>
    [Limit("years of record", Basis.Tuned)]
    public const double AssumedWeight = 4;

    /// <summary>Wander that fades so fast gives this many independent looks at its size.</summary>
    [Limit("1/year", Basis.Tuned)]
    public const double FreedomPerYear = 2;

    /// <summary>A record weighs as many years as it spans, if it has this many months for each.</summary>
    [Limit("months", Basis.Tuned)]
    public const double MonthsPerFullYear = 6;

    /// <summary>The fitted line takes this much of that weight.</summary>
    [Limit("years of record", Basis.Tuned)]
    public const double YearsTakenByLine = 1.5;

    [Limit("years of record", Basis.Tuned)]
    public const double LeastRecordWeight = 0.5;

    /// <summary>Half of the 5 % lies above the interval.</summary>
    [Limit("probability", Basis.Statistics)]
    public const double UpperProbability = 0.975;

    /// <summary>Turbines share most of their wander. Against each other, this much of it is assumed to be left.</summary>
    [Limit("share of WanderPct", Basis.Tuned)]
    public const double FarmWanderShare = 0.4;

    /// <summary>Two peers whose months differ by more are not both believed, or one that ages would flatter the others.</summary>
    [Limit("log", Basis.Tuned)]
    public const double TooFarApart = 0.04;

    /// <summary>A test that is repeated every month will pass by chance in the end, so it must pass for a while.</summary>
    [Limit("months", Basis.Tuned)]
    public static readonly LatchLimits Months = new(RaiseAfter: 6, ClearAfter: 1);

    /// <summary>For the same reason it must pass with a wider interval.</summary>
    [Limit("share of the interval", Basis.Tuned)]
    public const double RaisingShare = 1.2;

    /// <summary>It clears only once the whole case has weakened, not when the interval first touches 0.</summary>
    [Limit("share of the interval and the least rate", Basis.Tuned)]
    public const double ClearingShare = 0.5;
}
