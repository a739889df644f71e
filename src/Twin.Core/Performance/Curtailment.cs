using Twin.Core.Compare;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Core.Performance;

/// <summary>
/// Recognises power that is held down: by a reported limit, by raised pitch, or by staying flat while the twin expects more.
/// </summary>
internal record struct Curtailment
{
    /// <summary>Pitch this far above its partial-load value is shedding power.</summary>
    private const double RaisedPitchDeg = 2;

    /// <summary>Many controllers ramp their power down in the last metres per second before cut-out, by design.</summary>
    public const double StormControlMs = 5;

    // Gusts at the knee of the curve, and a start or a stop, pitch the blades for an interval or two. Curtailment lasts.
    private const int LastingIntervals = 3;

    // All as shares of rated power. A shortfall must stand out from the twin's error of 2 to 3 %, and the less direct
    // the other evidence, the larger it must be.
    private const double AtLimitWithin = 0.03;
    private const double PitchedShortfall = 0.05;
    private const double FlatShortfall = 0.08;
    private const double FlatWithin = 0.015;
    private const double FullLoadFrom = 0.98;
    private const double DeratedBelow = 0.9;

    private double lowKw;
    private double highKw;
    private double lowExpectedKw;
    private double highExpectedKw;
    private int flatRun;
    private int deratedRun;
    private int heldRun;
    private Latch pitchedOut;

    /// <summary>The power at which the turbine was last seen held flat, or 0.</summary>
    private double ceilingKw;

    /// <summary>Whether the last interval was short of the twin with raised pitch, which may yet turn out to be curtailment.</summary>
    public readonly bool IsBrieflyHeld => heldRun is > 0 and < LastingIntervals;

    /// <summary>Whether the pitch has held it short of the twin for longer than a start or a stop takes.</summary>
    public readonly bool IsHeldByPitch => pitchedOut.IsOpen;

    public static bool IsPitchedOut(in Interval interval, double finePitchDeg) => interval[Signal.PitchDeg] > finePitchDeg + RaisedPitchDeg;

    public static bool IsAtLimit(in Interval interval, double ratedKw) =>
        interval[Signal.PowerLimitKw] < FullLoadFrom * ratedKw
        && interval[Signal.PowerKw] >= interval[Signal.PowerLimitKw] - (AtLimitWithin * ratedKw);

    /// <summary>For a producing turbine. Returns how many intervals, ending with this one, turn out to be curtailed.</summary>
    public int Step(in Interval interval, double expectedKw, double finePitchDeg, double ratedKw)
    {
        var powerKw = interval[Signal.PowerKw];
        var shortfall = (expectedKw - powerKw) / ratedKw;
        var pitched = shortfall > PitchedShortfall && IsPitchedOut(interval, finePitchDeg);
        pitchedOut.Step(pitched, new LatchLimits(LastingIntervals, ClearAfter: 1));
        var flat = StepFlatRun(powerKw, expectedKw, shortfall, ratedKw);
        var atCeiling = ceilingKw > 0 && Math.Abs(powerKw - ceilingKw) <= FlatWithin * ratedKw && shortfall > 0;
        var derated =
            expectedKw >= FullLoadFrom * ratedKw
            && powerKw < DeratedBelow * ratedKw
            && interval[Signal.TemperatureC].IsAtLeastOrUnknown(IcingDetector.IcingBelowC);
        deratedRun = derated ? deratedRun + 1 : 0;
        if (flat)
        {
            ceilingKw = powerKw;
            heldRun = LastingIntervals;
            return atCeiling ? 1 : flatRun;
        }

        // The ceiling outlasts a lull, but not power above it.
        ceilingKw = powerKw > ceilingKw + (FlatWithin * ratedKw) ? 0 : ceilingKw;
        var limited =
            shortfall > 0 && (IsAtLimit(interval, ratedKw) || (interval[Signal.PowerLimitKw] < expectedKw && shortfall > AtLimitWithin));
        if (deratedRun >= LastingIntervals || limited || (atCeiling && shortfall > PitchedShortfall))
        {
            heldRun = LastingIntervals;
            return deratedRun >= LastingIntervals ? deratedRun : 1;
        }

        heldRun = pitched ? heldRun + 1 : 0;
        return heldRun >= LastingIntervals ? LastingIntervals : 0;
    }

    private bool StepFlatRun(double powerKw, double expectedKw, double shortfall, double ratedKw)
    {
        if (shortfall <= FlatShortfall)
        {
            flatRun = 0;
            return false;
        }

        var goesOn = flatRun > 0 && Math.Max(highKw, powerKw) - Math.Min(lowKw, powerKw) <= FlatWithin * ratedKw;
        flatRun = goesOn ? flatRun + 1 : 1;
        lowKw = goesOn ? Math.Min(lowKw, powerKw) : powerKw;
        highKw = goesOn ? Math.Max(highKw, powerKw) : powerKw;
        lowExpectedKw = goesOn ? Math.Min(lowExpectedKw, expectedKw) : expectedKw;
        highExpectedKw = goesOn ? Math.Max(highExpectedKw, expectedKw) : expectedKw;

        // Steady wind also gives steady power. It is a ceiling only if the wind changed and the power did not follow.
        const double leastContrast = 5;
        var windChanged = highExpectedKw - lowExpectedKw > Math.Max(AtLimitWithin * ratedKw, leastContrast * (highKw - lowKw));
        return flatRun >= LastingIntervals && (windChanged || lowExpectedKw >= FullLoadFrom * ratedKw);
    }
}
