using Twin.Core.Reports;
using Twin.Core.Telemetry;
using static System.FormattableString;

namespace Twin.Cli.Analyze;

/// <summary>The alerts of one incident, as the findings tell them.</summary>
internal sealed record Incident(IReadOnlyList<(TurbineReport Turbine, AlertReport Alert)> Alerts)
{
    private const int MostNamed = 5;

    /// <summary>The alert that speaks for it: an open one if there is any, and then the most severe and the latest.</summary>
    public AlertReport Main { get; } =
        Alerts.Select(found => found.Alert).MaxBy(alert => (alert.Cleared is null, alert.Severity, alert.Cleared, alert.Raised))!;

    /// <summary>That of its farm.</summary>
    public SiteCalendar Calendar => Alerts[0].Turbine.Calendar;

    /// <summary>In the order of the turbines, and then of time.</summary>
    public static List<Incident> AllOf(IEnumerable<TurbineReport> turbines) =>
        [
            .. turbines
                .SelectMany(turbine => turbine.Alerts.Select(alert => (Turbine: turbine, Alert: alert)))
                .GroupBy(found => found.Alert.Incident)
                .Select(alerts => new Incident([.. alerts])),
        ];

    /// <summary>Its turbines and its rule. While it is open, only the turbines whose alerts are open are named.</summary>
    public string Heading(Func<TurbineReport, string> name)
    {
        var names = Alerts
            .Where(found => Main.Cleared is not null || found.Alert.Cleared is null)
            .Select(found => name(found.Turbine))
            .Distinct()
            .ToList();
        var more = names.Count > MostNamed ? Invariant($" and {names.Count - MostNamed} more") : "";
        var first = Alerts.Min(found => found.Alert.Onset);
        var extent = Alerts.Count > 1 ? Invariant($" (one incident of {Alerts.Count:#,0} alerts from {Calendar.FormatDay(first)})") : "";
        return $"{string.Join(", ", names.Take(MostNamed))}{more}: {Main.Rule}{extent}";
    }
}
