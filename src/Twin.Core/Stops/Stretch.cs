using Twin.Core.Events;
using Twin.Core.Performance;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Stops;

/// <summary>
/// A piece of the timeline with one cause. It lies within one <see cref="Observation"/>, so any period's figures are a sum of stretches.
/// </summary>
/// <param name="Cause">Null where nothing explains it.</param>
/// <param name="RanAtMs">That of its observation, as are the activity and the state.</param>
internal readonly record struct Stretch(long FromMs, long UntilMs, StopCause? Cause, long RanAtMs, Activity Activity, TurbineState State)
{
    /// <summary>Its downtime. That is 0 for a run-up, and for blank power that no logged stop covers.</summary>
    public double Hours { get; init; }

    /// <summary>The part of the downtime that <see cref="Uptime"/> leaves out, for lack of sound data.</summary>
    public double UnseenHours { get; init; }

    /// <summary>The part of the downtime whose loss is not measured, and is not in <see cref="LostKwh"/>.</summary>
    public double UnmeasuredHours { get; init; }

    public double LostKwh { get; init; }

    /// <summary>The time that counts towards an alert, unless its cause excuses it.</summary>
    public double GoodWindHours { get; init; }

    public long SlotMs => EventTime.StartOfSlot(FromMs);

    /// <summary>False where an override says that the turbine was in service.</summary>
    public bool IsStop => Cause is not { Event.Override: true, IsLogged: false };

    /// <summary>Moves its loss from the state of its interval to the cause that the timeline gives it.</summary>
    public void MoveLoss(ref PeriodSums sums)
    {
        var cause = IsStop ? TurbineState.Stopped : TurbineState.Normal;
        if (cause != State)
        {
            sums.LostKwh[(int)State] -= LostKwh;
            sums.LostKwh[(int)cause] += LostKwh;
        }
    }
}
