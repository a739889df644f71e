using Twin.Core.Telemetry;

namespace Twin.Simulator.Physics;

/// <summary>What the faults of one turbine do to it, and what each has cost. A fault acts on the samples stamped within its time.</summary>
internal sealed class TurbineFaults(Scenario scenario, IEnumerable<PlantedFault> planted)
{
    private const double YearMs = EventTime.DaysPerYear * EventTime.DayMs;
    private const double IceGrowthMs = EventTime.HourMs;

    // Losses are booked in the order in which they act, so that a stop is charged only with what the blades had left.
    private readonly Course[] courses =
    [
        .. planted
            .OrderBy(fault =>
                fault switch
                {
                    Curtailment => 1,
                    Stop => 2,
                    _ => 0,
                }
            )
            .Select(fault => new Course(fault, scenario.TimeMsAt(fault.StartDay), scenario.TimeMsAt(fault.EndDay))),
    ];

    private Course? yawFault;

    public bool AnyOfYaw => courses.Any(course => course.Fault is YawHunting or YawStuck or VaneOffset);

    public IReadOnlyList<FaultTruth> Truth => [.. courses.Select(course => new FaultTruth(course.Fault, course.LostKwh))];

    public YawHealth YawHealthAt(long timeMs)
    {
        yawFault = null;
        foreach (var course in courses)
        {
            if (course.Covers(timeMs) && (course.Fault is YawStuck || (course.Fault is YawHunting or VaneOffset && yawFault is null)))
            {
                yawFault = course;
            }
        }

        return yawFault?.Fault switch
        {
            YawStuck => YawHealth.Stuck,
            YawHunting => YawHealth.Hunting,
            _ => YawHealth.Sound,
        };
    }

    /// <summary>How far clockwise of the true wind the vane reads.</summary>
    public double VaneOffsetDegAt(long timeMs)
    {
        double degrees = 0;
        foreach (var course in courses)
        {
            degrees += course.Fault is VaneOffset vane && course.Covers(timeMs) ? vane.Deg : 0;
        }

        return degrees;
    }

    public bool StopsAt(long timeMs)
    {
        foreach (var course in courses)
        {
            if (course.Fault is Stop && course.Covers(timeMs))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Charges the yaw fault that <see cref="YawHealthAt"/> found.</summary>
    public void BookYawLoss(double kwh) => yawFault?.LostKwh += kwh;

    public void Impair(long timeMs, double windDeg, double hours, ref Operation operation)
    {
        foreach (var course in courses)
        {
            if (course.Covers(timeMs) && Applies(course.Fault, timeMs, windDeg))
            {
                var beforeKw = operation.PowerKw;
                Impair(course.Fault, timeMs - course.FromMs, ref operation);
                course.LostKwh += (beforeKw - operation.PowerKw) * hours;
            }
        }
    }

    /// <summary>Holds the power at what the oil's temperature allows, and charges the fault that has made the oil so hot.</summary>
    public void Derate(long timeMs, double hours, double allowedKw, ref Operation operation)
    {
        if (allowedKw < scenario.RatedKw)
        {
            var beforeKw = operation.PowerKw;
            operation.Limit(allowedKw, reported: false);
            Array
                .FindLast(courses, course => course.Fault is RisingHeat { Component: Drivetrain.GearOil } && course.FromMs <= timeMs)
                ?.LostKwh += (beforeKw - operation.PowerKw) * hours;
        }
    }

    /// <returns>Whether the sample is reported at all.</returns>
    public bool Distort(ref Sample sample)
    {
        var reported = true;
        foreach (var course in courses)
        {
            if (course.Fault is AnemometerDrift drift && course.Covers(sample.TimeMs))
            {
                var gain = Math.Max(0, 1 + (drift.PctPerYear / 100 * (sample.TimeMs - course.FromMs) / YearMs));
                sample[Signal.WindSpeedMs] *= gain;
                sample[Signal.WindSpeedStdMs] *= gain;
            }
            else if (course.Fault is EncoderOffset encoder && course.Covers(sample.TimeMs))
            {
                sample[Signal.NacellePositionDeg] = Angle.Normalize(sample[Signal.NacellePositionDeg] + encoder.Deg);
                sample[Signal.WindDirectionDeg] = Angle.Normalize(sample[Signal.WindDirectionDeg] + encoder.Deg);
            }
        }

        foreach (var course in courses)
        {
            if (course.Fault is FrozenSensor frozen && course.Covers(sample.TimeMs))
            {
                sample[frozen.Signal] = course.FrozenReading ??= sample[frozen.Signal];
            }

            reported &= !(course.Fault is Gap && course.Covers(sample.TimeMs));
        }

        return reported;
    }

    private static bool Applies(PlantedFault fault, long timeMs, double windDeg) =>
        fault switch
        {
            NightLoss night => IsBetween((double)(timeMs % EventTime.DayMs) / EventTime.HourMs, night.FromHour, night.ToHour),
            SectorLoss sector => IsBetween(windDeg, sector.FromDeg, sector.ToDeg),
            _ => true,
        };

    // A span that ends before it begins runs through midnight, or through north.
    private static bool IsBetween(double value, double from, double to) =>
        from <= to ? value >= from && value < to : value >= from || value < to;

    private static void Impair(PlantedFault fault, long sinceMs, ref Operation operation)
    {
        switch (fault)
        {
            case Ageing ageing:
                operation.LoseBelowRated(ageing.LossPctPerYear / 100 * sinceMs / YearMs);
                break;
            case StepLoss step:
                operation.LoseBelowRated(step.LossPct / 100);
                break;
            case NightLoss night:
                operation.LoseBelowRated(night.LossPct / 100);
                break;
            case SectorLoss sector:
                operation.LoseBelowRated(sector.LossPct / 100);
                break;
            case PitchOffset pitch:
                operation.RestPitchAt(pitch.Deg);
                break;
            case RotorSpeedOffset speed:
                operation.ChangeSpeed(speed.Pct / 100);
                break;
            case Icing icing:
                operation.Stall(icing.LossPct / 100 * Math.Min(1, sinceMs / IceGrowthMs));
                break;
            case Curtailment curtailment:
                operation.Limit(curtailment.LimitKw, curtailment.Reported);
                break;
            case Stop:
                operation.Halt();
                break;
        }
    }

    private sealed class Course(PlantedFault fault, long fromMs, long toMs)
    {
        public PlantedFault Fault => fault;

        public long FromMs => fromMs;

        public double LostKwh { get; set; }

        public double? FrozenReading { get; set; }

        public bool Covers(long timeMs) => timeMs >= fromMs && timeMs < toMs;
    }
}
