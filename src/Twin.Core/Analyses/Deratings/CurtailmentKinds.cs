using System.Text.RegularExpressions;
using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Sums;

namespace Twin.Core.Analyses.Deratings;

/// <summary>Says what held one turbine down in each run of curtailment, in keeping with its <c>derating</c> alerts.</summary>
internal sealed partial class CurtailmentKinds(TurbineTwin twin)
{
    private readonly LimitingEvents anyLimit = new(twin);

    // "Noise curtailment" is a schedule, so that comes first.
    private readonly (CurtailmentKind Kind, LimitingEvents Events)[] named =
    [
        (CurtailmentKind.Schedule, new(twin, NamesSchedule())),
        (CurtailmentKind.Limit, new(twin, NamesOutsideLimit())),
        (CurtailmentKind.Derating, new(twin, NamesDerating())),
    ];

    /// <param name="spells">Those that are long enough to be judged.</param>
    /// <param name="alerts">The turbine's <c>derating</c> alerts.</param>
    public IEnumerable<(CurtailedRun Run, CurtailmentKind Kind)> In(DayRange range, List<JudgedSpell> spells, List<Alert> alerts)
    {
        var judged = new Dictionary<long, CurtailmentKind>();
        foreach (var one in spells.Where(one => one.Spell.Days.Within(range).Days > 0))
        {
            var kind = KindOf(one, alerts);
            one.Spell.Runs.ForEach(run => judged[run.FromMs] = kind);
        }

        return from day in range.DaysOf(twin)
            from run in day.Curtailed
            select (run, run.HasLimit ? CurtailmentKind.Limit : judged.GetValueOrDefault(run.FromMs, KindOfBrief(run.FromMs, alerts)));
    }

    // Once it is known to derate, what is too brief to say so by itself belongs to that too.
    private static CurtailmentKind KindOfBrief(long fromMs, List<Alert> alerts) =>
        alerts.Exists(alert => alert.Covers(fromMs)) ? CurtailmentKind.Derating : CurtailmentKind.Unknown;

    [GeneratedRegex(@"noise|\bsound|\bbats?\b|shadow|schall|schatten|fledermaus|acousti", RegexOptions.IgnoreCase)]
    private static partial Regex NamesSchedule();

    [GeneratedRegex(@"curtail|grid|external|remote|dispatch|set.?point|abregel|netz|einspeise", RegexOptions.IgnoreCase)]
    private static partial Regex NamesOutsideLimit();

    [GeneratedRegex(@"de-?rat(?:e|ing)|temp|therm|\bhot\b|overheat", RegexOptions.IgnoreCase)]
    private static partial Regex NamesDerating();

    private CurtailmentKind KindOf(JudgedSpell one, List<Alert> alerts)
    {
        var isLogged = anyLimit.Explain(one.Spell);
        var loggedKind = isLogged ? Array.Find(named, words => words.Events.Explain(one.Spell)).Kind : CurtailmentKind.Unknown;
        return one.Kind switch
        {
            _ when loggedKind != CurtailmentKind.Unknown => loggedKind,
            SpellKind.FarmWide => CurtailmentKind.Limit,
            SpellKind.Scheduled => CurtailmentKind.Schedule,
            SpellKind.Derating when one.Ceiling is not null || !isLogged => CurtailmentKind.Derating,
            SpellKind.Brief when !isLogged => KindOfBrief(one.Spell.FromMs, alerts),
            _ => CurtailmentKind.Unknown,
        };
    }
}
