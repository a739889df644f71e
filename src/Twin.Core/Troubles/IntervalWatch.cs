using Twin.Core.Performance;
using Twin.Core.Telemetry;
using Twin.Core.Yaw;

namespace Twin.Core.Troubles;

/// <summary>The troubles that show within hours.</summary>
internal enum Trouble
{
    Stopped,
    Icing,
    Sensor,
    YawHunting,
    YawStuck,
    Silence,

    /// <summary>Of a signal other than wind and power.</summary>
    OtherSensor,
}

/// <summary>A trouble being raised or cleared, as kept with the day on which that happened.</summary>
internal readonly record struct TroubleEvent(Trouble Trouble, bool Raised, SensorProblem Problem, long OnsetMs, long TimeMs, double LostKwh)
{
    /// <summary>Set for <see cref="Trouble.OtherSensor"/>.</summary>
    public Signal Signal { get; init; }
}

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
    private const double StillWithinDeg = 2;

    private Episode stopped;
    private Episode icing;
    private Episode sensor;
    private Episode hunting;
    private Episode stuck;
    private SensorWatch otherSensors;
    private bool silent;
    private bool hadValue;
    private bool hadWindAndPower;
    private bool nacelleKnown;
    private double restingNacelleDeg;
    private double restingWindDeg;

    /// <summary>The end of the last interval that held any value. Until one has, the start of the first, or 0.</summary>
    public long LastDataEndMs { get; private set; }

    /// <summary>The onset of a stop in good wind that is going on, raised or not. Otherwise 0.</summary>
    public readonly long StoppedSinceMs => stopped.OnsetMs;

    public static bool IsGoodWind(in AssessedInterval row, TurbineModel model) =>
        row.ExpectedKw >= GoodWindShare * model.RatedKw || (double.IsNaN(row.ExpectedKw) && row.State == TurbineState.Stopped);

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
        stopped.Step(
            Trouble.Stopped,
            row,
            row.State == TurbineState.Stopped && goodWind,
            running,
            limits.StoppedMinutes,
            RecoveryMinutes,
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
            limits.IcingMinutes,
            SlowRecoveryMinutes,
            events
        );
        icing.Lose(iced ? row.LostKwh : 0);

        // A turbine that never sent wind or power is not faulty, and a calm does not show that a frozen sensor has recovered.
        var missing = row.Problem is SensorProblem.MissingWind or SensorProblem.MissingPower;
        hadWindAndPower |= !missing;
        var faulty =
            row.Problem == SensorProblem.IcedAnemometer
                ? row.PowerKw > GoodWindShare * model.RatedKw && row.PowerKw > IcedAnemometerExcess * row.UsualKw
                : row.State == TurbineState.SensorFault && hadWindAndPower;
        var sound = row.State is not (TurbineState.SensorFault or TurbineState.Calm);
        sensor.Step(Trouble.Sensor, row, faulty, sound, limits.SensorFaultMinutes, SlowRecoveryMinutes, events);
        otherSensors.Step(row, limits.SensorFaultMinutes, SlowRecoveryMinutes, events);

        StepYaw(row, running && row.Interval[Signal.WindSpeedMs] > model.CutInMs + 1, limits.YawMovesPerHour, events);
    }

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
                YawMinutes,
                YawMinutes,
                events
            );
        }

        var nacelleDeg = row.Interval[Signal.NacellePositionDeg];
        if (double.IsNaN(nacelleDeg))
        {
            return;
        }

        // North is rarely the same for the two signals, so the wind is compared with itself as of the nacelle's last move.
        var windDeg = row.Interval[Signal.WindDirectionDeg];
        var moved = !nacelleKnown || Math.Abs(Angle.Turn(restingNacelleDeg, nacelleDeg)) > StillWithinDeg;
        if (moved)
        {
            (nacelleKnown, restingNacelleDeg, restingWindDeg) = (true, nacelleDeg, double.NaN);
        }

        restingWindDeg = double.IsNaN(restingWindDeg) && runningInWind ? windDeg : restingWindDeg;
        var offDeg = double.MaxMagnitudeNumber(Angle.Turn(restingWindDeg, windDeg), row.Interval[Signal.VaneDeg]);
        stuck.Step(
            Trouble.YawStuck,
            row,
            !moved && runningInWind && Math.Abs(offDeg) > MisalignedDeg,
            moved,
            YawMinutes,
            RecoveryMinutes / 3,
            events
        );
    }

    /// <summary>Raises after enough bad time with no good interval between, and clears after enough good time with no bad one.</summary>
    private record struct Episode
    {
        private bool open;
        private long onsetMs;
        private double badMinutes;
        private double goodMinutes;

        public readonly long OnsetMs => onsetMs;

        public double LostKwh { get; private set; }

        public void Step(
            Trouble trouble,
            in AssessedInterval row,
            bool bad,
            bool good,
            double raiseMinutes,
            double clearMinutes,
            List<TroubleEvent> events
        )
        {
            var minutes = row.WholeMinutes;
            if (bad)
            {
                onsetMs = badMinutes == 0 ? row.Interval.TimeMs : onsetMs;
                (badMinutes, goodMinutes) = (badMinutes + minutes, 0);
                if (!open && badMinutes >= raiseMinutes)
                {
                    open = true;
                    events.Add(new TroubleEvent(trouble, true, row.Problem, onsetMs, row.Interval.TimeMs, double.NaN));
                }
            }
            else if (good && (!open || (goodMinutes += minutes) >= clearMinutes))
            {
                if (open)
                {
                    events.Add(new TroubleEvent(trouble, false, SensorProblem.None, onsetMs, row.Interval.TimeMs, LostKwh));
                }

                this = default;
            }
        }

        public void Lose(double kwh) => LostKwh += badMinutes > 0 ? kwh : 0;
    }
}
