namespace Twin.Core.Rotor;

/// <summary>One-dimensional momentum theory. The axial induction is the share by which the rotor slows the wind at its disc.</summary>
internal static class Momentum
{
    /// <summary>The largest share of the wind's power that any open rotor can take.</summary>
    public const double BetzLimit = 16.0 / 27;

    /// <summary>Sea level at 15 °C, to which IEC 61400-12-1 refers power curves.</summary>
    public const double StandardAirDensityKgM3 = 1.225;

    /// <summary>½ρπR²v³, the power of the wind through the swept area.</summary>
    public static double WindPowerKw(double windSpeedMs, double diameterM, double airDensityKgM3) =>
        0.5 * airDensityKgM3 * (Math.PI / 4 * diameterM * diameterM) * windSpeedMs * windSpeedMs * windSpeedMs / 1000;

    public static double ThrustCoefficient(double induction) => 4 * induction * (1 - induction);

    /// <summary>The root of Cp = 4a(1 − a)² between 0 and ⅓, in its trigonometric form. NaN below 0 and beyond the Betz limit.</summary>
    public static double Induction(double powerCoefficient)
    {
        var sine = Math.Sin(Math.Asin(Math.Sqrt(powerCoefficient / BetzLimit)) / 3);
        return 4.0 / 3 * sine * sine;
    }
}
