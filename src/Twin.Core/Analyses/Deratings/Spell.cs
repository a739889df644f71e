using Twin.Core.Days;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Deratings;

/// <summary>Runs of curtailment that no power limit explains, with only lulls between them.</summary>
internal sealed class Spell
{
    public List<CurtailedRun> Runs { get; } = [];

    public long FromMs => Runs[0].FromMs;

    public long UntilMs => Runs[^1].UntilMs;

    /// <summary>Without the lulls.</summary>
    public long HeldMs { get; private set; }

    public DayRange Days => new(EventTime.Day(FromMs), EventTime.Day(Runs[^1].FromMs));

    /// <summary>A bit for each hour of the day, in UTC, in which it was held down.</summary>
    public int HoursOfDay { get; private set; }

    /// <summary>The spells of the runs that begin at or after the time, in order.</summary>
    public static IEnumerable<Spell> From(TurbineTwin twin, long fromMs)
    {
        var spell = new Spell();
        for (
            var index = Math.Max(twin.Span.FirstIndex, twin.IndexAtOrAfter(EventTime.Day(fromMs)));
            index <= twin.Span.LastIndex && index < twin.Days.Count;
            index++
        )
        {
            foreach (var run in twin.Days[index].Curtailed)
            {
                if (run.HasLimit || run.FromMs < fromMs)
                {
                    continue;
                }

                if (spell.Runs.Count > 0 && run.FromMs - spell.UntilMs > DeratingLimits.LongestLullMs)
                {
                    yield return spell;
                    spell = new Spell();
                }

                spell.Add(run);
            }
        }

        if (spell.Runs.Count > 0)
        {
            yield return spell;
        }
    }

    /// <summary>When it had been held down for so long. It must have been.</summary>
    public long ReachedMs(long heldMs)
    {
        foreach (var run in Runs)
        {
            if (run.UntilMs - run.FromMs >= heldMs)
            {
                return run.FromMs + heldMs;
            }

            heldMs -= run.UntilMs - run.FromMs;
        }

        return UntilMs;
    }

    /// <summary>The part of its held time that lies within these periods, which must not overlap each other.</summary>
    public double ShareWithin(IEnumerable<(long FromMs, long UntilMs)> periods) =>
        (double)
            periods.Sum(period => Runs.Sum(run => Math.Max(0, Math.Min(run.UntilMs, period.UntilMs) - Math.Max(run.FromMs, period.FromMs))))
        / HeldMs;

    private void Add(CurtailedRun run)
    {
        Runs.Add(run);
        HeldMs += run.UntilMs - run.FromMs;
        for (var hour = run.FromMs / EventTime.HourMs; hour * EventTime.HourMs < run.UntilMs; hour++)
        {
            HoursOfDay |= 1 << (int)(hour % Distributions.HoursPerDay);
        }
    }
}
