using Twin.Core.Compare;

namespace Twin.Core.Analyses.Temperatures;

/// <summary>The limits of <c>overheating</c>, and of a failed thermometer.</summary>
internal static class HeatLimits
{
    /// <summary>A running component is never this steady for a day, though the last digit of a dead sensor may flicker.</summary>
    [Limit("K", Basis.Physics)]
    public const double StuckWithinK = 0.35;

    /// <summary>So many hours of readings show a stuck sensor.</summary>
    [Limit("h", Basis.Tuned)]
    public const double StuckHours = 6;

    /// <summary>A component this far from what is usual would have failed, or tripped the turbine, so it is the sensor.</summary>
    [Limit("K", Basis.Physics)]
    public const double AbsurdK = 45;

    [Limit("days", Basis.Policy)]
    public static readonly LatchLimits SensorFailure = new(RaiseAfter: 3, ClearAfter: 3);

    /// <summary>Until the days say otherwise, a component warms by this much with the air, and with no other term.</summary>
    [Limit("K per K of air", Basis.Tuned)]
    public const double UsualShareOfAir = 0.5;

    /// <summary>The weight of that belief, in hours of data in which a term differs from its mean by 1.</summary>
    [Limit("h", Basis.Tuned)]
    public const double AirPriorHours = 3;

    [Limit("h", Basis.Tuned)]
    public const double ThermostatPriorHours = 0.3;

    [Limit("h", Basis.Tuned)]
    public const double LoadPriorHours = 0.05;

    /// <summary>A model needs this much, in a week's days, before it says anything.</summary>
    [Limit("h", Basis.Tuned)]
    public const double LeastModelHours = 72;

    /// <summary>A day is learned this late, so that the start of a fault is not.</summary>
    [Limit("days", Basis.Tuned)]
    public const int LearnAfterDays = 14;

    /// <summary>So many hot days in a row cast doubt on the days that led up to them.</summary>
    [Limit("days", Basis.Tuned)]
    public const int HotRunDays = 3;

    /// <summary>The reference period goes on where gaps have left it fewer than this.</summary>
    [Limit("days", Basis.Policy)]
    public const int LeastReferenceDays = 90;

    /// <summary>The allowance is at least this, and at least the setting <c>OverheatingK</c>.</summary>
    [Limit("times the lasting error", Basis.Tuned)]
    public const double ErrorsInAllowance = 2.25;

    /// <summary>The lasting error is a mean with this time constant.</summary>
    [Limit("days", Basis.Tuned)]
    public const int LastingDays = 3;

    /// <summary>A day counts in it for at most this.</summary>
    [Limit("K", Basis.Tuned)]
    public const double WildErrorK = 6;

    /// <summary>It is assumed until enough days have shown it.</summary>
    [Limit("K", Basis.Tuned)]
    public const double AssumedErrorK = 1.8;

    /// <summary>What that assumption weighs.</summary>
    [Limit("days", Basis.Tuned)]
    public const double AssumedErrorDays = 5;

    /// <summary>The allowance grows by this in air beyond that of the learned days.</summary>
    [Limit("K per K of air", Basis.Tuned)]
    public const double DoubtPerAirK = 0.5;

    /// <summary>Likewise in a load beyond theirs.</summary>
    [Limit("K per rated power", Basis.Tuned)]
    public const double DoubtPerLoadK = 15;

    /// <summary>With no neighbour to say what the weather has done, the allowance is this much wider.</summary>
    [Limit("K", Basis.Tuned)]
    public const double LoneK = 1;

    /// <summary>
    /// How much colder a turbine's thermometer may read than it did at first, beside the others. The models do not follow it.
    /// </summary>
    [Limit("K", Basis.Tuned)]
    public static readonly BaselineLimits ColdAir = new(MemoryDays: 30, LevelDays: 30, MostDistance: 2)
    {
        LeastAllowance = 2,
        KeepsFirstDays = true,
    };

    /// <summary>Four days that are far too hot decide.</summary>
    [Limit("K", Basis.Tuned)]
    public static readonly DetectorLimits Overheating = new(RaiseSum: 10, MostStep: 3.25) { ClearingShare = 0.6, LongestGapDays = 30 };

    /// <summary>A day counts in full with this much running.</summary>
    [Limit("h", Basis.Tuned)]
    public const double FullDayHours = 6;

    /// <summary>A cooling fault hides in light wind, so such a day says little in the component's favour.</summary>
    [Limit("share of a day's weight", Basis.Tuned)]
    public const double LightDayWeight = 0.25;

    /// <summary>
    /// Two days this far beyond the allowance are enough. A real generator bearing has been seen 10 K beyond it for as long.
    /// </summary>
    [Limit("K", Basis.Tuned)]
    public const double SevereK = 15;

    /// <summary>What makes such a day half of the sum.</summary>
    [Limit("times a day's weight", Basis.Tuned)]
    public const double SevereWeight = 5 / 3.25;

    /// <summary>A model of fewer days has met too little weather for a warning, unless the heat is severe.</summary>
    [Limit("days", Basis.Policy)]
    public const int TrustedModelDays = 21;

    /// <summary>A temperature stands out from the other turbines' beyond the usual limit of a control chart.</summary>
    [Limit("SDs among the farm's turbines", Basis.Statistics)]
    public const double StandsOutSds = 3;

    /// <summary>That SD is measured over so many days before the heat began.</summary>
    [Limit("days", Basis.Policy)]
    public const int SpreadDays = 90;

    /// <summary>Where turbines differ widely, heat this far above its model is a warning if it is hotter than the others at all.</summary>
    [Limit("times the allowance", Basis.Policy)]
    public const double FarAboveAllowances = 2;

    /// <summary>Another temperature has risen with a hot one if it rose by this much of it.</summary>
    [Limit("share of the rise", Basis.Policy)]
    public const double SharedRise = 0.5;

    /// <summary>A component's present figures are those of its last days that were judged.</summary>
    [Limit("days", Basis.Policy)]
    public const int RecentDays = 7;
}
