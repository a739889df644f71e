using Twin.Core.Alerts;
using Twin.Core.Analyses;
using Twin.Core.Days;
using Twin.Core.Estimates;
using Twin.Core.Incidents;

namespace Twin.Core.Farm;

/// <summary>A farm's turbines. Their finished days are judged together, and again only when one of those days changes.</summary>
/// <param name="silenceOf">In the service, the alert that the clock has raised for a turbine which has stopped sending, if any.</param>
internal sealed class FarmTwin(string name, IReadOnlyList<Analysis> analyses, Func<TurbineTwin, Alert?>? silenceOf = null)
{
    private readonly SortedList<string, TurbineTwin> turbines = new(StringComparer.Ordinal);
    private readonly Dictionary<TurbineTwin, TurbineFindings> findings = [];
    private readonly IncidentFeed incidents = new(silenceOf);

    // The analyses' matrices are small, and spreading each product over threads costs more than it saves.
    static FarmTwin() => MathNet.Numerics.Control.UseSingleThread();

    public string Name => name;

    public IList<TurbineTwin> Turbines => turbines.Values;

    /// <summary>What its turbines should have made while that could not be measured, as of the last <see cref="Judge"/>.</summary>
    public GapEstimates Gaps { get; } = new();

    /// <summary>Whether a twin or a finished day has changed since the last <see cref="Judge"/>.</summary>
    public bool Stale { get; private set; }

    /// <summary>Takes the place of any twin of the same name.</summary>
    public void Add(TurbineTwin twin)
    {
        if (turbines.TryGetValue(twin.Id.Turbine, out var replaced))
        {
            findings.Remove(replaced);
            incidents.Remove(replaced);
            Stale = true;
        }

        turbines[twin.Id.Turbine] = twin;
        findings[twin] = new TurbineFindings(twin, analyses);
        Stale |= twin.Days.Count > 0;
    }

    public void Remove(TurbineTwin twin)
    {
        turbines.Remove(twin.Id.Turbine);
        findings.Remove(twin);
        incidents.Remove(twin);
        Stale = true;
    }

    /// <summary>Updates one of the farm's turbines, as <see cref="TurbineTwin.Update"/> does.</summary>
    public List<int> Update(TurbineTwin twin, IReadOnlyDictionary<int, long> changes)
    {
        var version = twin.PastVersion;
        var redone = twin.Update(changes);
        Gaps.ForgetLastDay();

        // A turbine's last day counts for the others as soon as one of them has finished that day.
        Stale |= twin.PastVersion != version || (redone.Count > 0 && redone[0] < Gaps.LastDay);
        return redone;
    }

    /// <summary>To be called when a turbine's events have changed. The operator's entries bear on what the analyses find.</summary>
    public void NoteEvents(TurbineTwin twin) => Stale |= findings[twin].JudgedEntryVersion != twin.Events.EntryVersion;

    /// <summary>By key, what the analyses add to the farm's JSON, as of the last <see cref="Judge"/>.</summary>
    public Dictionary<string, object> Sections() => analyses.SelectMany(analysis => analysis.FarmSections).ToDictionary();

    /// <summary>As of the last <see cref="Judge"/>.</summary>
    public TurbineFindings FindingsOf(TurbineTwin twin) => findings[twin];

    /// <summary>All of a turbine's alerts, in the order in which they were raised.</summary>
    public List<Alert> AlertsOf(TurbineTwin twin) => findings[twin].Alerts();

    /// <summary>To be called when a turbine's alerts may have changed since the last <see cref="Judge"/>.</summary>
    public void NoteAlerts(TurbineTwin twin) => incidents.Note(twin);

    /// <summary>For a farm that has been judged. The first call after a change does the grouping.</summary>
    public FarmIncidents Incidents() => incidents.Current(findings);

    /// <summary>
    /// Takes jumps out of the turbines' directions, offers each a like turbine's twin, and then runs the analyses.
    /// Throws nothing that an analysis throws: see <see cref="TurbineFindings.Failures"/>.
    /// </summary>
    /// <param name="reassess">
    /// Is handed each change to a turbine, one at a time, and makes it. A change returns the days that it assessed anew.
    /// By default the changes are made on all cores.
    /// </param>
    public void Judge(Action<TurbineTwin, Func<List<int>>>? reassess = null)
    {
        if (!Stale)
        {
            return;
        }

        Reassess(DirectionSurvey.Of(Turbines), (twin, track) => twin.Follow(track), reassess);
        Reassess(Lenders.Offers(Turbines), (twin, offer) => twin.Borrow(offer), reassess);
        TurbineTwin[] twins = [.. Turbines];
        var errors = new Dictionary<Analysis, Exception>();
        foreach (var analysis in analyses)
        {
            try
            {
                analysis.Compare(twins);
            }
            catch (Exception error)
            {
                errors[analysis] = error;
            }
        }

        var compared = analyses.Except(errors.Keys).ToList();
        List<WindLevel> WindLevelsOf(TurbineTwin twin) => [.. compared.SelectMany(analysis => analysis.WindLevelsOf(twin))];
        Reassess([.. twins.Select(twin => (twin, WindLevelsOf(twin)))], (twin, levels) => twin.AllowFor(levels), reassess);

        // A turbine that has failed meanwhile has a new twin, which no analysis has compared yet.
        Stale = !twins.SequenceEqual(Turbines);
        if (Stale)
        {
            return;
        }

        Gaps.Settle(twins);
        Cores.For(twins.Length, index => findings[twins[index]].Judge(errors));
        Array.ForEach(twins, incidents.Note);
    }

    private static void Reassess<T>(
        List<(TurbineTwin Twin, T Input)> inputs,
        Func<TurbineTwin, T, List<int>> change,
        Action<TurbineTwin, Func<List<int>>>? reassess
    )
    {
        if (reassess is null)
        {
            Cores.For(inputs.Count, index => change(inputs[index].Twin, inputs[index].Input));
        }
        else
        {
            inputs.ForEach(one => reassess(one.Twin, () => change(one.Twin, one.Input)));
        }
    }
}
