namespace Twin.Core.Yaw;

/// <summary>One day's yawing, taken as a single steady turn.</summary>
/// <param name="Minutes">The time in which the direction changed.</param>
/// <param name="AmplitudeDeg">The sum of the changes.</param>
internal readonly record struct KineticDay(double Minutes, double AmplitudeDeg, double OmegaRadS, double EnergyJ, double PowerW);

/// <summary>
/// The kinetic energy of yawing, after I. Balachin, "Field data processing techniques" (UiT, 2017). It comes to a few
/// kilojoules a month and is not what the drive consumes, which goes into friction.
/// </summary>
internal static class YawKinetics
{
    /// <summary>About the tower's axis: the nacelle as a rod from that axis, the rotor as a disc at its offset.</summary>
    public static double InertiaKgM2(
        double nacelleMassKg,
        double nacelleLengthM,
        double rotorMassKg,
        double rotorRadiusM,
        double rotorOffsetM
    ) =>
        (nacelleMassKg * nacelleLengthM * nacelleLengthM / 3)
        + (rotorMassKg * rotorRadiusM * rotorRadiusM / 4)
        + (rotorMassKg * rotorOffsetM * rotorOffsetM);

    /// <summary>ω = A/T, K = ½Iω² and P = K/T. All three are 0 on a day without a change.</summary>
    public static KineticDay Day(double inertiaKgM2, double minutes, double amplitudeDeg)
    {
        if (minutes <= 0)
        {
            return new(0, amplitudeDeg, 0, 0, 0);
        }

        var seconds = minutes * 60;
        var omegaRadS = double.DegreesToRadians(amplitudeDeg) / seconds;
        var energyJ = 0.5 * inertiaKgM2 * omegaRadS * omegaRadS;
        return new(minutes, amplitudeDeg, omegaRadS, energyJ, energyJ / seconds);
    }
}
