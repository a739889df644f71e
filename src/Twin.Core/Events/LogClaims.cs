using System.Text.RegularExpressions;
using Twin.Core.Compare;
using Twin.Core.Telemetry;

namespace Twin.Core.Events;

/// <summary>
/// What a turbine's events claim of its time, as they stood when this was made.
/// <list type="number">
/// <item>An override, and an event that is said to stop the turbine by its severity or its category, hold until their end.</item>
/// <item>Any other event, a status, and an event with no end lapse once the turbine has run.</item>
/// <item>An event of the log also has a weaker claim to its margin. An override has none.</item>
/// </list>
/// </summary>
internal sealed partial class LogClaims
{
    // Self-tests, yawing into the wind and running up take this long.
    [Limit("ms", Basis.Policy)]
    private const long RestartMs = 30 * EventTime.MinuteMs;

    // The clocks of log and telemetry differ, and a turbine takes a while to run down.
    [Limit("ms", Basis.Policy)]
    private const long LeadMs = EventTime.SlotMs;

    private const long NoEnd = long.MaxValue - EventTime.DayMs;

    // Stands in place of the end of a status that only repeats the one before it.
    private const long Repeats = -1;

    // By start. Those that hold for over a day are kept apart too, so that one long outage widens no search.
    private readonly List<Claim> claims = [];
    private readonly List<Claim> lasting;
    private readonly HashSet<long> backInServiceMs = [];

    public LogClaims(EventLog log, CodeMap codes)
    {
        var events = log.InOrder;
        var ends = EndsOf(events);
        var turns = log.Overrides.Index().ToDictionary(entered => entered.Item, entered => entered.Index);
        var latestStops = new Dictionary<(string Label, EventCategory Category), Claim>();
        foreach (var (index, happened) in events.Index())
        {
            var category = codes.CategoryOf(happened);
            var rank = RankOf(happened, category);
            if (rank is null && SaysItRuns(happened, category))
            {
                backInServiceMs.Add(happened.StartMs);
            }

            if (rank is not null && ends[index] != Repeats)
            {
                var claim = ClaimOf(happened, category, rank.Value, ends[index], happened.Override ? turns[happened] : index);
                claims.Add(rank == ClaimRank.Stop ? JoinedToItsDouble(claim, latestStops) : claim);
            }
        }

        lasting = claims.FindAll(claim => claim.LapsesAfterMs - claim.FromMs > EventTime.DayMs);
    }

    /// <summary>Those that may hold at some time in the period, with their margins, by their start.</summary>
    /// <param name="ranAtMs">The start of the last interval before the period in which the turbine produced.</param>
    public List<Claim> In(long fromMs, long untilMs, long ranAtMs, ClaimRank leastRank)
    {
        var searchFromMs = Math.Min(ranAtMs - LeadMs, fromMs - EventTime.DayMs - RestartMs);
        var near = lasting.TakeWhile(claim => claim.FromMs < searchFromMs).ToList();
        for (var i = FirstAtOrAfter(searchFromMs); i < claims.Count && EventTime.StartOfSlot(claims[i].FromMs) < untilMs; i++)
        {
            near.Add(claims[i]);
        }

        near.RemoveAll(claim => claim.Rank < leastRank || claim.IsOver(fromMs - RestartMs, ranAtMs));
        return [.. near.SelectMany(WithMargin).Where(claim => claim.Rank >= leastRank).OrderBy(claim => claim.FromMs)];
    }

    private static Claim ClaimOf(TurbineEvent happened, EventCategory category, ClaimRank rank, long endMs, int order)
    {
        var isLogged = rank == ClaimRank.Stop || (rank == ClaimRank.Override && category.IsStandstill());

        // With an end of its own, a stop holds even if the turbine runs in between, as during a test in the course of a repair.
        var vouchedUntilMs = rank >= ClaimRank.Stop ? happened.EndMs ?? happened.StartMs : happened.StartMs;
        return new Claim(new StopCause(happened, category, isLogged), rank, happened.StartMs, endMs, vouchedUntilMs + LeadMs, order);
    }

    // Two exports of one log may give the same stop with stamps that differ by a second. Both then have the first as their cause.
    private static Claim JoinedToItsDouble(Claim stop, Dictionary<(string Label, EventCategory Category), Claim> latestStops)
    {
        var kind = (stop.Cause.Event.Label, stop.Cause.Category);
        var overlaps = latestStops.TryGetValue(kind, out var earlier) && stop.FromMs < earlier.UntilMs;
        var joined = overlaps ? stop with { Cause = earlier.Cause } : stop;
        if (stop.Cause.Event.EndMs > earlier.UntilMs)
        {
            latestStops[kind] = joined;
        }

        return joined;
    }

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

    // Null for an event that is never the cause of a stop.
    private static ClaimRank? RankOf(TurbineEvent happened, EventCategory category) =>
        happened.Severity switch
        {
            _ when category.IsEntry() => null,
            _ when happened.Override => ClaimRank.Override,
            EventSeverity.Stop => ClaimRank.Stop,
            EventSeverity.Unknown when category.IsStandstill() => ClaimRank.Stop,
            _ when category.IsStandstill() => ClaimRank.Warning,
            _ when category != EventCategory.None => null,
            EventSeverity.Warning => ClaimRank.Warning,
            EventSeverity.Unknown when !SaysItRuns(happened, category) => happened.IsBareStatus ? ClaimRank.BareStatus : ClaimRank.Unknown,
            _ => null,
        };

    private static bool SaysItRuns(TurbineEvent happened, EventCategory category) =>
        category == EventCategory.None
            ? AllIsWell().IsMatch(happened.Code) || AllIsWell().IsMatch(happened.Text)
            : category is EventCategory.FullPerformance or EventCategory.PartialPerformance;

    [GeneratedRegex(
        @"^(0[0 :./-]*|((wind )?(turbine|wtg|wec|system|anlage) )?(is )?(ok|run|running|normal|"
            + @"(in |normal )?operation|operating|(power )?production|producing|generating|"
            + @"no (errors?|faults?|alarms?)|(in )?betrieb)|正常|运行|正常运行|发电|正常发电|并网|无故障)$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex AllIsWell();

    private IEnumerable<Claim> WithMargin(Claim claim)
    {
        yield return claim;
        if (claim.Rank != ClaimRank.Override)
        {
            yield return claim with
            {
                Rank = claim.Rank switch
                {
                    ClaimRank.Stop => ClaimRank.StopMargin,
                    ClaimRank.Unknown => ClaimRank.UnknownMargin,
                    _ => ClaimRank.WarningMargin,
                },
                FromMs = EventTime.StartOfSlot(claim.FromMs),
                UntilMs = claim.UntilMs + RestartMs,
            };
        }

        // A mean of ten minutes cannot say when in them the turbine came back, and the log does.
        if (claim.Rank >= ClaimRank.Stop && claim.UntilMs > claim.FromMs && backInServiceMs.Contains(claim.UntilMs))
        {
            var slotEndMs = EventTime.StartOfSlot(claim.UntilMs - 1) + EventTime.SlotMs;
            yield return claim with
            {
                Rank = ClaimRank.RunUp,
                FromMs = claim.UntilMs,
                UntilMs = slotEndMs,
            };
        }
    }

    private int FirstAtOrAfter(long timeMs) =>
        ~claims.BinarySearch(default, Comparer<Claim>.Create((claim, _) => claim.FromMs < timeMs ? -1 : 1));
}
