using Twin.Core.Compare;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Deratings;

/// <summary>The limits of <c>derating</c>.</summary>
internal static class DeratingLimits
{
    /// <summary>A ceiling does not show while the wind is below it, so a spell outlasts a lull this long.</summary>
    [Limit("ms", Basis.Tuned)]
    public const long LongestLullMs = 2 * EventTime.HourMs;

    /// <summary>Events that cover this much of a spell explain it.</summary>
    [Limit("share of the time", Basis.Policy)]
    public const double ExplainedShare = 0.5;

    /// <summary>A limit that is logged with no end is believed for this long.</summary>
    [Limit("ms", Basis.Policy)]
    public const long OpenEndedMs = EventTime.DayMs;

    /// <summary>A neighbour is held down too if it is for this much of a spell. In a wake, it may reach the ceiling less often.</summary>
    [Limit("share of the time", Basis.Tuned)]
    public const double SharedTime = 0.25;

    /// <summary>So many others do not derate in the same hours by chance, unless they are a small part of the farm.</summary>
    [Limit("turbines", Basis.Policy)]
    public const int LeastGroup = 3;

    [Limit("share of the running turbines", Basis.Policy)]
    public const double GroupShare = 0.2;

    /// <summary>A schedule shows where most of the last few spells keep to the same half of the day as this one.</summary>
    [Limit("h", Basis.Tuned)]
    public const int ScheduleHours = 13;

    [Limit("spells", Basis.Tuned)]
    public const int ScheduleSpells = 10;

    [Limit("spells", Basis.Tuned)]
    public const int LeastScheduleSpells = 3;

    [Limit("share of the spells", Basis.Tuned)]
    public const double ScheduleShare = 0.7;

    [Limit("ms", Basis.Tuned)]
    public const long ScheduleMemoryMs = 180 * EventTime.DayMs;

    /// <summary>A day that was held down for less shows no ceiling.</summary>
    [Limit("ms", Basis.Tuned)]
    public const long LeastHeldMs = EventTime.HourMs;

    /// <summary>The distance between the quartiles of a temperature that is steady.</summary>
    [Limit("K", Basis.Tuned)]
    public const double SteadyK = 3;

    /// <summary>A part far above the air is at its peak within this, since a few percent of power move it by as much.</summary>
    [Limit("share of its rise over the air", Basis.Policy)]
    public const double SteadyShare = 0.05;

    /// <summary>So many parts above their peaks at once share a cause, which is the air around them.</summary>
    [Limit("parts", Basis.Policy)]
    public const int ManyParts = 3;

    /// <summary>The distance between the quartiles of a load that is flat.</summary>
    [Limit("share of rated power", Basis.Tuned)]
    public const double FlatLoad = 0.015;

    [Limit("K", Basis.Tuned)]
    public const double SensorNoiseK = 0.2;

    /// <summary>The usual peak is this quantile of the peaks of the first days that reached a high load and were not curtailed.</summary>
    [Limit("quantile", Basis.Tuned)]
    public const double PeakQuantile = 0.9;

    [Limit("share of rated power", Basis.Tuned)]
    public const double HighLoad = 0.7;

    [Limit("days", Basis.Tuned)]
    public const int LeastPeakDays = 5;

    [Limit("days", Basis.Tuned)]
    public const int MostPeakDays = 180;

    /// <summary>How far above the usual peak a ceiling lies.</summary>
    [Limit("K", Basis.Tuned)]
    public const double AboveOwnK = 2;

    /// <summary>Two turbines differ by more than two days of one do.</summary>
    [Limit("K", Basis.Tuned)]
    public const double AboveNeighboursK = 8;

    /// <summary>Spells are one alert until the turbine has had this many whole days without one, and has run free.</summary>
    [Limit("days", Basis.Policy)]
    public const int QuietDays = 2;

    /// <summary>It has run free once it is seen this far above the ceiling, or near its rating.</summary>
    [Limit("times the ceiling", Basis.Tuned)]
    public const double FreeMultiple = 1.05;

    [Limit("share of rated power", Basis.Tuned)]
    public const double FreeShareOfRating = 0.95;
}
