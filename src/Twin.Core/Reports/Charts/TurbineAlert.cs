namespace Twin.Core.Reports.Charts;

/// <summary>An alert in a list, with its turbine and the time at which somebody acknowledged it.</summary>
internal sealed record TurbineAlert(string Farm, string Turbine, DateTime? Acknowledged, AlertReport Alert)
{
    public string? AcknowledgedBy { get; init; }

    /// <summary>The open ones by severity and cost, and then the cleared ones, the latest first.</summary>
    public static IEnumerable<TurbineAlert> ByUrgency(IEnumerable<TurbineAlert> alerts) =>
        alerts
            .OrderByDescending(listed => listed.Alert.Cleared is null ? (true, listed.Alert.Severity, listed.Alert.LostKwh) : default)
            .ThenByDescending(listed => listed.Alert.Raised)
            .ThenBy(listed => listed.Alert.Id, StringComparer.Ordinal);
}
