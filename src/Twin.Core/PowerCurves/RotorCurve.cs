using Twin.Core.Rotor;

namespace Twin.Core.PowerCurves;

/// <summary>
/// The curve of a variable-speed, pitch-regulated turbine known only by its rating and diameter. The rotor holds its best
/// tip-speed ratio until it reaches rated power, and pitches to stay there. A real curve has a rounder knee.
/// </summary>
internal sealed class RotorCurve : IPowerCurve
{
    private readonly double ratedKw;
    private readonly double cutInMs;
    private readonly double cutOutMs;
    private readonly double kwAtOneMs;

    public RotorCurve(double ratedKw, double diameterM, double cutInMs, double cutOutMs, RotorModel model)
    {
        InputGuard.Require(double.IsFinite(ratedKw) && ratedKw > 0, "The rotor model needs a rated power above 0.");
        InputGuard.Require(double.IsFinite(diameterM) && diameterM > 0, "The rotor model needs a rotor diameter above 0.");
        InputGuard.Require(cutInMs < cutOutMs, $"The cut-in ({cutInMs} m/s) must lie below the cut-out ({cutOutMs} m/s).");
        InputGuard.Require(
            model.Efficiency is > 0 and <= 1,
            $"The drivetrain efficiency is {model.Efficiency}; it must be above 0 and at most 1."
        );
        this.ratedKw = ratedKw;
        this.cutInMs = cutInMs;
        this.cutOutMs = cutOutMs;
        kwAtOneMs =
            model.Efficiency * model.Optimum().PowerCoefficient * Momentum.WindPowerKw(1, diameterM, Momentum.StandardAirDensityKgM3);
    }

    public double PowerKw(double windSpeedMs) =>
        windSpeedMs <= cutInMs || windSpeedMs > cutOutMs ? 0 : Math.Clamp(kwAtOneMs * windSpeedMs * windSpeedMs * windSpeedMs, 0, ratedKw);
}
