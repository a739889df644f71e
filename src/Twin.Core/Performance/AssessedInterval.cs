using Twin.Core.Rotor;
using Twin.Core.Telemetry;
using Twin.Core.Yaw;

namespace Twin.Core.Performance;

internal enum TurbineState
{
    Normal,
    Calm,
    Storm,
    Stopped,
    Curtailed,
    Icing,
    SensorFault,

    /// <summary>By the operator. Its energy counts, and nothing is expected of it.</summary>
    Excluded,
}

/// <summary>Why an interval is in <see cref="TurbineState.SensorFault"/>.</summary>
internal enum SensorProblem
{
    None,
    MissingWind,
    MissingPower,
    ImpossibleWind,
    ImpossiblePower,
    FrozenWind,
    FrozenPower,
    FrozenTogether,
    IcedAnemometer,

    /// <summary>Of a silence: the turbine has sent rows, and never a value.</summary>
    Blank,
}

/// <summary>An interval with what the twin makes of it. A figure that cannot be computed is NaN.</summary>
internal struct AssessedInterval
{
    /// <summary>Without the readings that cannot be real or are frozen power. Every method reads this.</summary>
    public Interval Interval;

    /// <summary>The values as they came, for people to look at.</summary>
    public SignalValues Received;

    /// <summary>The signals whose readings cannot be real.</summary>
    public SignalSet Rejected;
    public TurbineState State;
    public SensorProblem Problem;

    /// <summary>
    /// Normal, but pitched out for a while by gusts, a start or a stop. Its loss counts, and it is left out of ratios and errors.
    /// </summary>
    public bool Unsteady;

    /// <summary>
    /// In normal running, what the expectation lacks because the anemometer has not always read alike. NaN on a day on which it was
    /// some per cent off, since a running turbine's loss is no larger than that.
    /// </summary>
    public double AnemometerKw;

    /// <summary>The plain power curve at the measured wind.</summary>
    public double CurveKw;

    /// <summary>
    /// The calibrated twin. With a faulty sensor the expectation is unknown and counts as no loss, so this is the measured power.
    /// </summary>
    public double ExpectedKw;

    /// <summary>The twin as the turbine has lately run against it. See <see cref="RecentLevel"/>.</summary>
    public double UsualKw;
    public double NormalWindMs;

    /// <summary>
    /// The vane's distance from its usual reading, and how much of its effect the twin allowed for. See <see cref="VaneEffect"/>.
    /// </summary>
    public double YawErrorDeg;
    public double VaneShare;
    public YawSource YawSource;
    public double YawMoves;
    public double YawTravelDeg;
    public RotorState Rotor;

    public readonly double PowerKw => Interval[Signal.PowerKw];

    /// <summary>The wind, unless the anemometer is at fault or the interval is excluded.</summary>
    public readonly double SoundWindMs =>
        !Interval.IsExcluded
        && Problem is SensorProblem.None or SensorProblem.MissingPower or SensorProblem.ImpossiblePower or SensorProblem.FrozenPower
            ? Interval[Signal.WindSpeedMs]
            : double.NaN;

    /// <summary>Whether both its power and what the twin expects are known, well enough to say what a stop costs.</summary>
    public readonly bool HasExpectation => State != TurbineState.SensorFault && !double.IsNaN(ExpectedKw - PowerKw);

    public readonly bool HasMeasuredLoss => HasExpectation && !double.IsNaN(AnemometerKw);

    public readonly bool IsPowerFrozen => Problem is SensorProblem.FrozenPower or SensorProblem.FrozenTogether;

    /// <summary>Rounded up, so that a few lost seconds do not put an alert off by an interval.</summary>
    public readonly double WholeMinutes => Math.Ceiling(Interval.DurationS / 60);

    /// <summary>(measured − curve) / curve, where both are above 0.</summary>
    public readonly double DeviationPct => PowerKw > 0 && CurveKw > 0 ? 100 * (PowerKw - CurveKw) / CurveKw : double.NaN;

    /// <summary>Expected minus actual energy, or 0 where that is not measured.</summary>
    public readonly double LostKwh => HasMeasuredLoss ? (ExpectedKw + AnemometerKw - PowerKw) * Interval.Hours : 0;
}

internal static class TurbineStates
{
    public const int Count = 8;

    private static readonly string[] Names = ["normal", "calm", "storm", "stopped", "curtailed", "icing", "sensor_fault", "excluded"];

    public static string Name(this TurbineState state) => Names[(int)state];
}
