using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Telemetry;

namespace Twin.Core.Reports;

/// <summary>An event as users see it. What it lacks is null.</summary>
/// <param name="Category">After the configured codes.</param>
internal sealed record EventReport(
    string Id,
    string Farm,
    string Turbine,
    DateTime Start,
    DateTime? End,
    string? Code,
    string? Text,
    string? Category,
    EventSeverity? Severity,
    bool UntilNext,
    bool Override,
    string? Author,
    DateTime? Entered
)
{
    public static EventReport Of(TurbineTwin twin, TurbineEvent happened) =>
        new(
            happened.IdOn(twin.Id),
            twin.Id.Farm,
            twin.Id.Turbine,
            EventTime.ToUtc(happened.StartMs),
            happened.EndMs is { } endMs ? EventTime.ToUtc(endMs) : null,
            OrNull(happened.Code),
            OrNull(happened.Text),
            twin.Stops.Codes.CategoryOf(happened) is not EventCategory.None and var category ? category.Name() : null,
            happened.Severity == EventSeverity.Unknown ? null : happened.Severity,
            happened.UntilNext,
            happened.Override,
            OrNull(happened.Author),
            happened.EnteredMs is { } enteredMs ? EventTime.ToUtc(enteredMs) : null
        );

    private static string? OrNull(string text) => text.Length > 0 ? text : null;
}
