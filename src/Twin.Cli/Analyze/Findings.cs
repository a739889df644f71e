using Twin.Core.Analyses.Ageing;
using Twin.Core.Analyses.Changes;
using Twin.Core.Reports;
using static System.FormattableString;

namespace Twin.Cli.Analyze;

/// <summary>
/// What a reader should know first, in sentences: warnings about the data, open incidents, ageing, repairs, and what has come and gone.
/// </summary>
internal static class Findings
{
    public static IEnumerable<string> Of(IReadOnlyList<TurbineReport> turbines, Func<TurbineReport, string> name)
    {
        foreach (var (warning, names) in NotesOf(turbines, name, TurbineNotes.IsWarning))
        {
            yield return $"{TurbineNotes.Warning} {names ?? "every turbine"}: {TurbineNotes.WithoutLabel(warning)}";
        }

        var incidents = Incident.AllOf(turbines);
        var open = incidents
            .Where(incident => incident.Main.Cleared is null)
            .OrderByDescending(incident => incident.Main.Severity)
            .ThenByDescending(incident => incident.Main.LostKwh)
            .ToList();
        foreach (var incident in open)
        {
            var alert = incident.Main;
            var evidence = alert is { Cause: not null, Evidence: [var first, ..] } ? $" {first}" : "";
            yield return $"{incident.Heading(name)}, open since {incident.Calendar.FormatDay(alert.Raised)}. {alert.Message}{evidence}";
        }

        if (open.Count == 0)
        {
            yield return "No alert is open at the end of the data.";
        }

        foreach (var turbine in turbines)
        {
            if (
                turbine.Degradation is var rate
                && rate.HasTrend()
                && !turbine.Alerts.Any(alert => alert is { Rule: AgeingAnalysis.Degradation, Cleared: null })
            )
            {
                yield return Invariant($"{name(turbine)}: output below rated power changes by {rate.PctPerYear:+0.0;-0.0} % a year ")
                    + Invariant($"(95 % interval {rate.Low:+0.0;-0.0} to {rate.High:+0.0;-0.0}).");
            }
        }

        foreach (var turbine in turbines)
        {
            foreach (var change in turbine.Sections.GetValueOrDefault(ChangeAnalysis.Section) as List<ChangeReport> ?? [])
            {
                var text = change.Text.Length > 0 ? $" ({change.Text})" : "";
                yield return $"{name(turbine)}: change on {turbine.Calendar.FormatDay(change.At)}{text}. {change.Message}";
            }
        }

        // An incident with a diagnosis is rare, so each is told. The rest are counted.
        var over = incidents.Where(incident => incident.Main.Cleared is not null).ToLookup(incident => incident.Main.Evidence.Count > 0);
        foreach (var incident in over[true])
        {
            var cleared = incident.Calendar.FormatDay(incident.Main.Cleared!.Value);
            yield return $"{incident.Heading(name)}, cleared on {cleared}. {incident.Main.Message}";
        }

        var past = over[false].GroupBy(incident => incident.Main.Rule).OrderByDescending(ofRule => ofRule.Count()).Select(Counted).ToList();
        if (past.Count > 0)
        {
            yield return $"Raised and cleared: {string.Join(", ", past)}.";
        }
    }

    /// <summary>Each such note once, with the turbines that have it, or null where all of several do.</summary>
    public static IEnumerable<(string Note, string? Names)> NotesOf(
        IReadOnlyList<TurbineReport> turbines,
        Func<TurbineReport, string> name,
        Func<string, bool> wanted
    ) =>
        turbines
            .SelectMany(turbine => turbine.Notes.Where(wanted).Select(note => (Note: note, Turbine: turbine)))
            .GroupBy(pair => pair.Note, pair => name(pair.Turbine))
            .Select(note => (note.Key, note.Count() == turbines.Count && turbines.Count > 1 ? null : string.Join(", ", note)));

    private static string Counted(IGrouping<string, Incident> ofRule)
    {
        var incidents = Invariant($"{ofRule.Count():#,0} {ofRule.Key}");
        var alerts = ofRule.Sum(incident => incident.Alerts.Count);
        return alerts > ofRule.Count() ? Invariant($"{incidents} ({alerts:#,0} alerts)") : incidents;
    }
}
