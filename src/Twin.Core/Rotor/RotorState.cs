using Twin.Core.Numerics;

namespace Twin.Core.Rotor;

/// <summary>How a rotor worked during one interval. Each figure is NaN where it cannot be computed.</summary>
/// <param name="PowerCoefficient">Shaft power over the wind's power. NaN beyond the Betz limit, where a sensor must be wrong.</param>
/// <param name="ThrustKn">From momentum theory, which knows no drag and no tip loss, so the real thrust is higher.</param>
internal readonly record struct RotorState(double PowerCoefficient, double TipSpeedRatio, double ThrustKn)
{
    /// <param name="powerKw">Electrical power. A turbine that draws power takes none from the wind.</param>
    /// <param name="rotorRpm">NaN where it is not measured, which costs only the tip-speed ratio.</param>
    /// <param name="efficiency">Electrical power over shaft power.</param>
    public static RotorState Of(
        double powerKw,
        double windSpeedMs,
        double rotorRpm,
        double diameterM,
        double airDensityKgM3,
        double efficiency
    )
    {
        if (windSpeedMs.IsAtMostOrUnknown(0) || diameterM.IsAtMostOrUnknown(0))
        {
            return new(double.NaN, double.NaN, double.NaN);
        }

        var tipSpeedRatio = rotorRpm / 60 * Math.PI * diameterM / windSpeedMs;
        if (!double.IsFinite(tipSpeedRatio) || tipSpeedRatio < 0)
        {
            tipSpeedRatio = double.NaN;
        }

        var windPowerKw = Momentum.WindPowerKw(windSpeedMs, diameterM, airDensityKgM3);
        var powerCoefficient = Math.Max(0, powerKw) / efficiency / windPowerKw;
        if (powerCoefficient is not (>= 0 and <= Momentum.BetzLimit))
        {
            return new(double.NaN, tipSpeedRatio, double.NaN);
        }

        var thrustKn = Momentum.ThrustCoefficient(Momentum.Induction(powerCoefficient)) * windPowerKw / windSpeedMs;
        return new(powerCoefficient, tipSpeedRatio, thrustKn);
    }
}
