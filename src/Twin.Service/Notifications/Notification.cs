using System.Text.Json;
using System.Text.Json.Serialization;
using Twin.Core.Alerts;
using Twin.Core.Reports;
using Twin.Scada.Times;
using static System.FormattableString;

namespace Twin.Service.Notifications;

internal enum AlertChange
{
    Raised,
    Cleared,
}

/// <summary>That an incident was raised or cleared. It is queued, and sent as plain JSON, in this form.</summary>
/// <param name="Id">The same on every retry and after a restart, so that a receiver can drop repeats.</param>
/// <param name="AlertId">
/// The same when it is raised and when it clears, even if a recomputation has since given the alert another id.
/// </param>
/// <param name="Withdrawn">The alert cleared because late data or a changed setting showed that it was mistaken.</param>
internal sealed record Notification(
    string Id,
    AlertChange Event,
    string Farm,
    string Turbine,
    string AlertId,
    bool Withdrawn,
    AlertReport Alert
)
{
    public string Incident => Alert.Incident;

    /// <summary>Set where it stands for several turbines. <see cref="Turbine"/> is then the first that raised an alert.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Turbines { get; init; }

    /// <summary>How many of the farm's turbines are not among those.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Unaffected { get; init; }

    /// <summary>The farm's SiteTimeZone, if it has one, in which people read the times.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? TimeZone { get; init; }

    public static Notification Test(DateTime now)
    {
        var id = Invariant($"test-{now:yyyyMMddHHmmss}");
        var alert = new AlertReport(
            "test",
            now,
            null,
            id,
            Severity.Info,
            now,
            "This is a test of Twin's notifications; no turbine needs attention.",
            double.NaN,
            double.NaN,
            double.NaN
        );
        return new Notification($"{id}-raised", AlertChange.Raised, "test", "test", id, Withdrawn: false, alert);
    }

    public static Notification FromJson(string json) =>
        JsonSerializer.Deserialize<Notification>(json, ReportJson.Options) ?? throw new JsonException("The notification is null.");

    public string ToJson() => JsonSerializer.Serialize(this, ReportJson.Options);

    /// <summary>One line for people.</summary>
    public string Title() => Scada.SafeText.ForTerminal($"{Label()}: {Alert.Rule} on {Subject()}");

    /// <summary>What people read below the title.</summary>
    public string Text() =>
        this switch
        {
            { Withdrawn: true } => $"Later data or a changed setting showed that this alert does not hold: {Alert.Message}",
            { Event: AlertChange.Cleared } => $"Cleared at {AtSite(Alert.Cleared)}. The alert was: {Alert.Message}",
            _ => $"{Alert.Message} Raised at {AtSite(Alert.Raised)}.",
        };

    private string AtSite(DateTime? time) =>
        time is { } utc ? (Zone.Find(TimeZone ?? "UTC") ?? Zone.Utc).ToCalendar().Format(utc) : "an unknown time";

    private string Label() =>
        this switch
        {
            { Withdrawn: true } => "Withdrawn",
            { Event: AlertChange.Cleared } => "Cleared",
            _ => Alert.Severity.ToString(),
        };

    private string Subject() =>
        this switch
        {
            { Turbines: null } => $"{Farm}/{Turbine}",
            { Unaffected: 0 } => $"all of {Farm}",
            _ => Invariant($"{Turbines.Count} turbines of {Farm}"),
        };
}
