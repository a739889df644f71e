namespace Twin.Core.Events;

/// <summary>The event that a turbine stood still for.</summary>
/// <param name="Category">After the configured codes.</param>
/// <param name="IsLogged">Whether the event itself says that the turbine stood, as a warning does not.</param>
internal sealed record StopCause(TurbineEvent Event, EventCategory Category, bool IsLogged)
{
    public const string Unexplained = "unexplained";
    public const string Uncategorised = "uncategorised";

    /// <summary>All that stops are divided into.</summary>
    public static IReadOnlyList<string> Groups { get; } =
    [
        .. EventCategories.OfStandard.Where(category => category.IsStandstill()).Select(category => category.Name()),
        Uncategorised,
        Unexplained,
    ];

    /// <summary>One of <see cref="Groups"/>.</summary>
    public static string GroupOf(StopCause? cause) =>
        cause switch
        {
            null => Unexplained,
            _ when cause.Category.IsStandstill() => cause.Category.Name(),
            _ => Uncategorised,
        };
}
