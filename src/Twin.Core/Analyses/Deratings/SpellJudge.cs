using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Deratings;

internal enum SpellKind
{
    /// <summary>Too short to say anything.</summary>
    Brief,
    Derating,

    /// <summary>The other turbines were held down with it, as by the grid's operator.</summary>
    FarmWide,

    /// <summary>It keeps to the hours of those before it, as a noise mode does.</summary>
    Scheduled,

    /// <summary>It has been held down ever since its reference period, and has an alert that says so.</summary>
    Capped,
}

internal sealed record JudgedSpell(Spell Spell, SpellKind Kind, Ceiling? Ceiling = null);

/// <summary>
/// Tells a derating from curtailment that is meant, though the turbine sends no limit. A temperature at its ceiling always makes it
/// a derating.
/// </summary>
internal sealed class SpellJudge(TurbineTwin twin, IReadOnlyList<TurbineTwin> farm, Ceilings ceilings, List<Alert> caps)
{
    /// <summary>A shorter spell does not even show a schedule.</summary>
    public long LeastRememberedMs => Math.Min(EventTime.HourMs, twin.Settings.Alerts.DeratingMs);

    /// <param name="before">The earlier spells, in order.</param>
    public JudgedSpell Judge(Spell spell, List<JudgedSpell> before)
    {
        if (spell.HeldMs < twin.Settings.Alerts.DeratingMs)
        {
            return new JudgedSpell(spell, SpellKind.Brief);
        }

        // This goes through the whole farm, and most spells are settled without it.
        var heldWithIt = new Lazy<int>(() => HeldWithIt(spell));

        // One neighbour that is held down too may have a reason of its own, and excuses no hot part.
        if (ceilings.In(spell, isFarmWide: () => heldWithIt.Value > 1) is { } ceiling)
        {
            return new JudgedSpell(spell, SpellKind.Derating, ceiling);
        }

        if (caps.Exists(cap => cap.Covers(spell.FromMs)))
        {
            return new JudgedSpell(spell, SpellKind.Capped);
        }

        if (IsScheduled(spell, before))
        {
            return new JudgedSpell(spell, SpellKind.Scheduled);
        }

        return new JudgedSpell(spell, heldWithIt.Value > 0 ? SpellKind.FarmWide : SpellKind.Derating);
    }

    private static bool IsScheduled(Spell spell, List<JudgedSpell> before)
    {
        const int hours = Distributions.HoursPerDay;
        const long window = (1L << DeratingLimits.ScheduleHours) - 1;
        var recent = before
            .TakeLast(DeratingLimits.ScheduleSpells)
            .Select(earlier => earlier.Spell)
            .Where(earlier => spell.FromMs - earlier.UntilMs <= DeratingLimits.ScheduleMemoryMs)
            .ToList();
        for (var first = 0; first < hours; first++)
        {
            var outside = ~((window << first) | (window >> (hours - first)));
            if (
                (spell.HoursOfDay & outside) == 0
                && recent.Count(earlier => (earlier.HoursOfDay & outside) == 0)
                    >= Math.Max(DeratingLimits.LeastScheduleSpells, DeratingLimits.ScheduleShare * recent.Count)
            )
            {
                return true;
            }
        }

        return false;
    }

    // How many of the others were held down with it, or 0 if those are too few to show a limit. A park controller shares a limit
    // out as it likes, and in a large farm it may leave most turbines alone.
    private int HeldWithIt(Spell spell)
    {
        int running = 0,
            held = 0;
        foreach (var other in farm.Where(other => other != twin))
        {
            var days = spell.Days.DaysOf(other).ToList();
            if (days.Exists(day => day.Sums.ActualKwh > 0))
            {
                var curtailed = days.SelectMany(day => day.Curtailed).Select(run => (run.FromMs, run.UntilMs));
                running++;
                held += spell.ShareWithin(curtailed) >= DeratingLimits.SharedTime ? 1 : 0;
            }
        }

        var isGroup = held >= DeratingLimits.LeastGroup && held >= DeratingLimits.GroupShare * running;
        return isGroup || 2 * held >= running ? held : 0;
    }
}
