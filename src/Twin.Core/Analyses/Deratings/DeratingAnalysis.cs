using System.Runtime.CompilerServices;
using Twin.Core.Alerts;
using Twin.Core.Analyses.Caps;
using Twin.Core.Analyses.Temperatures;
using Twin.Core.Days;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using static System.FormattableString;

namespace Twin.Core.Analyses.Deratings;

/// <summary>
/// Answers "does it hold its own power down?". The spells of finished days are judged once a day, and the one that is
/// going on after every interval, so that the alert comes within hours.
/// </summary>
internal sealed class DeratingAnalysis : Analysis
{
    public const string Derating = "derating";

    private readonly ConditionalWeakTable<TurbineTwin, Past> pasts = [];
    private readonly ConditionalWeakTable<TurbineTwin, LimitingEvents> events = [];
    private readonly ConditionalWeakTable<TurbineTwin, CurtailmentKinds> kinds = [];
    private IReadOnlyList<TurbineTwin> turbines = [];

    public override string Name => "deratings";

    public override IReadOnlyList<string> Rules => [Derating];

    public override void Compare(IReadOnlyList<TurbineTwin> farm) => turbines = farm;

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier)
    {
        var overheating = earlier.Where(alert => alert is { Rule: TemperatureAnalysis.Overheating, Severity: Severity.Warning });
        var ceilings = new Ceilings(twin, turbines, [.. overheating]);
        var judge = new SpellJudge(twin, turbines, ceilings, [.. earlier.Where(alert => alert.Rule == CapAnalysis.Capped)]);
        var settledMs = EventTime.StartOfDay(twin.Span.LastDay) - DeratingLimits.LongestLullMs;
        var spells = new List<JudgedSpell>();
        foreach (var spell in Spell.From(twin, 0))
        {
            if (spell.UntilMs >= settledMs)
            {
                settledMs = Math.Min(settledMs, spell.FromMs);
                break;
            }

            Add(spell, judge, spells);
        }

        pasts.AddOrUpdate(twin, new Past(judge, spells, settledMs));
        return new Finding { Notes = [.. NotesOn(spells)] };
    }

    public override IEnumerable<Alert> Follow(TurbineTwin twin)
    {
        var spells = SpellsOf(twin);
        var limits = events.GetValue(twin, _ => new LimitingEvents(twin));
        var deratings = spells.FindAll(one => one.Kind == SpellKind.Derating && !limits.Explain(one.Spell));
        for (int first = 0, last = 0; last < deratings.Count; last++)
        {
            var nextMs = last + 1 < deratings.Count ? deratings[last + 1].Spell.FromMs : long.MaxValue;
            var clearedMs = ClearedMs(twin, deratings[last].Spell, nextMs);
            if (clearedMs is not null || last + 1 == deratings.Count)
            {
                // Once it is known to derate, the spells that are too brief to say so by themselves belong to it too.
                var brief = Spell
                    .From(twin, deratings[first].Spell.FromMs)
                    .TakeWhile(spell => spell.FromMs < (clearedMs ?? long.MaxValue))
                    .Where(spell => spell.HeldMs < twin.Settings.Alerts.DeratingMs && !limits.Explain(spell));
                yield return AlertOf(
                    twin,
                    [.. deratings[first..(last + 1)], .. brief.Select(spell => new JudgedSpell(spell, SpellKind.Brief))],
                    clearedMs
                );
                first = last + 1;
            }
        }
    }

    public override IReadOnlyList<Picture> Pictures(TurbineTwin twin, Alert alert) => DeratingPictures.Of(twin, alert);

    public override IEnumerable<(CurtailedRun Run, CurtailmentKind Kind)> Curtailments(TurbineTwin twin, DayRange range) =>
        kinds.GetValue(twin, _ => new CurtailmentKinds(twin)).In(range, SpellsOf(twin), [.. Follow(twin)]);

    // None until the turbine has been judged.
    private List<JudgedSpell> SpellsOf(TurbineTwin twin)
    {
        if (!pasts.TryGetValue(twin, out var past))
        {
            return [];
        }

        List<JudgedSpell> spells = [.. past.Spells];
        foreach (var spell in Spell.From(twin, past.UntilMs))
        {
            Add(spell, past.Judge, spells);
        }

        return spells;
    }

    private static void Add(Spell spell, SpellJudge judge, List<JudgedSpell> spells)
    {
        if (spell.HeldMs >= judge.LeastRememberedMs)
        {
            spells.Add(judge.Judge(spell, spells));
        }
    }

    private static IEnumerable<string> NotesOn(List<JudgedSpell> spells)
    {
        if (spells.Exists(one => one.Kind == SpellKind.FarmWide))
        {
            yield return "It has been held down together with the other turbines, and sent no power limit. "
                + "That counts as curtailment, and raises no derating alert.";
        }

        if (spells.Exists(one => one.Kind == SpellKind.Scheduled))
        {
            yield return "It is held down at the same hours again and again, as by a noise mode, and sends no power limit. "
                + "That counts as curtailment, and raises no further derating alert.";
        }
    }

    private static double MeanKw(IEnumerable<Spell> spells) => spells.Sum(spell => spell.Runs.Sum(run => run.ActualKwh)) / Hours(spells);

    private static double Hours(IEnumerable<Spell> spells) => (double)spells.Sum(spell => spell.HeldMs) / EventTime.HourMs;

    // Null unless it clears before the next spell begins.
    private static long? ClearedMs(TurbineTwin twin, Spell spell, long nextMs)
    {
        var lastDay = spell.Days.LastDay;
        var freeKw = Math.Min(DeratingLimits.FreeMultiple * MeanKw([spell]), DeratingLimits.FreeShareOfRating * twin.RatedKwOn(lastDay));
        var ranFree = false;
        foreach (
            var day in new DayRange(lastDay + 1, twin.Span.LastDay - 1)
                .DaysOf(twin)
                .TakeWhile(day => EventTime.StartOfDay(day.Day + 1) <= nextMs)
        )
        {
            ranFree |= day.Received.PeakKw > freeKw;
            if (ranFree && day.Day >= lastDay + DeratingLimits.QuietDays)
            {
                return EventTime.StartOfDay(day.Day + 1);
            }
        }

        return null;
    }

    private static Alert AlertOf(TurbineTwin twin, List<JudgedSpell> together, long? clearedMs)
    {
        var spells = together.ConvertAll(one => one.Spell);
        var hours = Hours(spells);
        var meanKw = MeanKw(spells);
        var lostKwh = spells.Sum(spell => spell.Runs.Sum(run => run.LostKwh));
        var expectedKw = meanKw + (lostKwh / hours);
        var ceiling = together.Select(one => one.Ceiling).FirstOrDefault(found => found is not null);
        var since = twin.Calendar.Format(spells[0].FromMs);
        List<string> evidence =
        [
            Invariant($"For {hours:#,0.#} hours it made {meanKw:#,0} kW on average where the twin expects {expectedKw:#,0} kW."),
            "No power limit and no event explains that.",
        ];
        var message =
            $"Power was held down from {since} with no limit or event to explain it; "
            + "check the controller's log for a derating, and its power set point.";
        if (ceiling is not null)
        {
            var name = Part.Words(ceiling.Channel);
            var advice = ceiling.IsOneOfMany
                ? "several parts were above their usual peaks, so check the nacelle's ventilation, and whether hot air derates it by design"
                : Part.Of(ceiling.Channel, twin.Channels.Names).Advice;
            message = Invariant($"Power was held down from {since} while the {name} sat at {ceiling.LevelC:0} °C; {advice}.");
            evidence.Add(
                Invariant($"The {name} stayed at {ceiling.LevelC:0.0} °C, within {ceiling.SpreadK / 2:0.0} K for half of that time. ")
                    + Invariant($"At high load it usually peaks at {ceiling.UsualPeakC:0.0} °C.")
            );
        }

        return new Alert(
            Derating,
            Severity.Warning,
            spells[0].FromMs,
            spells[0].ReachedMs(twin.Settings.Alerts.DeratingMs),
            clearedMs,
            message
        )
        {
            SizePct = 100 * ((meanKw / expectedKw) - 1),
            LostKwh = lostKwh,
            Component = ceiling?.Channel,
            Cause = ceiling is null ? null : AlertCause.Temperature,
            Evidence = evidence,
        };
    }

    /// <param name="UntilMs">The spells that begin before this can grow no more.</param>
    private sealed record Past(SpellJudge Judge, List<JudgedSpell> Spells, long UntilMs);
}
