using Twin.Core.Compare;
using Twin.Core.Performance;
using Twin.Core.Telemetry;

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

    /// <summary>Of a latch that this interval has just raised or cleared.</summary>
    public static TroubleEvent Of(Trouble trouble, Latch latch, in AssessedInterval row) =>
        new(trouble, latch.IsOpen, row.Problem, latch.Onset * EventTime.SlotMs, row.Interval.TimeMs, double.NaN);
}
