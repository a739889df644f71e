using Twin.Core.Telemetry;
using Twin.Service.Storage;

namespace Twin.Service.Web;

/// <summary>An operator's action as users see it.</summary>
internal sealed record ActionReport(
    long Id,
    ActionKind Kind,
    string Farm,
    string Turbine,
    string? Author,
    DateTime Entered,
    string? Subject
)
{
    /// <summary>Until when what it has forgotten can be brought back. Null for any other action.</summary>
    public DateTime? UndoUntil { get; init; }

    public bool Undoable { get; init; }

    /// <param name="hasOverrides">Whether any override that it has entered is still there.</param>
    public static ActionReport Of(OperatorAction action, bool hasOverrides) =>
        new(
            action.Id,
            action.Kind,
            action.Turbine.Farm,
            action.Turbine.Turbine,
            action.Author.Length > 0 ? action.Author : null,
            EventTime.ToUtc(action.EnteredMs),
            action.Subject
        )
        {
            UndoUntil = action.Undoable ? EventTime.ToUtc(action.UndoableUntilMs) : null,
            Undoable = action.Undoable || hasOverrides,
        };
}
