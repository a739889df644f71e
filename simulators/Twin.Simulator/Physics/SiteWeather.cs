using MathNet.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Simulator.Physics;

/// <summary>The weather that all turbines share: a lowland site of the northern temperate zone, near longitude 0.</summary>
internal sealed class SiteWeather
{
    private const double HourSlots = 6;
    private const double YearMs = 365.2425 * EventTime.DayMs;
    private const double ColdestMs = 20 * EventTime.DayMs;
    private const double WarmestHourMs = 14 * EventTime.HourMs;
    private const double PrevailingDeg = 240;
    private const double PrevailingPull = 0.7;
    private const double FogTemperatureC = -4;
    private const double FogHumidityPct = 98;
    private const double FogRampMs = 6 * EventTime.HourMs;

    // Set so that the daily energy ratio scatters as at La Haute Borne; see TurbineSite for each turbine's own part.
    private const double CommonYieldDeviation = 0.067;

    private readonly RedNoise along,
        across,
        swell,
        turbulence,
        warmth,
        pressure,
        humidity,
        yield;
    private readonly Wander wander;
    private readonly (long FromMs, long ToMs)[] freezingFogs;
    private readonly double weibullScaleMs;
    private readonly double inverseShape;
    private readonly double wanderDeviation;
    private readonly double meanPressureHpa;

    public SiteWeather(Scenario scenario, RandomStream random)
    {
        along = new RedNoise(random, 40 * HourSlots);
        across = new RedNoise(random, 40 * HourSlots);
        swell = new RedNoise(random, 1 * HourSlots);
        turbulence = new RedNoise(random, 4 * HourSlots);
        warmth = new RedNoise(random, 72 * HourSlots);
        pressure = new RedNoise(random, 96 * HourSlots);
        humidity = new RedNoise(random, 24 * HourSlots);
        yield = new RedNoise(random, 8 * HourSlots);
        wander = new Wander(random);
        inverseShape = 1 / scenario.WeibullShape;
        weibullScaleMs = scenario.MeanWindMs / SpecialFunctions.Gamma(1 + inverseShape);
        wanderDeviation = Wander.YieldDeviation(scenario.WanderPct, scenario.WanderCommonShare);
        meanPressureHpa = 1013.25 - (0.12 * scenario.HubHeightM);
        freezingFogs =
        [
            .. scenario.Faults.OfType<Icing>().Select(icing => (scenario.TimeMsAt(icing.StartDay), scenario.TimeMsAt(icing.EndDay))),
        ];
    }

    public Air NextSlot(long timeMs)
    {
        var winter = Math.Cos(Math.Tau * (timeMs - ColdestMs) / YearMs);
        var afternoon = Math.Cos(Math.Tau * ((timeMs % EventTime.DayMs) - WarmestHourMs) / EventTime.DayMs);

        // Half the squared length of a normal vector is exponential, and a power of that is Weibull. Taking the direction
        // from the same vector makes light winds turn quickly and strong winds hold.
        var (x, y) = (along.Next(), across.Next());
        var weibullMs = weibullScaleMs * Math.Pow(((x * x) + (y * y)) / 2, inverseShape);
        var windMs = weibullMs * (1 + (0.14 * winter) + (0.05 * afternoon) + (0.04 * swell.Next()));

        var fog = FreezingFog(timeMs);
        var temperatureC = 10.5 - (9 * winter) + ((3 - winter) * afternoon) + (3.2 * warmth.Next());
        var humidityPct = Math.Clamp(74 + (8 * winter) - (10 * afternoon) + (9 * humidity.Next()), 15, 100);
        var air = new Air
        {
            WindMs = windMs,
            DirectionDeg = Angle.Normalize(PrevailingDeg + double.RadiansToDegrees(Math.Atan2(y, x + PrevailingPull))),
            TurbulenceIntensity = (0.08 + (0.3 / (windMs + 1.5))) * Math.Max(0.3, 1 + (0.18 * afternoon) + (0.18 * turbulence.Next())),
            TemperatureC = double.Lerp(temperatureC, Math.Min(temperatureC, FogTemperatureC + (0.5 * afternoon)), fog),
            PressureHpa = meanPressureHpa + (8 * pressure.Next()),
            HumidityPct = double.Lerp(humidityPct, FogHumidityPct, fog),
            Yield = 1 + (CommonYieldDeviation * yield.Next()) + (wanderDeviation * wander.Next()),
        };
        air.DensityKgM3 = MoistAirDensityKgM3(air);
        return air;
    }

    // Dry air and vapour as ideal gases, with the Magnus formula for the saturation pressure.
    private static double MoistAirDensityKgM3(in Air air)
    {
        const double DryAirJPerKgK = 287.05;
        const double VapourJPerKgK = 461.5;
        var vapourPa = air.HumidityPct / 100 * 611.2 * Math.Exp(17.62 * air.TemperatureC / (243.12 + air.TemperatureC));
        var dryPa = (100 * air.PressureHpa) - vapourPa;
        return ((dryPa / DryAirJPerKgK) + (vapourPa / VapourJPerKgK)) / (air.TemperatureC + 273.15);
    }

    /// <summary>1 while any turbine ices, falling to 0 over the hours before and after.</summary>
    private double FreezingFog(long timeMs)
    {
        var fog = 0.0;
        foreach (var (fromMs, toMs) in freezingFogs)
        {
            var outsideMs = Math.Max(0, Math.Max(fromMs - timeMs, timeMs - toMs));
            fog = Math.Max(fog, 1 - (outsideMs / FogRampMs));
        }

        return fog;
    }
}
