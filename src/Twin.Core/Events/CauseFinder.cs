using System.Text.RegularExpressions;
using Twin.Core.Telemetry;

namespace Twin.Core.Events;

/// <summary>One interval in which a turbine stood still although it had wind.</summary>
/// <param name="RanAtMs">The start of the last interval in which it ran. All intervals of one stop share it.</param>
/// <param name="InGoodWind">Whether it counts towards an alert.</param>
internal readonly record struct StoppedInterval(long TimeMs, long EndMs, long RanAtMs, double Hours, double LostKwh, bool InGoodWind);

/// <summary>
/// Finds the event behind each stopped interval, among the events as they stood when it was made.
/// <list type="number">
/// <item>An event that is said to stop the turbine, by its severity or its category, covers the time from its start to its end.</item>
/// <item>Any other event, a status, and an event with no end count only if the turbine has not run since it began.</item>
/// <item>Of those that overlap the interval, a stop beats an event of unknown effect, which beats a warning. Then the first to
/// begin wins.</item>
/// <item>An event goes on to cover the restart after its end, unless one that weighs as much is in force.</item>
/// </list>
/// An interval has one cause, so a change of cause is placed to within an interval.
/// </summary>
internal sealed partial class CauseFinder
{
    // Self-tests, yawing into the wind and running up take this long.
    private const long RestartMs = 30 * EventTime.MinuteMs;

    // The clocks of log and telemetry differ, and a turbine takes a while to run down.
    private const long LeadMs = EventTime.SlotMs;

    private const long NoEnd = long.MaxValue - RestartMs;

    // Stands in place of the end of a status that only repeats the one before it.
    private const long Repeats = -1;

    private readonly List<Claim> claims = [];
    private readonly long longestStopMs;

    public CauseFinder(EventLog log, CodeMap codes)
    {
        var events = log.InOrder;
        var ends = EndsOf(events);
        for (var i = 0; i < events.Count; i++)
        {
            var category = codes.CategoryOf(events[i]);
            if (WeightOf(events[i], category) is not Weight.None and var weight && ends[i] != Repeats)
            {
                claims.Add(new Claim(events[i], category, weight, ends[i]));
            }
        }

        longestStopMs = claims.Where(claim => claim.IsSure).Select(claim => claim.EndMs - claim.Event.StartMs).DefaultIfEmpty().Max();
    }

    private enum Weight
    {
        None,
        Warning,
        Unknown,
        Stop,
    }

    /// <summary>The cause of each, or null.</summary>
    /// <param name="stopped">In order, and at least one.</param>
    public StopCause?[] CausesOf(StoppedInterval[] stopped)
    {
        var fromMs = Math.Min(stopped[0].RanAtMs - LeadMs, stopped[0].TimeMs - RestartMs - longestStopMs);
        var near = new List<Claim>();
        for (var i = FirstAtOrAfter(fromMs); i < claims.Count && claims[i].Event.StartMs < stopped[^1].EndMs; i++)
        {
            if (claims[i].EndMs + RestartMs > stopped[0].TimeMs)
            {
                near.Add(claims[i]);
            }
        }

        return Array.ConvertAll(stopped, interval => CauseOf(interval, near));
    }

    private static StopCause? CauseOf(StoppedInterval interval, List<Claim> near)
    {
        Claim best = default;
        var bestRank = 0;
        foreach (var claim in near)
        {
            var counts = (claim.IsSure ? claim.EndMs : claim.Event.StartMs) >= interval.RanAtMs - LeadMs;
            if (!counts || claim.Event.StartMs >= interval.EndMs || claim.EndMs + RestartMs <= interval.TimeMs)
            {
                continue;
            }

            // Of events that are over, the restart belongs to the one that ended last.
            var inForce = claim.EndMs > interval.TimeMs || claim.Event.StartMs >= interval.TimeMs;
            var rank = (2 * (int)claim.Weight) + (inForce ? 1 : 0);
            if (rank > bestRank || (rank == bestRank && (inForce ? SaysMore(claim, best) : claim.EndMs > best.EndMs)))
            {
                best = claim;
                bestRank = rank;
            }
        }

        return bestRank == 0 ? null : new StopCause(best.Event, best.Category);
    }

    // A log's line says more than the bare status in telemetry, whose stamp is only its interval's. Of two that begin together, one
    // whose end is known does.
    private static bool SaysMore(Claim claim, Claim other) =>
        claim.IsBareStatus != other.IsBareStatus
            ? other.IsBareStatus
            : claim.Event.StartMs == other.Event.StartMs && claim.EndMs != NoEnd && other.EndMs == NoEnd;

    // A status ends where the next one with another code begins.
    private static long[] EndsOf(IReadOnlyList<TurbineEvent> events)
    {
        var ends = new long[events.Count];
        var inForce = new List<int>();
        for (var i = 0; i < events.Count; i++)
        {
            var status = events[i];
            ends[i] = status.EndMs ?? NoEnd;
            if (!status.UntilNext)
            {
                continue;
            }

            // Telemetry states a bare code again after a gap, where a log has a line for each time that something happens.
            if (
                status is { Text: "", EndMs: null }
                && inForce is [var only]
                && events[only].Code == status.Code
                && events[only].EndMs is null
            )
            {
                ends[i] = Repeats;
                continue;
            }

            // Of statuses that share a stamp, nothing says which came last.
            if (inForce.Count > 0 && events[inForce[0]].StartMs < status.StartMs)
            {
                inForce.ForEach(index => ends[index] = events[index].EndMs ?? status.StartMs);
                inForce.Clear();
            }

            inForce.Add(i);
        }

        return ends;
    }

    private static Weight WeightOf(TurbineEvent happened, EventCategory category)
    {
        if (category.IsEntry())
        {
            return Weight.None;
        }

        return happened.Severity switch
        {
            EventSeverity.Stop => Weight.Stop,
            EventSeverity.Unknown when category.IsStandstill() => Weight.Stop,
            _ when category.IsStandstill() => Weight.Warning,
            _ when category != EventCategory.None => Weight.None,
            EventSeverity.Warning => Weight.Warning,
            EventSeverity.Unknown when !AllIsWell().IsMatch(happened.Code) && !AllIsWell().IsMatch(happened.Text) => Weight.Unknown,
            _ => Weight.None,
        };
    }

    [GeneratedRegex(
        @"^(0[0 :./-]*|((wind )?(turbine|wtg|wec|system|anlage) )?(is )?(ok|run|running|normal|"
            + @"(in |normal )?operation|operating|(power )?production|producing|generating|"
            + @"no (errors?|faults?|alarms?)|(in )?betrieb)|正常|运行|正常运行|发电|正常发电|并网|无故障)$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex AllIsWell();

    private int FirstAtOrAfter(long timeMs) =>
        ~claims.BinarySearch(default, Comparer<Claim>.Create((claim, _) => claim.Event.StartMs < timeMs ? -1 : 1));

    private readonly record struct Claim(TurbineEvent Event, EventCategory Category, Weight Weight, long EndMs)
    {
        /// <summary>Whether it holds even if the turbine runs in between, as during a test in the course of a repair.</summary>
        public bool IsSure => Weight == Weight.Stop && Event.EndMs is not null;

        public bool IsBareStatus => Event is { UntilNext: true, Text: "" };
    }
}
