using System.Text.Json;

namespace Twin.Core.Events;

/// <summary>The categories of IEC 61400-26-1, and an operator's entries. The numbers are part of the store's format.</summary>
internal enum EventCategory
{
    None,
    FullPerformance,
    PartialPerformance,
    TechnicalStandby,
    OutOfEnvironmentalSpecification,
    RequestedShutdown,
    OutOfElectricalSpecification,
    ScheduledMaintenance,
    PlannedCorrectiveAction,
    ForcedOutage,
    Suspended,
    ForceMajeure,
    Note,

    /// <summary>A repair or an upgrade.</summary>
    Change,

    /// <summary>The twin, the trends and the alerts pass over the period.</summary>
    Exclude,

    /// <summary>A new reference period begins.</summary>
    Reference,

    /// <summary>No alert is notified during the period.</summary>
    Silence,
    ReadyStandby,
}

internal static class EventCategories
{
    private static readonly string[] Names = [.. Enum.GetNames<EventCategory>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)];

    private static readonly EventCategory[] ByPriority =
    [
        EventCategory.FullPerformance,
        EventCategory.PartialPerformance,
        EventCategory.ReadyStandby,
        EventCategory.TechnicalStandby,
        EventCategory.OutOfEnvironmentalSpecification,
        EventCategory.RequestedShutdown,
        EventCategory.OutOfElectricalSpecification,
        EventCategory.ScheduledMaintenance,
        EventCategory.PlannedCorrectiveAction,
        EventCategory.ForcedOutage,
        EventCategory.Suspended,
        EventCategory.ForceMajeure,
    ];

    private static readonly int[] Priorities = [.. Enum.GetValues<EventCategory>().Select(one => Array.IndexOf(ByPriority, one))];

    /// <summary>From the lowest priority to the highest.</summary>
    public static IReadOnlyList<EventCategory> OfStandard => ByPriority;

    public static IReadOnlyList<EventCategory> All { get; } = [.. ByPriority, .. Enum.GetValues<EventCategory>().Where(IsEntry)];

    /// <summary>Of concurrent categories the standard takes the highest. One that is not the standard's is below them all.</summary>
    public static int Priority(this EventCategory category) => Priorities[(int)category];

    public static string Name(this EventCategory category) => Names[(int)category];

    /// <summary>Null for a name that is no category.</summary>
    public static EventCategory? Named(string name) =>
        Array.IndexOf(Names, name.ToLowerInvariant()) is > 0 and var index ? (EventCategory)index : null;

    /// <summary>Whether it is an operator's entry, which is never the cause of a stop.</summary>
    public static bool IsEntry(this EventCategory category) => category is >= EventCategory.Note and <= EventCategory.Silence;

    public static bool IsStandstill(this EventCategory category) => category.Priority() >= EventCategory.ReadyStandby.Priority();

    /// <summary>Whether the turbine is meant to stand, for the weather, on request or for planned work, so that nobody need act.</summary>
    public static bool IsIntended(this EventCategory category) =>
        category
            is EventCategory.ReadyStandby
                or EventCategory.OutOfEnvironmentalSpecification
                or EventCategory.RequestedShutdown
                or EventCategory.ScheduledMaintenance
                or EventCategory.PlannedCorrectiveAction;
}
