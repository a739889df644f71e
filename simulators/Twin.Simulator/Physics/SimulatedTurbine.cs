using Twin.Core.Telemetry;

namespace Twin.Simulator.Physics;

/// <summary>One turbine and its sensors. No fault changes which random numbers it draws.</summary>
internal sealed class SimulatedTurbine
{
    // The rotor feels the large gusts; the small eddies that make up the rest of the variance reach only the anemometer.
    private const double GustShare = 0.7;
    private const double EddyShare = 0.714;

    // Sideways turbulence is about 0.8 of that along the wind.
    private const double SwingDegPerIntensity = 0.8 * 180 / Math.PI;

    // A slot is not run second by second. The controller decides this often, on a minute's mean of the swinging wind.
    private const int DecisionsPerSlot = 4;
    private const double SwingLeftInMinuteMean = 0.4;

    private const int StreamsPerTurbine = 3;

    private readonly double ratedKw;
    private readonly RandomStream random;
    private readonly TurbineSite site;
    private readonly Rotor rotor;
    private readonly TurbineFaults faults;
    private readonly RedNoise gust,
        eddy,
        swing;
    private readonly YawDrive yaw;

    // What a sound drive would have done, which is the measure of a yaw fault's loss.
    private readonly YawDrive? soundYaw;

    private readonly Drivetrain? drivetrain;
    private Air previous,
        current;
    private bool storm;
    private double energyKwh;

    public SimulatedTurbine(Scenario scenario, int index, in Air firstWeather)
    {
        RandomStream Stream(int purpose) => new(scenario.Seed, 1 + (StreamsPerTurbine * index) + purpose);

        Id = new TurbineId(scenario.Farm, Scenario.TurbineName(index));
        ratedKw = scenario.RatedKw;
        site = new TurbineSite(scenario, index, Stream(0));
        random = Stream(1);
        rotor = new Rotor(scenario.RatedKw, scenario.RotorDiameterM);
        faults = new TurbineFaults(scenario, scenario.Faults.Where(fault => fault.Turbine == Id.Turbine));
        drivetrain = scenario.Components.Count > 0 ? new Drivetrain(scenario, index, Id.Turbine) : null;
        gust = new RedNoise(random, 15);
        eddy = new RedNoise(random, 2);
        swing = new RedNoise(random, 10);
        current = site.NextSlot(firstWeather, []);
        yaw = new YawDrive(current.DirectionDeg, Stream(2));
        soundYaw = faults.AnyOfYaw ? new YawDrive(current.DirectionDeg, Stream(2)) : null;
    }

    public TurbineId Id { get; }

    public TurbineTruth Truth => new(Id, energyKwh, yaw.Moves, yaw.TravelDeg, faults.Truth);

    /// <summary>Whether a fault, or the storm of the slot before, has it feathered.</summary>
    public bool StandsAt(long timeMs) => storm || faults.StopsAt(timeMs);

    /// <param name="standing">The farm's turbines that cast no wake in this slot, by their index.</param>
    public void BeginSlot(in Air weather, HashSet<int> standing)
    {
        previous = current;
        current = site.NextSlot(weather, standing);
        storm = current.WindMs > (storm ? Rotor.RestartMs : Rotor.CutOutMs);
    }

    /// <summary>Fills in the means of the whole slot.</summary>
    /// <returns>Whether the sample is reported.</returns>
    public bool RunSlot(ref Sample sample)
    {
        var health = faults.YawHealthAt(sample.TimeMs);
        var vaneOffsetDeg = faults.VaneOffsetDegAt(sample.TimeMs);
        var movesBefore = yaw.Moves;
        var swingDeg = SwingLeftInMinuteMean * SwingDegPerIntensity * current.TurbulenceIntensity;
        Span<double> windDeg = stackalloc double[DecisionsPerSlot];
        foreach (ref var degrees in windDeg)
        {
            degrees = current.DirectionDeg + (swingDeg * random.Normal());
        }

        var alignment = Steer(yaw, windDeg, health, vaneOffsetDeg);
        var soundAlignment = soundYaw is null ? alignment : Steer(soundYaw, windDeg, YawHealth.Sound, 0);

        // The nacelle anemometer stands behind the blades, and even its 10-minute mean scatters.
        sample[Signal.WindSpeedMs] = Math.Abs(current.WindMs + (0.06 * random.Normal()));
        sample[Signal.WindSpeedStdMs] = current.WindMs * current.TurbulenceIntensity;
        sample[Signal.WindDirectionDeg] = Angle.Normalize(current.DirectionDeg + vaneOffsetDeg);
        sample[Signal.NacellePositionDeg] = yaw.TakeMeanDeg();
        sample[Signal.YawCount] = yaw.Moves - movesBefore;
        var inflow = new Inflow(current.WindMs, GustShare * current.TurbulenceIntensity, alignment, soundAlignment);
        return Generate(current, inflow, Scenario.SlotSeconds, ref sample);
    }

    /// <summary>Fills in the readings of the first second, and the yaw moves of them all.</summary>
    /// <returns>Whether the sample is reported.</returns>
    public bool RunSeconds(int seconds, ref Sample sample)
    {
        var reported = RunSecond(ref sample);
        for (var second = 1; second < seconds; second++)
        {
            var unsent = new Sample(sample.TimeMs + (second * EventTime.SecondMs));
            RunSecond(ref unsent);
            sample[Signal.YawCount] += unsent[Signal.YawCount];
        }

        return reported;
    }

    private bool RunSecond(ref Sample sample)
    {
        var air = Air.Between(previous, current, (double)(sample.TimeMs % EventTime.SlotMs) / EventTime.SlotMs);
        var rotorWindMs = Math.Max(0, air.WindMs * (1 + (GustShare * air.TurbulenceIntensity * gust.Next())));
        var windDeg = Angle.Normalize(air.DirectionDeg + (SwingDegPerIntensity * air.TurbulenceIntensity * swing.Next()));
        var movesBefore = yaw.Moves;
        var sensedDeg = Angle.Normalize(windDeg + faults.VaneOffsetDegAt(sample.TimeMs));
        yaw.Run(1, sensedDeg, air.WindMs, faults.YawHealthAt(sample.TimeMs));
        soundYaw?.Run(1, windDeg, air.WindMs, YawHealth.Sound);

        sample[Signal.WindSpeedMs] = Math.Abs(rotorWindMs + (air.WindMs * EddyShare * air.TurbulenceIntensity * eddy.Next()));
        sample[Signal.WindDirectionDeg] = sensedDeg;
        sample[Signal.NacellePositionDeg] = yaw.PositionDeg;
        sample[Signal.YawCount] = yaw.Moves - movesBefore;
        var inflow = new Inflow(rotorWindMs, 0, Alignment(yaw, air), Alignment(soundYaw ?? yaw, air));
        return Generate(air, inflow, 1, ref sample);
    }

    private static double Alignment(YawDrive drive, in Air air) => Rotor.Alignment(Angle.Turn(drive.PositionDeg, air.DirectionDeg));

    /// <returns>The rotor's mean alignment over the slot.</returns>
    private double Steer(YawDrive drive, ReadOnlySpan<double> windDeg, YawHealth health, double vaneOffsetDeg)
    {
        drive.TakeMeanDeg();
        var (sum, alignment, alignedAtDeg) = (0.0, 0.0, double.NaN);
        foreach (var degrees in windDeg)
        {
            drive.Run((double)Scenario.SlotSeconds / windDeg.Length, degrees + vaneOffsetDeg, current.WindMs, health);
            if (drive.PositionDeg != alignedAtDeg)
            {
                (alignment, alignedAtDeg) = (Alignment(drive, current), drive.PositionDeg);
            }

            sum += alignment;
        }

        return sum / windDeg.Length;
    }

    private bool Generate(in Air air, in Inflow inflow, double seconds, ref Sample sample)
    {
        var hours = seconds / 3600;
        var available = rotor.Available(air, inflow.WindMs, inflow.Gustiness);
        var ripple = random.Normal();
        var operation = new Operation(ratedKw, available * inflow.Alignment, inflow.Gustiness, ripple);
        if (storm)
        {
            operation.Halt();
        }
        else if (soundYaw is not null)
        {
            var sound = new Operation(ratedKw, available * inflow.SoundAlignment, inflow.Gustiness, ripple);
            faults.BookYawLoss((sound.PowerKw - operation.PowerKw) * hours);
        }

        faults.Impair(sample.TimeMs, air.DirectionDeg, hours, ref operation);
        faults.Derate(sample.TimeMs, hours, (drivetrain?.AllowedLoad ?? 1) * ratedKw, ref operation);
        energyKwh += operation.PowerKw * hours;

        sample[Signal.PowerKw] = operation.PowerKw;
        sample[Signal.PitchDeg] = operation.PitchDeg;
        sample[Signal.RotorRpm] =
            operation.Halted ? 0
            : operation.Generating ? operation.SpeedShare * rotor.Rpm(inflow.WindMs) * (1 + (0.002 * ripple))
            : rotor.IdlingRpm(inflow.WindMs);
        sample[Signal.PowerLimitKw] = operation.ReportedLimitKw;
        sample[Signal.VaneDeg] = Angle.Turn(sample[Signal.NacellePositionDeg], sample[Signal.WindDirectionDeg]);
        sample[Signal.TemperatureC] = air.TemperatureC;
        sample[Signal.PressureHpa] = air.PressureHpa;
        sample[Signal.HumidityPct] = air.HumidityPct;
        sample.Channels = drivetrain?.Run(
            sample.TimeMs,
            seconds,
            air.TemperatureC,
            operation.PowerKw / ratedKw,
            sample[Signal.RotorRpm] / rotor.Rpm(Rotor.CutOutMs)
        );
        return faults.Distort(ref sample);
    }

    private readonly record struct Inflow(double WindMs, double Gustiness, double Alignment, double SoundAlignment);
}
