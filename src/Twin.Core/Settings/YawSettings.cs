using System.ComponentModel.DataAnnotations;

namespace Twin.Core.Settings;

/// <summary>The yaw drive, and the masses that it turns.</summary>
internal sealed record YawSettings
{
    /// <summary>No drive rating has been published, so it is assumed to be this share of rated power.</summary>
    public const double AssumedDriveShare = 0.005;

    [Range(0.001, 1000)]
    public double? DriveKw { get; init; }

    /// <summary>0.5 to 0.6 °/s was measured on a Senvion MM82.</summary>
    [Range(0.01, 10)]
    public double RateDegPerS { get; init; } = 0.55;

    [Range(0.0, 60)]
    public double StartSeconds { get; init; } = 1;

    /// <summary>Power while starting, as a multiple of the drive's.</summary>
    [Range(0.0, 20)]
    public double StartPowerFactor { get; init; } = 2;

    [Range(0.0, 60)]
    public double BrakeSeconds { get; init; } = 1;

    /// <summary>Power while braking, as a multiple of the drive's.</summary>
    [Range(0.0, 20)]
    public double BrakePowerFactor { get; init; } = 0.25;

    // The masses and lengths default to those of a Siemens SWT-2.3-93 (Balachin, Field data processing techniques, 2017).
    [Range(1.0, 5e6)]
    public double NacelleMassKg { get; init; } = 82_000;

    [Range(0.01, 100)]
    public double NacelleLengthM { get; init; } = 4;

    [Range(1.0, 5e6)]
    public double RotorMassKg { get; init; } = 60_000;

    /// <summary>From the tower's axis to the rotor's centre.</summary>
    [Range(0.0, 100)]
    public double RotorOffsetM { get; init; } = 4;
}
