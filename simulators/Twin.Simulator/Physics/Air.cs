using Twin.Core.Telemetry;

namespace Twin.Simulator.Physics;

/// <summary>The air of one 10-minute slot, over the site or at one turbine.</summary>
internal record struct Air
{
    public double WindMs;
    public double DirectionDeg;
    public double TurbulenceIntensity;
    public double TemperatureC;
    public double PressureHpa;
    public double HumidityPct;
    public double DensityKgM3;

    /// <summary>
    /// The power in the wind across the rotor, over what the wind at the hub suggests. It stands for shear, veer and
    /// stability, which no SCADA signal shows.
    /// </summary>
    public double Yield;

    public static Air Between(in Air from, in Air to, double share) =>
        new()
        {
            WindMs = double.Lerp(from.WindMs, to.WindMs, share),
            DirectionDeg = from.DirectionDeg + (share * Angle.Turn(from.DirectionDeg, to.DirectionDeg)),
            TurbulenceIntensity = double.Lerp(from.TurbulenceIntensity, to.TurbulenceIntensity, share),
            TemperatureC = double.Lerp(from.TemperatureC, to.TemperatureC, share),
            PressureHpa = double.Lerp(from.PressureHpa, to.PressureHpa, share),
            HumidityPct = double.Lerp(from.HumidityPct, to.HumidityPct, share),
            DensityKgM3 = double.Lerp(from.DensityKgM3, to.DensityKgM3, share),
            Yield = double.Lerp(from.Yield, to.Yield, share),
        };
}
