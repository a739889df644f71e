using Twin.Core.Analyses.Ageing;
using Twin.Core.Analyses.Changes;
using Twin.Core.Reports;
using static System.FormattableString;

namespace Twin.Cli.Analyze;

/// <summary>
/// What a reader should know first, in sentences: warnings about the data, alerts still open, ageing, repairs, and what has come and gone.
/// </summary>
internal static class Findings
{
    public static IEnumerable<string> Of(IReadOnlyList<TurbineReport> turbines, Func<TurbineReport, string> name)
    {
        foreach (var (warning, names) in NotesOf(turbines, name, TurbineNotes.IsWarning))
        {
            yield return $"{TurbineNotes.Warning} {names ?? "every turbine"}: {TurbineNotes.WithoutLabel(warning)}";
        }

        var open = turbines
            .SelectMany(turbine => turbine.Alerts.Where(alert => alert.Cleared is null).Select(alert => (Turbine: turbine, Alert: alert)))
            .OrderByDescending(found => found.Alert.Severity)
            .ThenByDescending(found => found.Alert.LostKwh)
            .ToList();
        foreach (var (turbine, alert) in open)
        {
            yield return (
                Invariant($"{name(turbine)}: {alert.Rule}, open since {alert.Raised:yyyy-MM-dd}. ")
                + Invariant($"{alert.Message}{(alert.Cause is null ? "" : $" {alert.Evidence.ElementAtOrDefault(0)}")}")
            ).TrimEnd();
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
                && !open.Exists(found => found.Turbine == turbine && found.Alert.Rule == AgeingAnalysis.Degradation)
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
                yield return Invariant($"{name(turbine)}: ")
                    + Invariant($"change on {change.At:yyyy-MM-dd}{(change.Text.Length > 0 ? $" ({change.Text})" : "")}. {change.Message}");
            }
        }

        // An alert with a diagnosis is rare, so each is told. The rest are counted.
        foreach (var turbine in turbines)
        {
            foreach (var alert in turbine.Alerts.Where(alert => alert is { Evidence.Count: > 0, Cleared: not null }))
            {
                yield return Invariant($"{name(turbine)}: {alert.Rule}, cleared on {alert.Cleared:yyyy-MM-dd}. {alert.Message}");
            }
        }

        var past = turbines
            .SelectMany(turbine => turbine.Alerts)
            .Where(alert => alert is { Evidence.Count: 0, Cleared: not null })
            .CountBy(alert => alert.Rule)
            .OrderByDescending(rule => rule.Value)
            .Select(rule => Invariant($"{rule.Value:#,0} {rule.Key}"))
            .ToList();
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
}
