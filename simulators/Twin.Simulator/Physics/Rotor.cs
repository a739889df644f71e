namespace Twin.Simulator.Physics;

/// <summary>
/// A variable-speed, pitch-regulated rotor, close to a Senvion MM82 at the default size. Powers are shares of rated power.
/// </summary>
internal sealed class Rotor(double ratedKw, double diameterM)
{
    public const double CutOutMs = 25;
    public const double RestartMs = 22;
    public const double FeatheredDeg = 90;
    public const double IdlingPitchDeg = 45;

    private const double PowerCoefficient = 0.48;
    private const double TipSpeedRatio = 7.8;
    private const double LeastTipSpeedMs = 38;
    private const double MostTipSpeedMs = 73.5;

    // Friction and magnetising take all that this wind gives.
    private const double BreakEvenMs = 3;
    private const double BreakEvenFlux = 1.225 * BreakEvenMs * BreakEvenMs * BreakEvenMs;

    // Even in steady wind the controller starts to pitch before rated power, to shave the peak of thrust.
    private const double SteadyKneeWidth = 0.2;

    // A loss "below rated power" holds in full up to this output, and is gone at rated power.
    private const double FullLossUpTo = 0.95;

    private readonly double sharePerFlux = PowerCoefficient * Math.PI * diameterM * diameterM / 8 / 1000 / ratedKw;
    private readonly double rpmPerTipSpeed = 60 / (Math.PI * diameterM);

    /// <summary>What the rotor would give with no limit.</summary>
    /// <param name="gustiness">The relative deviation of the rotor's wind within the sample, which raises the mean of its cube.</param>
    public double Available(in Air air, double windMs, double gustiness)
    {
        var flux = air.DensityKgM3 * windMs * windMs * windMs * (1 + (3 * gustiness * gustiness));
        return Math.Max(0, air.Yield * sharePerFlux * (flux - BreakEvenFlux));
    }

    /// <summary>The output under rated power: the lesser of the two, averaged over the gusts within the sample.</summary>
    public static double Regulated(double available, double gustiness)
    {
        // Power deviates three times as much as wind, and an even spread of that deviation is √3 times as wide.
        var width = Math.Min(0.9, Math.Sqrt((SteadyKneeWidth * SteadyKneeWidth) + (27 * gustiness * gustiness)));
        var intoKnee = available - (1 - width);
        return intoKnee <= 0 ? available
            : intoKnee >= 2 * width ? 1
            : available - (intoKnee * intoKnee / (4 * width));
    }

    /// <summary>
    /// The part of a loss of efficiency that shows at this output. In strong wind the blades pitch less and make up for it.
    /// </summary>
    public static double BelowRatedWeight(double output) => Math.Min(1, (1 - output) / (1 - FullLossUpTo));

    /// <summary>The share of the wind's power that a rotor catches when it points this far off it.</summary>
    public static double Alignment(double errorDeg)
    {
        var cosine = Math.Max(0, Math.Cos(double.DegreesToRadians(errorDeg)));
        return cosine * cosine;
    }

    /// <summary>The power coefficient falls away from its best pitch as a bell: by 4 % at 2°, and 22 % at 5°.</summary>
    public static double PitchLoss(double offDeg) => 1 - Math.Exp(-0.01 * offDeg * offDeg);

    /// <summary>It does likewise from its best tip-speed ratio: by 3 % at a tenth off, and 11 % at a fifth.</summary>
    public static double SpeedLoss(double offShare) => 1 - Math.Exp(-3 * offShare * offShare);

    /// <summary>The pitch that sheds the surplus: about 10° at 15 m/s and 26° at 25 m/s.</summary>
    public static double PitchDeg(double available, double output) =>
        available > output ? Math.Min(IdlingPitchDeg, 10.5 * Math.Log(available / output)) : 0;

    public double Rpm(double windMs) => Math.Clamp(TipSpeedRatio * windMs, LeastTipSpeedMs, MostTipSpeedMs) * rpmPerTipSpeed;

    /// <summary>Off the grid, the rotor still drifts round.</summary>
    public double IdlingRpm(double windMs) => Math.Min(windMs, BreakEvenMs) * rpmPerTipSpeed;
}
