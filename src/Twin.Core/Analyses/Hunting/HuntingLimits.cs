using Twin.Core.Compare;

namespace Twin.Core.Analyses.Hunting;

/// <summary>The limits of a hunting yaw drive that is seen in 10-minute means.</summary>
internal static class HuntingLimits
{
    /// <summary>A day with less steering than this is passed over.</summary>
    [Limit("h", Basis.Tuned)]
    public const double LeastHours = 12;

    /// <summary>A dead band makes a healthy nacelle travel less than the wind does. La Haute Borne averages 300.</summary>
    [Limit("°/day", Basis.Tuned)]
    public const double LeastTravelDeg = 500;

    /// <summary>A shifting wind turns the nacelle far in a few hours. A hunting drive never rests.</summary>
    [Limit("share of the time", Basis.Tuned)]
    public const double LeastTurningShare = 0.75;

    [Limit("times the wind's turning", Basis.Tuned)]
    public const double WindMultiple = 1.5;

    /// <summary>For a turbine that sends no wind direction.</summary>
    [Limit("times its usual travel", Basis.Tuned)]
    public const double HabitMultiple = 5;

    /// <summary>With no distance from the median allowed, its usual travel is the median of those days.</summary>
    [Limit("°/day", Basis.Tuned)]
    public static readonly BaselineLimits Habit = new(MemoryDays: 60, LevelDays: 60, MostDistance: 0);

    [Limit("days", Basis.Tuned)]
    public const int LeastHabitDays = 14;

    [Limit("days", Basis.Tuned)]
    public static readonly LatchLimits AgainstWind = new(RaiseAfter: 2, ClearAfter: 2);

    /// <summary>With no wind direction to go by, two days of shifting wind look like hunting.</summary>
    [Limit("days", Basis.Tuned)]
    public static readonly LatchLimits AgainstHabit = AgainstWind with { RaiseAfter = 3 };
}
