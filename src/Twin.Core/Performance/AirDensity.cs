using Twin.Core.Rotor;
using Twin.Core.Settings;
using Twin.Core.Telemetry;

namespace Twin.Core.Performance;

/// <summary>Air density at the hub, after IEC 61400-12-1, from whichever of temperature, pressure and humidity there are.</summary>
/// <param name="SitePressurePa">Stands in for a barometer.</param>
internal readonly record struct AirDensity(double SitePressurePa)
{
    private const double StandardKelvin = 288.15;
    private const double ZeroCelsiusKelvin = 273.15;
    private const double DryAirConstant = 287.05;
    private const double VapourConstant = 461.5;

    /// <summary>The standard atmosphere's pressure at the hub's altitude.</summary>
    public static AirDensity At(TurbineSettings settings)
    {
        var altitudeM = (settings.ElevationM ?? 0) + (settings.HubHeightM ?? 0);
        return new AirDensity(
            Momentum.StandardAirDensityKgM3 * DryAirConstant * StandardKelvin * Math.Pow(1 - (2.2557e-5 * altitudeM), 5.25588)
        );
    }

    /// <summary>The wind that would carry the same power in standard air.</summary>
    public static double Normalize(double windSpeedMs, double densityKgM3) =>
        windSpeedMs * Math.Cbrt(densityKgM3 / Momentum.StandardAirDensityKgM3);

    /// <summary>NaN stands for the standard temperature, the site's pressure and dry air.</summary>
    public double KgM3(double temperatureC, double pressureHpa, double humidityPct)
    {
        var kelvin = double.IsNaN(temperatureC) ? StandardKelvin : temperatureC + ZeroCelsiusKelvin;
        var pressurePa = double.IsNaN(pressureHpa) ? SitePressurePa : 100 * pressureHpa;
        var vapourPa = double.IsNaN(humidityPct) ? 0 : humidityPct / 100 * 0.0000205 * Math.Exp(0.0631846 * kelvin);
        return ((pressurePa / DryAirConstant) - (vapourPa * ((1 / DryAirConstant) - (1 / VapourConstant)))) / kelvin;
    }

    public double KgM3(in Interval interval) =>
        KgM3(interval[Signal.TemperatureC], interval[Signal.PressureHpa], interval[Signal.HumidityPct]);
}
