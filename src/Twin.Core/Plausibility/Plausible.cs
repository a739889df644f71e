using System.Runtime.CompilerServices;
using Twin.Core.Telemetry;

namespace Twin.Core.Plausibility;

/// <summary>The mean power that one turbine can give or draw. Both ends are included.</summary>
internal readonly record struct PowerRange(double LeastKw, double MostKw)
{
    /// <summary>Less than in other wind, where the turbine is known.</summary>
    public double MostInLightWindKw { get; init; } = double.PositiveInfinity;

    public bool Holds(double powerKw) => powerKw >= LeastKw && powerKw <= MostKw;
}

/// <summary>What one sensor can read. Both ends are included.</summary>
internal readonly record struct ReadingRange(double Least, double Most)
{
    public bool Holds(double value) => value >= Least && value <= Most;
}

/// <summary>
/// The one place that says what a sensor can read. The ranges are wide, since they are to catch counters, wrapped
/// registers, wrong units and broken wires, and never weather. Both ends of each are included.
/// </summary>
internal static class Plausible
{
    // Gusts go far beyond any mean that a nacelle sees.
    private const double MostGustMs = 70;
    private const double MostMeanWindMs = 40;

    // The largest turbines give about 26 MW. An unsigned 16-bit register wraps to just under 65,536.
    public const double MostKw = 50_000;
    private const double LeastKw = -2000;

    // No turbine holds twice its rating. An estimated rating may be a cap that is lifted later, and so gets more room.
    private const double MostPerRating = 2;
    private const double MostPerEstimate = 4;
    private const double LeastPerRating = -0.25;

    // No turbine is near its rating in this wind, even if the rating is set too low or its anemometer reads too little.
    private const double LightWindMs = 7;
    private const double MostPerRatingInLightWind = 1.25;

    // Turbines are near their rating at this wind.
    private const double StrongWindMs = 12;

    // Some controllers count a nacelle's turns on as its cables twist.
    private const double MostAngleDeg = 3600;

    private const double LeastSecondsPerYawMove = 2;

    /// <summary>For a turbine of which nothing is known.</summary>
    public static PowerRange AnyPower => new(LeastKw, MostKw);

    /// <summary>Whether any turbine's sensor can give this reading, however briefly. NaN is no reading, and gives false.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsPossible(Signal signal, double value) => RangeOf(signal).Holds(value);

    /// <summary>What <see cref="IsPossible"/> allows, for whoever tests many readings of one signal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadingRange RangeOf(Signal signal) =>
        signal switch
        {
            Signal.WindSpeedMs => new(0, MostGustMs),
            Signal.PowerKw => new(LeastKw, MostKw),
            Signal.WindSpeedStdMs => new(0, 20),
            Signal.WindDirectionDeg or Signal.NacellePositionDeg or Signal.VaneDeg => new(-MostAngleDeg, MostAngleDeg),
            Signal.PitchDeg => new(-180, 360),
            Signal.RotorRpm => new(-100, 2500),
            Signal.TemperatureC => new(-60, 60),
            Signal.PressureHpa => new(500, 1100),
            Signal.HumidityPct => new(0, 105),
            Signal.PowerLimitKw => new(0, MostKw),
            Signal.YawCount => new(0, 10_000),
            _ => new(double.MinValue, double.MaxValue),
        };

    /// <summary>
    /// Windings are built for 180 °C at most. A broken or shorted sensor reads the end of its range, such as 850 or −200.
    /// </summary>
    public static bool IsPossibleComponentC(double celsius) => celsius is > -50 and < 200;

    /// <summary>Whether this turbine can have that value over the whole interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsPossibleMean(in Interval interval, Signal signal, PowerRange power) =>
        signal switch
        {
            Signal.WindSpeedMs => interval[signal] is >= 0 and <= MostMeanWindMs,
            Signal.PowerKw => power.Holds(interval[signal])
                && !(interval[signal] > power.MostInLightWindKw && interval[Signal.WindSpeedMs] < LightWindMs),
            Signal.PowerLimitKw => IsPossible(signal, interval[signal]) || (interval[signal] > 0 && power.Holds(interval[signal])),
            Signal.YawCount => interval[signal] >= 0
                && interval[signal] * LeastSecondsPerYawMove * EventTime.SecondMs <= interval.EndMs - interval.TimeMs,
            _ => IsPossible(signal, interval[signal]),
        };

    /// <summary>
    /// How much an interval that has not been screened can teach the twin, in 10-minute units: nothing unless the turbine
    /// produces in a known wind.
    /// </summary>
    public static int Evidence(in Interval interval, PowerRange power)
    {
        var produces = interval[Signal.WindSpeedMs] > 0 && interval[Signal.PowerKw] > 0 && !interval.IsExcluded;
        var possible = IsPossibleMean(interval, Signal.WindSpeedMs, power) && IsPossibleMean(interval, Signal.PowerKw, power);
        return produces && possible ? Math.Max(1, (int)Math.Round(interval.Hours * 6)) : 0;
    }

    public static PowerRange PowerOf(double? ratedKw) =>
        ratedKw is > 0 and { } known
            ? new(LeastPerRating * known, MostPerRating * known) { MostInLightWindKw = MostPerRatingInLightWind * known }
            : AnyPower;

    /// <param name="highestKw">What the turbine has been seen to give.</param>
    /// <param name="strongestMs">
    /// The strongest wind in which its power still rose. Beyond that, power may grow with the cube of the wind.
    /// </param>
    /// <param name="usualKw">The top of its learned curve, which a few wrong readings do not move.</param>
    public static PowerRange PowerSeen(double highestKw, double strongestMs, double usualKw, bool sawFullLoad)
    {
        var growth = Math.Max(1, Math.Pow(StrongWindMs / strongestMs, 3));
        var ratedKw = highestKw * growth;
        return new PowerRange(Math.Max(LeastKw, LeastPerRating * ratedKw), Math.Min(MostKw, MostPerEstimate * ratedKw))
        {
            MostInLightWindKw = MostPerRatingInLightWind * usualKw * (sawFullLoad ? 1 : growth),
        };
    }
}
