using Twin.Core.Compare;

namespace Twin.Core.Analyses.Comparisons;

/// <summary>The limits of a day's output against the twin, and of its comparison between two times. Several analyses share them.</summary>
internal static class OutputLimits
{
    /// <summary>The ratio of a shorter time at partial load is mostly noise.</summary>
    [Limit("h", Basis.Tuned)]
    public const double LeastHours = 2;

    /// <summary>The time at partial load of the day whose weight is 1.</summary>
    [Limit("h", Basis.Tuned)]
    public const double UsualHours = 12;

    /// <summary>The load of that day.</summary>
    [Limit("share of rated power", Basis.Tuned)]
    public const double UsualLoad = 0.28;

    /// <summary>One wild day must not decide, so it counts as at most this far from the median.</summary>
    [Limit("log", Basis.Tuned)]
    public const double MostDistance = 0.10;

    /// <summary>A turbine's level of longer ago says little of how it ran just before.</summary>
    [Limit("days", Basis.Policy)]
    public const int MostDaysBack = 365;

    /// <summary>So many sound days before a fault show how the turbine ran.</summary>
    [Limit("days", Basis.Policy)]
    public const int UsualDaysBefore = 90;

    /// <summary>More add little to a median, and the cost of a comparison should not grow with the farm.</summary>
    [Limit("turbines", Basis.Policy)]
    public const int MostNeighbours = 8;

    /// <summary>The search for them costs the square of this. A larger farm is searched among the nearest by name.</summary>
    [Limit("turbines", Basis.Policy)]
    public const int MostCandidates = 200;

    /// <summary>A month of running has had several weathers.</summary>
    [Limit("days", Basis.Policy)]
    public const int SearchDays = 30;

    /// <summary>Fewer do not show a turbine's usual offset from a neighbour.</summary>
    [Limit("days", Basis.Tuned)]
    public const int LeastCommonDays = 5;

    /// <summary>So many on either side make a 95 % interval.</summary>
    [Limit("SDs", Basis.Statistics)]
    public const double IntervalSds = 1.96;

    /// <summary>About 7 to 1.</summary>
    [Limit("ln odds", Basis.Policy)]
    public const double DecidingLogOdds = 2;

    /// <summary>Weather lasts longer than a day, so days are not independent.</summary>
    [Limit("times the variance", Basis.Tuned)]
    public const double WeatherFactor = 2.5;

    /// <summary>The time constant with which wander fades.</summary>
    [Limit("days", Basis.Tuned)]
    public const double WanderMemoryDays = 120;

    /// <summary>What is left of the wander against neighbours.</summary>
    [Limit("share of WanderPct", Basis.Tuned)]
    public const double FarmWanderShare = 0.5;

    [Limit("share of WanderPct", Basis.Tuned)]
    public const double LoneWanderShare = 1.2;

    /// <summary>The SD of the ratio over a year, where the twin corrects for air density.</summary>
    [Limit("log", Basis.Tuned)]
    public const double SeasonSdWithAir = 0.01;

    [Limit("log", Basis.Tuned)]
    public const double SeasonSdWithoutAir = 0.04;

    /// <summary>A few days cannot measure their own scatter, so this many days of La Haute Borne's are added to them.</summary>
    [Limit("days", Basis.Tuned)]
    public const double AssumedDays = 10;

    [Limit("log", Basis.Tuned)]
    public const double AssumedFarmDaySd = 0.025;

    [Limit("log", Basis.Tuned)]
    public const double AssumedLoneDaySd = 0.05;
}
