using Twin.Core.Telemetry;

namespace Twin.Simulator.Physics;

/// <summary>Turns the site's weather into the air at one turbine: terrain, wakes and local chance.</summary>
internal sealed class TurbineSite
{
    // Set so that a turbine scatters, alone and against its neighbours, as those of La Haute Borne do.
    private const double SlotYieldDeviation = 0.055;
    private const double HoursYieldDeviation = 0.023;
    private const double WeeksYieldDeviation = 0.005;

    private readonly RandomStream random;
    private readonly WakeRose wakes;
    private readonly RedNoise wind,
        veer,
        hoursYield,
        weeksYield;
    private readonly Wander wander;
    private readonly float[] yieldByDegree = new float[360];
    private readonly double wanderDeviation;
    private readonly double exposure;
    private readonly double temperatureOffsetC;

    public TurbineSite(Scenario scenario, int index, RandomStream random)
    {
        this.random = random;
        wakes = new WakeRose(index, scenario.Turbines);
        wind = new RedNoise(random, 3);
        veer = new RedNoise(random, 6);
        hoursYield = new RedNoise(random, EventTime.SlotsPerDay / 3.0);
        weeksYield = new RedNoise(random, 10 * EventTime.SlotsPerDay);
        wander = new Wander(random);
        wanderDeviation = Wander.YieldDeviation(scenario.WanderPct, 1 - scenario.WanderCommonShare);
        exposure = random.Between(0.97, 1.03);
        temperatureOffsetC = random.Between(-0.4, 0.4);

        // Terrain tilts the inflow, so that the same wind at the hub yields more from some directions.
        var (slope, ridge, level) = (random.Between(0, Math.Tau), random.Between(0, Math.Tau), random.Between(0.98, 1.02));
        for (var degree = 0; degree < yieldByDegree.Length; degree++)
        {
            var radians = double.DegreesToRadians(degree);
            yieldByDegree[degree] = (float)(level + (0.02 * Math.Cos(radians - slope)) + (0.015 * Math.Cos((2 * radians) - ridge)));
        }
    }

    public Air NextSlot(in Air site, HashSet<int> standing)
    {
        var air = site;
        var deficit = wakes.Deficit(site.DirectionDeg, site.WindMs, standing);
        air.WindMs *= exposure * (1 - deficit) * (1 + (0.035 * wind.Next()));
        air.DirectionDeg = Angle.Normalize(site.DirectionDeg + (1.5 * veer.Next()));
        air.TurbulenceIntensity = (site.TurbulenceIntensity + (0.3 * deficit)) * (1 + (0.1 * random.Normal()));
        air.TemperatureC += temperatureOffsetC + (0.05 * random.Normal());
        air.Yield +=
            (SlotYieldDeviation * random.Normal())
            + (HoursYieldDeviation * hoursYield.Next())
            + (WeeksYieldDeviation * weeksYield.Next())
            + (wanderDeviation * wander.Next());
        air.Yield *= yieldByDegree[(int)site.DirectionDeg];
        return air;
    }
}
