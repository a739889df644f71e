using Twin.Core.Events;

namespace Twin.Core.Settings;

/// <summary>
/// What a maker's codes mean, and which stops count against the turbine. The defaults are the technical availability of IEC 61400-26-1.
/// </summary>
internal sealed record EventSettings
{
    /// <summary>By category, the codes that belong to it.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Codes { get; init; } = new Dictionary<string, IReadOnlyList<string>>();

    /// <summary>Stops that count against the turbine. One whose cause is not known does, until it is explained.</summary>
    public IReadOnlyList<string> Unavailable { get; init; } =
    [EventCategory.PlannedCorrectiveAction.Name(), EventCategory.ForcedOutage.Name(), StopCause.Uncategorised, StopCause.Unexplained];

    /// <summary>Stops whose time counts neither way, unless they are also <see cref="Unavailable"/>.</summary>
    public IReadOnlyList<string> NotCounted { get; init; } =
    [EventCategory.ScheduledMaintenance.Name(), EventCategory.Suspended.Name(), EventCategory.ForceMajeure.Name()];
}
