using Twin.Core.Compare;
using Twin.Core.Performance;
using Twin.Core.Telemetry;
using Twin.Core.Troubles;

namespace Twin.Core.Stops;

/// <summary>What the telemetry shows a turbine doing.</summary>
internal enum Activity : byte
{
    /// <summary>There is no interval.</summary>
    Gap,

    /// <summary>It may or may not stand: a calm, a storm, ice, a limit of zero, or no sound power.</summary>
    Idle,

    /// <summary>See <see cref="IntervalWatch.IsBlankInWind"/>.</summary>
    BlankInWind,
    Stopped,
    Producing,
    Excluded,
}

/// <summary>What the telemetry says of one interval, or of up to ten minutes of a gap.</summary>
/// <param name="RanAtMs">The start of the last interval before it in which the turbine produced. A whole standstill shares it.</param>
internal readonly record struct Observation(long FromMs, long UntilMs, long RanAtMs, Activity Activity)
{
    /// <summary>That of the interval. A gap has none, and counts as if its sensors had failed.</summary>
    public TurbineState State { get; init; } = TurbineState.SensorFault;

    /// <summary>Whether a standstill in it counts towards an alert.</summary>
    public bool InGoodWind { get; init; }

    public bool IsLossKnown { get; init; }

    /// <summary>The time that its samples stand for.</summary>
    public double Hours { get; init; }

    /// <summary>Expected less actual energy. A calm and a storm lose none.</summary>
    public double LostKwh { get; init; }

    public float ExpectedKwh { get; init; }

    /// <summary>The largest share of it for which the turbine can have stood, given what it made. NaN where that is not known.</summary>
    public float MostStoppedShare { get; init; }

    /// <summary>Whether it is on the timeline even with no logged stop.</summary>
    public bool ShowsStandstill => Activity is Activity.Stopped or Activity.BlankInWind;
}

/// <summary>Turns intervals into observations, and is carried across days.</summary>
internal record struct Observer
{
    // Gusts, the twin's error and a log's clock that is a minute out must not refute a stop.
    [Limit("share of rated power", Basis.Policy)]
    private const double PowerAllowance = 0.1;

    /// <summary>See <see cref="Observation.RanAtMs"/>. 0 until the first interval.</summary>
    public long RanAtMs { get; private set; }

    /// <summary>The end of the last observation, or 0.</summary>
    public long UntilMs { get; private set; }

    /// <param name="row">One whose duration is above 0.</param>
    public Observation Step(in AssessedInterval row, TurbineModel model)
    {
        // What began up to a day before the record can still explain its first stop.
        if (RanAtMs == 0)
        {
            RanAtMs = row.Interval.TimeMs - EventTime.DayMs;
        }

        // Stamps are floored to slots, so a mean of 15 minutes may really begin where the one before it ends.
        var lengthMs = row.Interval.EndMs - row.Interval.TimeMs;
        var followsOn = lengthMs % EventTime.SlotMs != 0 && EventTime.StartOfSlot(UntilMs) == row.Interval.TimeMs;
        var fromMs = followsOn ? UntilMs : row.Interval.TimeMs;
        var losesNothing = row.State is TurbineState.Calm or TurbineState.Storm;
        var observed = new Observation(fromMs, fromMs + lengthMs, RanAtMs, ActivityOf(row, model))
        {
            State = row.State,
            InGoodWind = IntervalWatch.IsGoodWind(row, model),
            IsLossKnown = losesNothing || row.HasMeasuredLoss,
            Hours = row.Interval.Hours,
            LostKwh = losesNothing ? 0 : row.LostKwh,
            ExpectedKwh = row.HasMeasuredLoss ? (float)(row.ExpectedKw * row.Interval.Hours) : 0,
            MostStoppedShare = (float)MostStoppedShare(row, model),
        };
        UntilMs = observed.UntilMs;
        if (IntervalWatch.IsRunning(row, model))
        {
            RanAtMs = row.Interval.TimeMs;
        }

        return observed;
    }

    private static Activity ActivityOf(in AssessedInterval row, TurbineModel model) =>
        row.State switch
        {
            TurbineState.Excluded => Activity.Excluded,
            _ when IntervalWatch.IsRunning(row, model) => Activity.Producing,
            TurbineState.Stopped => Activity.Stopped,
            _ when IntervalWatch.IsBlankInWind(row, model) => Activity.BlankInWind,
            _ => Activity.Idle,
        };

    // Near cut-out the twin has learned from intervals that were partly stopped, so there only the rating says what can be made.
    private static double MostStoppedShare(in AssessedInterval row, TurbineModel model)
    {
        var isTwinSure = row.HasMeasuredLoss && row.SoundWindMs < model.CutOutMs - Curtailment.StormControlMs;
        var possibleKw = isTwinSure ? row.ExpectedKw : model.RatedKw;
        return 1 - ((row.PowerKw - (PowerAllowance * model.RatedKw)) / Math.Max(0, possibleKw));
    }
}
