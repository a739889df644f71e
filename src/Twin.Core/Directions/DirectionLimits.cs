using Twin.Core.Compare;

namespace Twin.Core.Directions;

/// <summary>The limits of a jump in a turbine's direction against its farm, and so of <c>yaw_offset</c>.</summary>
internal static class DirectionLimits
{
    /// <summary>In lighter wind a vane swings freely, and the nacelle lags.</summary>
    [Limit("m/s", Basis.Tuned)]
    public const double LeastWindMs = 4;

    /// <summary>An hour has a heading if the turbine ran for this much of it.</summary>
    [Limit("share of the hour", Basis.Policy)]
    public const double LeastShareOfHour = 0.5;

    /// <summary>A day with fewer headings says nothing.</summary>
    [Limit("h", Basis.Tuned)]
    public const int LeastHours = 4;

    /// <summary>A day counts in full with this many.</summary>
    [Limit("h", Basis.Tuned)]
    public const double FullDayHours = 12;

    /// <summary>
    /// The middle half of a day's hours lies within this. A nacelle that is stuck, or a sensor that is frozen, has no one offset.
    /// </summary>
    [Limit("°", Basis.Tuned)]
    public const double WidestSpreadDeg = 15;

    /// <summary>Two peers that differ by more than this are not both believed.</summary>
    [Limit("°", Basis.Tuned)]
    public const double TooFarApartDeg = 5;

    /// <summary>The first days bring turbines with different norths into line, and each replaces what the one before said.</summary>
    [Limit("days", Basis.Tuned)]
    public const int AligningDays = 3;

    /// <summary>The usual offset follows with this time constant, and the scatter with twice as much.</summary>
    [Limit("days", Basis.Tuned)]
    public const int MemoryDays = 30;

    /// <summary>
    /// The SD of a turbine's offset in a wind that it has not met yet. Hills turn the wind by about 5° either way, and the usual
    /// offset holds as much from the winds in which it was learned.
    /// </summary>
    [Limit("°", Basis.Physics)]
    public const double TerrainDeg = 7;

    /// <summary>That of the offset in a sector that the wind has not come from yet.</summary>
    [Limit("°²", Basis.Statistics)]
    public const double UnknownVariance = TerrainDeg * TerrainDeg;

    /// <summary>A larger jump is not the work of terrain.</summary>
    [Limit("°", Basis.Statistics)]
    public const double MostTerrainDeg = 3 * TerrainDeg;

    [Limit("°", Basis.Tuned)]
    public const double LeastAllowanceDeg = 4;

    [Limit("SDs of single days", Basis.Tuned)]
    public const double AllowanceInSds = 2;

    [Limit("°", Basis.Tuned)]
    public static readonly DetectorLimits Jump = new(RaiseSum: 10, MostStep: 4) { MostSum = 10 };

    /// <summary>A jump's size is the median of its first days.</summary>
    [Limit("days", Basis.Tuned)]
    public const int SizingDays = 14;

    /// <summary>A sum of jumps within this is no offset: each size is uncertain by a degree or two.</summary>
    [Limit("°", Basis.Tuned)]
    public const double NoOffsetDeg = 5;

    /// <summary>A turbine that began this far from its farm, and later jumped to agree with it, had its north set right.</summary>
    [Limit("°", Basis.Tuned)]
    public const double WrongNorthDeg = 15;

    /// <summary>Beyond this a turbine would hardly run, and the logarithm of its loss has no bound.</summary>
    [Limit("°", Basis.Physics)]
    public const double LargestMisalignmentDeg = 60;
}
