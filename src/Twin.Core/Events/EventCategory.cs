using System.Text.Json;

namespace Twin.Core.Events;

/// <summary>The categories of IEC 61400-26-1, and then an operator's entries. The numbers are part of the store's format.</summary>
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
}

internal static class EventCategories
{
    private static readonly string[] Names = [.. Enum.GetNames<EventCategory>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)];

    public static IReadOnlyList<EventCategory> All { get; } = [.. Enum.GetValues<EventCategory>().Skip(1)];

    public static IReadOnlyList<EventCategory> OfStandard { get; } = [.. All.Where(category => !category.IsEntry())];

    public static string Name(this EventCategory category) => Names[(int)category];

    /// <summary>Null for a name that is no category.</summary>
    public static EventCategory? Named(string name) =>
        Array.IndexOf(Names, name.ToLowerInvariant()) is > 0 and var index ? (EventCategory)index : null;

    /// <summary>Whether it is an operator's entry, which is never the cause of a stop.</summary>
    public static bool IsEntry(this EventCategory category) => category >= EventCategory.Note;

    public static bool IsStandstill(this EventCategory category) =>
        category is >= EventCategory.TechnicalStandby and <= EventCategory.ForceMajeure;

    public static bool IsPlannedWork(this EventCategory category) =>
        category is EventCategory.ScheduledMaintenance or EventCategory.PlannedCorrectiveAction;
}
