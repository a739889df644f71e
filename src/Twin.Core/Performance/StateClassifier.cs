using Twin.Core.Telemetry;

namespace Twin.Core.Performance;

/// <summary>
/// Gives each interval its state. It remembers the last few intervals and the recent level, and that memory is carried from one day to
/// the next. A state that takes some intervals to recognise is then given to those intervals too, back to midnight.
/// </summary>
internal record struct StateClassifier
{
    // Gusts stop a turbine while the mean is still this far below cut-out, and it restarts only when the wind has eased further.
    private const double GustMarginMs = 2;
    private const double RestartMarginMs = 5;

    // No turbine makes this share of rated power at half its cut-in wind.
    private const double ImpossibleInCalmShare = 0.15;

    private FrozenReadings frozen;
    private Curtailment curtailment;
    private IcingDetector icing;
    private RecentLevel level;
    private long previousEndMs;
    private TurbineState previous;

    /// <summary>Classifies the last of the day's rows so far.</summary>
    public void Step(Span<AssessedInterval> rows, TurbineModel model)
    {
        ref var row = ref rows[^1];
        if (row.Interval.TimeMs < previousEndMs && double.IsNaN(row.PowerKw) && double.IsNaN(row.Interval[Signal.WindSpeedMs]))
        {
            // Other signals that come between coarse means: their time is already counted, and nothing is missing.
            row.State = previous;
            row.Problem = SensorProblem.None;
            row.Unsteady = false;
            row.UsualKw = double.NaN;
            row.Interval.DurationS = 0;
            return;
        }

        if (row.Interval.TimeMs - previousEndMs > EventTime.HourMs)
        {
            this = new StateClassifier { level = level, frozen = frozen.AfterGap() };
        }

        previousEndMs = row.Interval.EndMs;
        row.UsualKw = level.UsualKw(row.ExpectedKw, model.RatedKw);
        frozen.Step(row.Interval);
        var (state, problem, intervals) = Classify(row, model);
        row.Unsteady = state == TurbineState.Normal && curtailment.IsBrieflyHeld;
        if (state == TurbineState.Normal && !row.Unsteady)
        {
            level.Step(row, model.RatedKw, model.Calibration?.Habits);
        }

        previous = state;
        for (var i = rows.Length - 1; i >= Math.Max(0, rows.Length - intervals); i--)
        {
            if (i < rows.Length - 1 && rows[i].State == state)
            {
                break;
            }

            rows[i].State = state;
            rows[i].Problem = problem;
        }
    }

    private (TurbineState State, SensorProblem Problem, int Intervals) Classify(in AssessedInterval row, TurbineModel model)
    {
        var windMs = row.Interval[Signal.WindSpeedMs];
        var (problem, intervals) = FindSensorProblem(row, model);
        if (problem != SensorProblem.None)
        {
            return (TurbineState.SensorFault, problem, intervals);
        }

        var standing = row.PowerKw <= (double.IsNaN(model.RatedKw) ? 0 : OperatingRange.StandstillBelow * model.RatedKw);
        if (
            windMs > model.CutOutMs
            || (standing && windMs > model.CutOutMs - (previous == TurbineState.Storm ? RestartMarginMs : GustMarginMs))
        )
        {
            return (TurbineState.Storm, SensorProblem.None, 1);
        }

        if (standing || windMs <= model.CutInMs)
        {
            icing.StepIdle(row.Interval);
            curtailment = default;
            return (IdleState(row, model), SensorProblem.None, 1);
        }

        return double.IsNaN(row.ExpectedKw) ? (TurbineState.Normal, SensorProblem.None, 1) : RunningState(row, model);
    }

    // The first of a run of repeated power was still a reading, and keeps its energy.
    private (SensorProblem Problem, int Intervals) FindSensorProblem(in AssessedInterval row, TurbineModel model)
    {
        var windMs = row.Interval[Signal.WindSpeedMs];
        if (double.IsNaN(row.PowerKw))
        {
            return (row.Rejected.Has(Signal.PowerKw) ? SensorProblem.ImpossiblePower : SensorProblem.MissingPower, 1);
        }

        if (double.IsNaN(windMs))
        {
            return (row.Rejected.Has(Signal.WindSpeedMs) ? SensorProblem.ImpossibleWind : SensorProblem.MissingWind, 1);
        }

        if (!frozen.IsWindDoubtful(model.RatedKw) && frozen.FindFrozenPower(row.ExpectedKw, model.RatedKw))
        {
            return (SensorProblem.FrozenPower, frozen.PowerIntervals - 1);
        }

        if (windMs < model.CutInMs / 2 && row.PowerKw > ImpossibleInCalmShare * model.RatedKw)
        {
            return (SensorProblem.ImpossibleWind, 1);
        }

        if (!frozen.IsWindFrozen(model))
        {
            return (SensorProblem.None, 0);
        }

        return frozen.RepeatTogether
            ? (SensorProblem.FrozenTogether, frozen.PowerIntervals - 1)
            : (SensorProblem.FrozenWind, frozen.WindIntervals);
    }

    private readonly TurbineState IdleState(in AssessedInterval row, TurbineModel model)
    {
        var tooLittleWind = double.IsNaN(row.ExpectedKw)
            ? row.Interval[Signal.WindSpeedMs] < OperatingRange.SureWindPerCutIn * model.CutInMs
            : row.ExpectedKw < OperatingRange.CalmBelow * model.RatedKw;
        if (tooLittleWind)
        {
            return TurbineState.Calm;
        }

        if (Curtailment.IsAtLimit(row.Interval, model.RatedKw))
        {
            return TurbineState.Curtailed;
        }

        return icing.BladesIced ? TurbineState.Icing : TurbineState.Stopped;
    }

    private (TurbineState State, SensorProblem Problem, int Intervals) RunningState(in AssessedInterval row, TurbineModel model)
    {
        var finePitchDeg = (model.Calibration?.FinePitchDeg ?? 0) + level.RaisedPitchDeg;
        var curtailed = curtailment.Step(row.Interval, Math.Min(row.ExpectedKw, row.UsualKw), finePitchDeg, model.RatedKw);

        // Ice can make power flat or low, but it sends no limit and pitches no blade.
        var isAtLimit = Curtailment.IsAtLimit(row.Interval, model.RatedKw);
        if (curtailed > 0 && (!icing.BladesIced || isAtLimit || curtailment.IsHeldByPitch))
        {
            // An iced turbine may feather and start again, so only a limit has the ice forgotten.
            icing = icing.BladesIced && !isAtLimit ? icing : default;
            return (TurbineState.Curtailed, SensorProblem.None, curtailed);
        }

        icing.StepRunning(row, model);
        var intervals = icing.JustStarted ? IcingDetector.Intervals : 1;
        if (icing.AnemometerIced)
        {
            return (TurbineState.SensorFault, SensorProblem.IcedAnemometer, intervals);
        }

        return icing.BladesIced ? (TurbineState.Icing, SensorProblem.None, intervals) : (TurbineState.Normal, SensorProblem.None, 1);
    }
}
