using System.Text.RegularExpressions;
using Twin.Core.Days;
using Twin.Core.Events;

namespace Twin.Core.Analyses.Deratings;

/// <summary>The periods in which a turbine's log, or an operator's entry, says why its power was held down.</summary>
/// <param name="words">Where given, only events whose text has them count.</param>
internal sealed partial class LimitingEvents(TurbineTwin twin, Regex? words = null)
{
    private readonly List<(long FromMs, long UntilMs)> periods = [];
    private IReadOnlyList<TurbineEvent>? log;
    private int read;
    private int? openStatus;

    public bool Explain(Spell spell)
    {
        CatchUp();
        var joined = new List<(long FromMs, long UntilMs)>();
        foreach (var (fromMs, untilMs) in periods.Where(period => period.FromMs < spell.UntilMs && period.UntilMs > spell.FromMs))
        {
            if (joined is [.., var last] && fromMs <= last.UntilMs)
            {
                joined[^1] = (last.FromMs, Math.Max(last.UntilMs, untilMs));
            }
            else
            {
                joined.Add((fromMs, untilMs));
            }
        }

        return spell.ShareWithin(joined) >= DeratingLimits.ExplainedShare;
    }

    [GeneratedRegex(
        @"curtail|de-?rat(?:e|ing)|\b(?:noise|sound).{0,12}(?:mode|reduc|limit|optimi|control|operation)|"
            + @"(?:low|reduced).(?:noise|sound)|"
            + @"(?:power|output|load).{0,20}(?:limit|reduc)|(?:limit|reduc).{0,20}(?:power|output|load)|"
            + @"abregel|drossel|leistungs(?:begrenz|reduz)|schall(?:reduz|optim|modus)|bridage",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NamesLimit();

    // The log hands out the same list for as long as events are only added at its end.
    private void CatchUp()
    {
        var events = twin.Events.InOrder;
        if (!ReferenceEquals(events, log))
        {
            log = events;
            read = 0;
            openStatus = null;
            periods.Clear();
        }

        for (; read < events.Count; read++)
        {
            Take(events[read]);
        }
    }

    private void Take(TurbineEvent happened)
    {
        if (happened.UntilNext && openStatus is { } index)
        {
            periods[index] = (periods[index].FromMs, happened.StartMs);
            openStatus = null;
        }

        var category = twin.Stops.Codes.CategoryOf(happened);
        var isOpenStatus = happened is { UntilNext: true, EndMs: null };

        // A stop with no end is over once the turbine runs.
        var limits =
            category == EventCategory.PartialPerformance
            || NamesLimit().IsMatch(happened.Text)
            || (category.IsStandstill() && (happened.EndMs is not null || isOpenStatus));
        if (limits && words?.IsMatch(happened.Text) != false)
        {
            openStatus = isOpenStatus ? periods.Count : openStatus;
            periods.Add(
                (happened.StartMs, happened.EndMs ?? (isOpenStatus ? long.MaxValue : happened.StartMs + DeratingLimits.OpenEndedMs))
            );
        }
    }
}
