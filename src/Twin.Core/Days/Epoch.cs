using Twin.Core.Performance;

namespace Twin.Core.Days;

/// <summary>Which intervals a twin learns from: those from the start day on, until they hold this much evidence.</summary>
/// <param name="Final">Whether more data will leave the plan as it is.</param>
internal readonly record struct LearningPlan(int StartDay, int Evidence, bool Final)
{
    // Evidence counts producing 10-minute intervals. Doubling from 63 passes 7, 14, 28 … days' worth, and keeps the
    // total rework of a twin that is still learning linear in its data.
    private const int FirstStep = 63;

    // A first year with long gaps may hold too little. It is then extended to eight weeks' worth.
    private const int LeastForDefault = FirstStep * 128;

    /// <summary>The length of a reference period that the operator has not set.</summary>
    public const int DefaultDays = 365;

    /// <param name="days">All of the turbine's days.</param>
    /// <param name="endDay">The first day of the next epoch.</param>
    /// <param name="untilDay">The configured end of the reference period, if it falls in this epoch.</param>
    public static LearningPlan Of(IList<DaySummary> days, int startIndex, int endDay, int? untilDay, int lastDay)
    {
        if (startIndex >= days.Count || days[startIndex].Day >= endDay)
        {
            return default;
        }

        var startDay = days[startIndex].Day;
        var referenceEnd = Math.Min(endDay, untilDay ?? (startDay + DefaultDays));
        int within = 0,
            available = 0;
        for (
            var i = startIndex;
            i < days.Count
                && days[i].Day < endDay
                && days[i].Day <= lastDay
                && (days[i].Day < referenceEnd || available <= LeastForDefault);
            i++
        )
        {
            available += days[i].Received.Evidence;
            within += days[i].Day < referenceEnd ? days[i].Received.Evidence : 0;
        }

        var over = lastDay >= referenceEnd;
        if (over && untilDay is not null && within < FirstStep)
        {
            // The configured period holds next to nothing, as before its history is loaded. The default stands in.
            return Of(days, startIndex, endDay, null, lastDay);
        }

        if (over && (untilDay is not null || within >= LeastForDefault || referenceEnd == endDay))
        {
            return new LearningPlan(startDay, within < FirstStep ? 0 : within, Final: true);
        }

        // The newest interval may still be filling, so a step is taken only once there is one more.
        var step = 0;
        for (var next = FirstStep; next < available && (!over || next <= LeastForDefault); next *= 2)
        {
            step = next;
        }

        return new LearningPlan(startDay, step, Final: over && step == LeastForDefault);
    }
}

/// <summary>The reach of one reference period: from its start until the operator starts another.</summary>
/// <param name="LearnedUntilMs">The last interval that the twin learned from.</param>
/// <param name="HealthyUntilDay">The end of a reference period that the operator has set, and so vouches for. Otherwise 0.</param>
internal sealed record Epoch(int FromDay, LearningPlan Plan, long LearnedUntilMs, int HealthyUntilDay, Calibration? Calibration)
{
    /// <summary>
    /// What its days were assessed with in place of the turbine's own twin. It is stored with them, so that a restart can tell
    /// whether they still hold.
    /// </summary>
    public Loan? Borrowed { get; init; }
}
