using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Twin.Core.Telemetry;

namespace Twin.Core.Events;

/// <summary>What a log says that an event does to the turbine. The numbers are part of the store's format.</summary>
internal enum EventSeverity
{
    Unknown,
    Info,
    Warning,
    Stop,
}

/// <summary>Something that happened to a turbine over a period: a line of its controller's log, or an operator's entry.</summary>
/// <param name="EndMs">Not included. Null where it is not known.</param>
/// <param name="Code">Empty where there is none, as is the text.</param>
internal sealed record TurbineEvent(long StartMs, long? EndMs, string Code, string Text, EventCategory Category = EventCategory.None)
{
    private const int StartDigits = 11;

    public EventSeverity Severity { get; init; }

    /// <summary>Whether it is a status, which lasts until the turbine's next one.</summary>
    public bool UntilNext { get; init; }

    /// <summary>Whether it wins over the log for its period. It has a category of the standard, and is no status.</summary>
    public bool Override { get; init; }

    /// <summary>The operator's action that entered this override, together with others. Undoing the action removes them all.</summary>
    public long? ActionId { get; init; }

    /// <summary>Whether it is an entry or an override, and no line of the controller's log.</summary>
    public bool IsOperators => Override || Category.IsEntry();

    /// <summary>Whether it is a status with no text, as the telemetry gives them.</summary>
    public bool IsBareStatus => UntilNext && Text.Length == 0;

    public string Author { get; init; } = "";

    /// <summary>When the service first received it.</summary>
    public long? EnteredMs { get; init; }

    /// <summary>The code, or the text in a log that has no codes.</summary>
    public string Label => Code.Length > 0 ? Code : Text;

    /// <summary>
    /// With the start, this tells the event from the turbine's others. An override leaves the log's line as it is, and an action
    /// replaces no earlier override, which therefore holds again once the action is undone.
    /// </summary>
    public string Key => IsOperators ? FormattableString.Invariant($"{Category.Name()}{ActionId}\n{Code}\n{Text}") : Label;

    /// <summary>The start of the event that has this id, or null for text that is no id.</summary>
    public static long? StartIn(string id) =>
        id.Length > StartDigits
        && long.TryParse(id.AsSpan(0, StartDigits), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var startMs)
            ? startMs
            : null;

    /// <summary>The same however often the event is sent or corrected. It begins with the start, by which the event is found.</summary>
    public string IdOn(TurbineId turbine) =>
        StartMs.ToString("x11", CultureInfo.InvariantCulture)
        + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{turbine.Farm}\n{turbine.Turbine}\n{Key}")), 0, 6);

    /// <summary>
    /// This report of an event over an earlier one. What it leaves out stays, so the beginning and the end may arrive in either order.
    /// </summary>
    public TurbineEvent Over(TurbineEvent earlier) =>
        this with
        {
            EndMs = EndMs ?? earlier.EndMs,
            Text = Text.Length > 0 ? Text : earlier.Text,
            Category = Category != EventCategory.None ? Category : earlier.Category,
            Severity = Severity != EventSeverity.Unknown ? Severity : earlier.Severity,
            UntilNext = UntilNext || earlier.UntilNext,
            Author = earlier.Author.Length > 0 ? earlier.Author : Author,
            EnteredMs = earlier.EnteredMs ?? EnteredMs,
        };
}
