using Twin.Core.Compare;
using Twin.Core.Numerics;
using Twin.Core.Performance;
using Twin.Core.Telemetry;
using Twin.Core.Yaw;

namespace Twin.Core.Troubles;

/// <summary>Watches intervals for trouble, and is carried across days.</summary>
internal record struct IntervalWatch
{
    private const double RecoveryMinutes = 30;
    private const double SlowRecoveryMinutes = 120;
    private const double YawMinutes = 180;

    // Low wind raises nothing: only intervals in which the twin expects this share of rated power count.
    private const double GoodWindShare = 0.1;

    // Cold air with a poor hour or two is common. An alert needs a loss, or an excess, that is plainly ice.
    private const double HeavyIcingLoss = 0.3;
    private const double IcedAnemometerExcess = 1.5;

    // Controllers tolerate some 10° of misalignment for minutes, and never this much for hours.
    private const double MisalignedDeg = 25;

    // A rotor that idles turns at up to 3 rpm, and the largest generate from 5.
    [Limit("rpm", Basis.Physics)]
    private const double GeneratingRpm = 4;

    private Spell stopped;
    private Spell icing;
    private Spell sensor;
    private Spell hunting;
    private Spell stuck;
    private SensorWatch otherSensors;
    private NacelleRest rest;
    private bool silent;
    private bool hadValue;
    private bool hadWindAndPower;

    /// <summary>The end of the last interval that held any value. Until one has, the start of the first, or 0.</summary>
    public long LastDataEndMs { get; private set; }

    /// <summary>The onset of a stop in good wind that is going on, raised or not. Otherwise 0.</summary>
    public readonly long StoppedSinceMs => stopped.OnsetMs;

    public static bool IsGoodWind(in AssessedInterval row, TurbineModel model) =>
        double.IsNaN(row.ExpectedKw)
            ? row.State == TurbineState.Stopped || row.SoundWindMs >= OperatingRange.SureWindPerCutIn * model.CutInMs
            : row.ExpectedKw >= GoodWindShare * model.RatedKw;

    /// <summary>Whether it sends good wind below cut-out and no power, as a turbine does that has stopped or is cut off.</summary>
    public static bool IsBlankInWind(in AssessedInterval row, TurbineModel model) =>
        IsBlank(row) && IsGoodWind(row, model) && row.SoundWindMs.IsAtMostOrUnknown(model.CutOutMs);

    public static bool IsRunning(in AssessedInterval row, TurbineModel model) =>
        row.PowerKw > (double.IsNaN(model.RatedKw) ? 0 : OperatingRange.StandstillBelow * model.RatedKw);

    public readonly double LostSoFarKwh(Trouble trouble) =>
        trouble switch
        {
            Trouble.Stopped => stopped.LostKwh,
            Trouble.Icing => icing.LostKwh,
            _ => double.NaN,
        };

    /// <param name="complete">False for an interval that is still filling, whose state may yet change.</param>
    public void Step(in AssessedInterval row, bool complete, TurbineModel model, List<TroubleEvent> events)
    {
        var limits = model.Settings.Alerts;
        if (!StepSilence(row, limits.NoDataMs, events) || !complete || row.Interval.DurationS == 0 || row.Interval.IsExcluded)
        {
            return;
        }

        var goodWind = IsGoodWind(row, model);
        var running = IsRunning(row, model);

        // A turbine that never sent both wind and power has neither stopped nor failed.
        hadWindAndPower |= row.Problem is not (SensorProblem.MissingWind or SensorProblem.MissingPower);
        stopped.Step(
            Trouble.Stopped,
            row,
            (row.State == TurbineState.Stopped && goodWind) || (hadWindAndPower && IsBlankInWind(row, model)),
            running,
            new(limits.StoppedMinutes, RecoveryMinutes),
            events
        );
        stopped.Lose(row.State == TurbineState.Stopped ? row.LostKwh : 0);

        var iced = row.State == TurbineState.Icing;
        var heavilyIced = iced && goodWind && row.PowerKw < (1 - HeavyIcingLoss) * row.UsualKw;
        icing.Step(
            Trouble.Icing,
            row,
            heavilyIced,
            !iced && running && row.State != TurbineState.SensorFault,
            new(limits.IcingMinutes, SlowRecoveryMinutes),
            events
        );
        icing.Lose(iced ? row.LostKwh : 0);

        // A calm does not show that a frozen sensor has recovered.
        var faulty =
            row.Problem == SensorProblem.IcedAnemometer
                ? row.PowerKw > GoodWindShare * model.RatedKw && row.PowerKw > IcedAnemometerExcess * row.UsualKw
                : row.State == TurbineState.SensorFault && hadWindAndPower && !IsBlank(row);
        var sound = row.State is not (TurbineState.SensorFault or TurbineState.Calm);
        sensor.Step(Trouble.Sensor, row, faulty, sound, new(limits.SensorFaultMinutes, SlowRecoveryMinutes), events);
        otherSensors.Step(row, new(limits.SensorFaultMinutes, SlowRecoveryMinutes), events);

        StepYaw(row, running && row.Interval[Signal.WindSpeedMs] > model.CutInMs + 1, limits.YawMovesPerHour, events);
    }

    // Many controllers send no power while the turbine stands. Only a rotor at speed shows that it is the meter that has failed.
    private static bool IsBlank(in AssessedInterval row) =>
        row.Problem == SensorProblem.MissingPower
        && !double.IsNaN(row.SoundWindMs)
        && row.Interval[Signal.RotorRpm].IsBelowOrUnknown(GeneratingRpm);

    // Returns whether the interval holds any value.
    private bool StepSilence(in AssessedInterval row, long allowedMs, List<TroubleEvent> events)
    {
        ref readonly var interval = ref row.Interval;
        if (LastDataEndMs == 0)
        {
            LastDataEndMs = interval.TimeMs;
        }

        var dueMs = LastDataEndMs + allowedMs;
        if (!silent && interval.TimeMs > dueMs)
        {
            silent = true;
            events.Add(
                new TroubleEvent(
                    Trouble.Silence,
                    true,
                    hadValue ? SensorProblem.None : SensorProblem.Blank,
                    LastDataEndMs,
                    dueMs,
                    double.NaN
                )
            );
        }

        foreach (var value in row.Received)
        {
            if (!double.IsNaN(value))
            {
                if (silent)
                {
                    events.Add(new TroubleEvent(Trouble.Silence, false, SensorProblem.None, LastDataEndMs, interval.TimeMs, double.NaN));
                }

                silent = false;
                hadValue = true;
                LastDataEndMs = Math.Max(LastDataEndMs, interval.EndMs);
                return true;
            }
        }

        return false;
    }

    private void StepYaw(in AssessedInterval row, bool runningInWind, double huntingMovesPerHour, List<TroubleEvent> events)
    {
        if (row.YawSource == YawSource.Measured || row.Interval[Signal.YawCount] >= 0)
        {
            var rate = row.YawMoves / row.Interval.Hours;
            var windy = runningInWind || double.IsNaN(row.PowerKw);
            hunting.Step(
                Trouble.YawHunting,
                row,
                windy && rate >= huntingMovesPerHour,
                windy && rate < huntingMovesPerHour * 0.75,
                new(YawMinutes, YawMinutes),
                events
            );
        }

        var nacelleDeg = row.Interval[Signal.NacellePositionDeg];
        if (double.IsNaN(nacelleDeg))
        {
            return;
        }

        var moved = rest.Step(nacelleDeg, runningInWind ? row.Interval[Signal.WindDirectionDeg] : double.NaN);
        var offDeg = double.MaxMagnitudeNumber(rest.WindTurnDeg(row.Interval[Signal.WindDirectionDeg]), row.Interval[Signal.VaneDeg]);
        stuck.Step(
            Trouble.YawStuck,
            row,
            !moved && runningInWind && Math.Abs(offDeg) > MisalignedDeg,
            moved,
            new(YawMinutes, RecoveryMinutes / 3),
            events
        );
    }

    /// <summary>One trouble's latch, and the energy that has been lost since its onset.</summary>
    private record struct Spell
    {
        private Latch latch;

        public readonly long OnsetMs => latch.Onset * EventTime.SlotMs;

        public double LostKwh { get; private set; }

        public void Step(Trouble trouble, in AssessedInterval row, bool bad, bool good, LatchLimits minutes, List<TroubleEvent> events)
        {
            if ((bad || good) && latch.Step(bad, minutes, EventTime.Slot(row.Interval.TimeMs), row.WholeMinutes))
            {
                events.Add(TroubleEvent.Of(trouble, latch, row) with { LostKwh = LostKwh });
            }
        }

        public void Lose(double kwh) => LostKwh = latch.IsQuiet ? 0 : LostKwh + kwh;
    }
}
