using Twin.Core.Telemetry;

namespace Twin.Simulator.Physics;

/// <summary>
/// The heat in a turbine's drive train, and the sensors that read it. Each component is a lump that its losses warm and
/// its surroundings cool: the nacelle's air for most, and the oil for the gearbox's bearing. A thermostat opens the oil
/// cooler. Dirt, grease and wind, which no signal shows, move each lump by a kelvin or so for days on end.
/// </summary>
internal sealed class Drivetrain
{
    public const string GearOil = "gear_oil";

    /// <summary>The controller takes the power back to keep the oil below this.</summary>
    public const double OilCeilingC = 77;

    private const int Nacelle = 0;
    private const int Oil = 1;
    private const int GearBearing = 2;

    // Above this the thermostat opens, and the cooler takes all but this share of any further heat.
    private const double ThermostatC = 52;
    private const double LeftByCooler = 0.25;

    // The controller allows full load this far below the ceiling, and the least load at it.
    private const double ControlBandK = 3;
    private const double LeastLoad = 0.2;

    private const double WanderK = 0.8;
    private const double WanderSlots = 5 * EventTime.SlotsPerDay;
    private const double SensorNoiseK = 0.15;

    // Streams of their own, so that no other signal changes with them.
    private const int FirstStream = 1 << 24;

    private static readonly Lump[] Lumps =
    [
        new("nacelle", Hours: 1.5, IdleK: 5, FrictionK: 2, LoadK: 6),
        new(GearOil, Hours: 1.2, IdleK: 14, FrictionK: 22, LoadK: 20),
        new("gear_bearing_1", Hours: 0.3, IdleK: 0, FrictionK: 5, LoadK: 7),
        new("generator_bearing_1", Hours: 1, IdleK: 4, FrictionK: 14, LoadK: 9),
        new("stator", Hours: 0.7, IdleK: 8, FrictionK: 12, LoadK: 45),
        new("main_bearing", Hours: 5, IdleK: 2, FrictionK: 10, LoadK: 3),
    ];

    private readonly RandomStream random;
    private readonly RedNoise[] wander;
    private readonly double[] build;
    private readonly double[] celsius = new double[Lumps.Length];
    private readonly double[] readings = new double[Lumps.Length];
    private readonly (PlantedFault Fault, long FromMs, long UntilMs)[] faults;
    private readonly long sentFromMs;
    private bool started;

    public Drivetrain(Scenario scenario, int index, string turbine)
    {
        random = new RandomStream(scenario.Seed, FirstStream + index);
        wander = [.. Lumps.Select(_ => new RedNoise(random, WanderSlots))];
        build = [.. Lumps.Select(_ => random.Between(0.9, 1.1))];
        faults =
        [
            .. scenario
                .Faults.Where(fault => fault.Turbine == turbine && fault is HeatFault)
                .Select(fault => (fault, scenario.TimeMsAt(fault.StartDay), scenario.TimeMsAt(fault.EndDay))),
        ];
        sentFromMs = scenario.TimeMsAt(scenario.TemperaturesFromDay ?? 0);
    }

    public static IReadOnlyList<string> Components { get; } = [.. Lumps.Select(lump => lump.Name)];

    /// <summary>The share of rated power that the controller allows with the oil as it is.</summary>
    public double AllowedLoad => started ? double.Lerp(LeastLoad, 1, Math.Clamp((OilCeilingC - celsius[Oil]) / ControlBandK, 0, 1)) : 1;

    /// <summary>Lets the time of one sample pass, and gives what the sensors then read. Null while they are not sent.</summary>
    /// <param name="load">Power as a share of the rating.</param>
    /// <param name="speed">The rotor's, as a share of its highest.</param>
    public ChannelValue[]? Run(long timeMs, double seconds, double airC, double load, double speed)
    {
        load = Math.Max(0, load);
        for (var at = 0; at < Lumps.Length; at++)
        {
            var lump = Lumps[at];
            var drift = timeMs % EventTime.SlotMs == 0 ? wander[at].Next() : wander[at].Value;
            var around = at switch
            {
                Nacelle => airC,
                GearBearing => celsius[Oil],
                _ => celsius[Nacelle],
            };
            var settledC = around + (build[at] * (lump.IdleK + (lump.FrictionK * speed) + (lump.LoadK * load * (0.4 + (0.6 * load)))));
            if (at == Oil && settledC > ThermostatC)
            {
                settledC = ThermostatC + (LeftByCooler * (settledC - ThermostatC));
            }

            settledC += (WanderK * drift) + FaultHeatK(lump.Name, timeMs, load, speed);
            celsius[at] = started ? double.Lerp(celsius[at], settledC, 1 - Math.Exp(-seconds / 3600 / lump.Hours)) : settledC;
            readings[at] = Read(lump.Name, timeMs, celsius[at] + (SensorNoiseK * random.Normal()), readings[at]);
        }

        started = true;
        return timeMs < sentFromMs ? null : [.. Lumps.Select((lump, at) => new ChannelValue(lump.Name, readings[at]))];
    }

    private double FaultHeatK(string component, long timeMs, double load, double speed)
    {
        double heatK = 0;
        foreach (var (fault, fromMs, untilMs) in faults)
        {
            if (timeMs >= fromMs && timeMs < untilMs && fault is RisingHeat rising && rising.Component == component)
            {
                var grown = rising.GrowthDays > 0 ? Math.Min(1, (timeMs - fromMs) / (rising.GrowthDays * EventTime.DayMs)) : 1;

                // Friction warms whenever the rotor turns, and poor cooling shows with the load.
                heatK += grown * rising.RiseK * (rising is Overheating ? Math.Min(1, 2 * speed) : load);
            }
        }

        return heatK;
    }

    private double Read(string component, long timeMs, double sensedC, double lastC)
    {
        foreach (var (fault, fromMs, untilMs) in faults)
        {
            if (
                timeMs >= fromMs
                && timeMs < untilMs
                && fault is FailedThermometer failed
                && failed.Component == component
                && (started || failed.ReadingC is not null)
            )
            {
                return failed.ReadingC ?? lastC;
            }
        }

        return Math.Round(sensedC, 1) + 0.0;
    }

    /// <param name="Hours">Its time constant.</param>
    /// <param name="IdleK">How far it settles above its surroundings at a standstill. Full speed and full load add the other two.</param>
    private sealed record Lump(string Name, double Hours, double IdleK, double FrictionK, double LoadK);
}
