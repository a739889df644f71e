using System.Runtime.CompilerServices;
using Twin.Core.Numerics;
using Twin.Core.Plausibility;
using Twin.Core.PowerCurves;
using Twin.Core.Settings;
using Twin.Core.Telemetry;

namespace Twin.Core.Performance;

/// <summary>
/// The twin: what the turbine should produce. Until it is calibrated, that is the configured curve corrected for air
/// density. It takes intervals that have passed a <see cref="ReadingScreen"/>.
/// </summary>
internal sealed class TurbineModel(TurbineSettings settings, Nameplate nameplate, Calibration? calibration)
{
    // Turbulence far outside the reference's says more about the sensor than about the air.
    public const double MaxIntensityOffset = 0.15;

    private readonly AirDensity air = AirDensity.At(settings);

    public TurbineSettings Settings => settings;

    public Calibration? Calibration => calibration;

    /// <summary>Null while there is neither a configured curve nor enough data to fit one.</summary>
    public IPowerCurve? Curve { get; } = nameplate.Curve ?? calibration?.FittedCurve;

    public string? CurveKind => nameplate.CurveKind ?? (Curve is null ? null : "fitted");

    /// <summary>NaN while it is neither configured nor estimated.</summary>
    public double RatedKw { get; } = nameplate.RatedKw ?? calibration?.RatedKw ?? double.NaN;

    /// <summary>The turbine whose calibration this is, if it is borrowed.</summary>
    public string? Lender { get; init; }

    /// <summary>Whether the source leaves out the rows in which the turbine stands, so that no stop can be seen.</summary>
    public bool OmitsStandstills { get; init; }

    public bool RatedIsFromData => nameplate.RatedKw is null;

    /// <summary>
    /// The rating to report. Until full load has been seen it is NaN, and <see cref="RatedKw"/> is only a scale for the methods.
    /// </summary>
    public double KnownRatedKw => !RatedIsFromData || calibration?.SawFullLoad == true ? RatedKw : double.NaN;

    public PowerRange PossiblePower { get; } =
        nameplate.RatedKw is null && calibration is not null
            ? Plausible.PowerSeen(
                calibration.RatedKw,
                calibration.Plateau?.FromMs ?? calibration.KnownUpToMs,
                calibration.HighestKw,
                calibration.SawFullLoad
            )
            : nameplate.PossiblePower;

    public double CutInMs { get; } = nameplate.CutInMs ?? calibration?.CutInMs ?? TurbineSettings.UsualCutInMs;

    public double CutOutMs { get; } = nameplate.CutOutMs;

    /// <summary>The best estimate of the air's real density.</summary>
    public double DensityKgM3(in Interval interval) => air.KgM3(interval);

    /// <summary>The wind in standard air, by the same signals as the reference had.</summary>
    public double NormalWindMs(in Interval interval) =>
        calibration is null
            ? AirDensity.Normalize(interval[Signal.WindSpeedMs], air.KgM3(interval))
            : NormalWindMs(interval, air, calibration.Air);

    public static double NormalWindMs(in Interval interval, AirDensity air, TypicalAir typical) =>
        AirDensity.Normalize(
            interval[Signal.WindSpeedMs],
            air.KgM3(
                Usable(interval[Signal.TemperatureC], typical.TemperatureC),
                Usable(interval[Signal.PressureHpa], typical.PressureHpa),
                Usable(interval[Signal.HumidityPct], typical.HumidityPct)
            )
        );

    /// <summary>NaN with no wind or no curve.</summary>
    public double ExpectedKw(in Interval interval) => ExpectedKw(interval, NormalWindMs(interval));

    /// <param name="vaneShare">See <see cref="LastingYawError.Share"/>.</param>
    public double ExpectedKw(in Interval interval, double normalWindMs, double vaneShare = 1)
    {
        if (Curve is null || double.IsNaN(normalWindMs))
        {
            return double.NaN;
        }

        // The controller starts and stops on the measured wind, whatever the density.
        if (interval[Signal.WindSpeedMs] <= CutInMs || interval[Signal.WindSpeedMs] > CutOutMs)
        {
            return 0;
        }

        if (calibration is null)
        {
            return Curve.PowerKw(Math.Min(normalWindMs, CutOutMs));
        }

        var place = WindGrid.Locate(normalWindMs);
        var powerKw = WindGrid.At(calibration.PowerKw, place);
        if (calibration.Turbulence is { } turbulence && Reading.TurbulenceIntensity(interval) is var intensity && !double.IsNaN(intensity))
        {
            var offset = Math.Clamp(intensity - WindGrid.At(turbulence.Typical, place), -MaxIntensityOffset, MaxIntensityOffset);
            powerKw += offset * WindGrid.At(turbulence.KwPerUnit, place);
        }

        if (calibration.Direction is { } direction && Reading.DirectionDeg(interval) is var degrees && !double.IsNaN(degrees))
        {
            powerKw += Harmonics.Sum(double.DegreesToRadians(degrees), direction.Harmonics) * WindGrid.At(direction.SensitivityKw, place);
        }

        if (calibration.Vane is { IsUsed: true } vane && vane.ErrorDeg(interval) is var errorDeg && !double.IsNaN(errorDeg))
        {
            powerKw += vaneShare * vane.At(errorDeg) * WindGrid.At(vane.SensitivityKw, place);
        }

        // Some turbines run a little above their rating, and then the learned plateau is the limit.
        return Math.Clamp(powerKw, 0, Math.Max(RatedKw, WindGrid.At(calibration.PowerKw, place)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Usable(double value, double typical) => double.IsNaN(typical) || double.IsNaN(value) ? typical : value;
}
