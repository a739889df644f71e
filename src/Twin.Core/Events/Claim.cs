using Twin.Core.Telemetry;

namespace Twin.Core.Events;

/// <summary>
/// How strong a claim is, from weakest to strongest. An event's margin is the time around it: the part of its first interval before
/// it, and the restart after it.
/// </summary>
internal enum ClaimRank
{
    WarningMargin,
    Warning,

    /// <summary>Of a code in the telemetry that has no category. Its stamp is only its interval's.</summary>
    BareStatus,

    /// <summary>Of an event with neither severity nor category.</summary>
    UnknownMargin,
    Unknown,
    StopMargin,

    /// <summary>The rest of the interval in which a stop ends, where the log says that the turbine is back in service.</summary>
    RunUp,
    Stop,
    Override,
    Exclusion,
}

/// <summary>One event's bid for a period of the timeline. At each moment the strongest claim that holds wins.</summary>
/// <param name="UntilMs">Not included.</param>
/// <param name="LapsesAfterMs">The claim is void once the turbine has produced in an interval that began later than this.</param>
/// <param name="Order">The event's place in the log, or for an override, in the order of entry.</param>
internal readonly record struct Claim(StopCause Cause, ClaimRank Rank, long FromMs, long UntilMs, long LapsesAfterMs, int Order)
{
    public static Comparer<Claim> StrongestFirst { get; } = Comparer<Claim>.Create((one, other) => other.Strength.CompareTo(one.Strength));

    /// <summary>Whether it is a stop by itself. Any other claim only explains a stop that the telemetry shows.</summary>
    public bool IsDowntime => Rank is ClaimRank.Stop or ClaimRank.Override && Cause.IsLogged;

    // A run-up goes with the stop's override, and a restart to the event that ended last. Within a category, a line of a log says more
    // than the bare status in telemetry, whose stamp is only its interval's. Then the first to begin is taken for the root cause.
    private (ClaimRank, long Latest, int Priority, bool IsLine, long Earliest, bool HasEnd, int First) Strength =>
        (
            Rank,
            Rank switch
            {
                ClaimRank.Override or ClaimRank.RunUp when Cause.Event.Override => Order + 1,
                ClaimRank.WarningMargin or ClaimRank.UnknownMargin or ClaimRank.StopMargin => UntilMs,
                _ => 0,
            },
            Cause.Category.Priority(),
            !Cause.Event.IsBareStatus,
            -Cause.Event.StartMs,
            Cause.Event.EndMs is not null,
            -Order
        );

    /// <summary>Keeps all other claims out of a period that the operator has excluded.</summary>
    public static Claim Excluding(TimeRange period)
    {
        var entry = new TurbineEvent(period.FromMs ?? 0, period.UntilMs, "", "", EventCategory.Exclude);
        var cause = new StopCause(entry, entry.Category, IsLogged: false);
        return new Claim(cause, ClaimRank.Exclusion, entry.StartMs, entry.EndMs ?? long.MaxValue, long.MaxValue, Order: 0);
    }

    /// <param name="ranAtMs">The start of the last interval in which the turbine produced.</param>
    public bool IsOver(long timeMs, long ranAtMs) => timeMs >= UntilMs || ranAtMs > LapsesAfterMs;
}
