using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Scada.Times;

namespace Twin.Scada.Events;

/// <summary>The one rule for what an event may be, wherever it comes from.</summary>
internal static class EventRules
{
    private static readonly long LatestEndMs = EventTime.FromUtc(new DateTime(2200, 1, 1));

    /// <summary>Databases write a date in 1899, 1970 or 9999 for an event that is not over.</summary>
    public static long? EndOrNone(long endMs) => endMs >= Limits.EarliestTimeMs && endMs < LatestEndMs ? endMs : null;

    /// <summary>Why the event is refused, or null.</summary>
    public static string? Problem(TurbineEvent happened, long nowMs)
    {
        if (happened.StartMs > nowMs + Limits.EventAheadMs)
        {
            return "the start is more than a year in the future";
        }

        return StampRange.Problem(happened.StartMs, long.MaxValue)
            ?? happened switch
            {
                _ when happened.EndMs < happened.StartMs =>
                    $"the end {EventTime.Format(happened.EndMs.Value)} is before the start {EventTime.Format(happened.StartMs)}",
                { Text.Length: > Limits.EventTextLength } => $"the text is longer than the limit of {Limits.EventTextLength} characters",
                { Code.Length: > 0 } when Names.Problem(happened.Code) is { } problem => $"the code {problem}",
                { Author.Length: > 0 } when Names.Problem(happened.Author) is { } problem => $"the author's name {problem}",
                { Override: true, Category: EventCategory.None } => "an override needs a category, such as forced_outage",
                { Label: "", Category: EventCategory.None } => "the event has no code, text or category",
                { Label: "", Category: EventCategory.Note } => "a note needs a text",
                { EndMs: null, Category: EventCategory.Exclude or EventCategory.Silence } =>
                    $"an entry of the category {happened.Category.Name()} needs an end",
                _ => null,
            };
    }
}
