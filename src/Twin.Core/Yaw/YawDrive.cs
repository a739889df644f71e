using Twin.Core.Settings;

namespace Twin.Core.Yaw;

/// <summary>What the drive consumes in each phase of its moves. NaN where its power is neither set nor can be assumed.</summary>
internal readonly record struct DriveEnergy(double StartKwh, double RunKwh, double BrakeKwh)
{
    public double TotalKwh => StartKwh + RunKwh + BrakeKwh;
}

/// <summary>A turbine's yaw drive. Nearly all of its energy goes into friction, so it is drive power times running time.</summary>
internal sealed class YawDrive(TurbineSettings turbine, double ratedKw)
{
    // The rotor of the turbine that the default masses belong to.
    private const double DefaultRotorRadiusM = 46;

    private readonly YawSettings yaw = turbine.Yaw;

    public double PowerKw { get; } = turbine.Yaw.DriveKw ?? (YawSettings.AssumedDriveShare * ratedKw);

    public double InertiaKgM2 =>
        YawKinetics.InertiaKgM2(
            yaw.NacelleMassKg,
            yaw.NacelleLengthM,
            yaw.RotorMassKg,
            turbine.RotorDiameterM / 2 ?? DefaultRotorRadiusM,
            yaw.RotorOffsetM
        );

    public DriveEnergy Energy(double moves, double travelDeg) =>
        new(
            PowerKw * yaw.StartPowerFactor * moves * yaw.StartSeconds / 3600,
            PowerKw * travelDeg / yaw.RateDegPerS / 3600,
            PowerKw * yaw.BrakePowerFactor * moves * yaw.BrakeSeconds / 3600
        );

    /// <summary>A day's kinetic figures, with ten minutes for each interval in which the nacelle turned.</summary>
    public KineticDay Kinetics(double turningIntervals, double travelDeg) => YawKinetics.Day(InertiaKgM2, 10 * turningIntervals, travelDeg);
}
