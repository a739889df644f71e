using System.Security.Cryptography;
using System.Text;
using Twin.Core.Compare;
using Twin.Core.Telemetry;

namespace Twin.Core.Alerts;

internal enum Severity
{
    Info,
    Warning,
    Critical,
}

/// <summary>Why a turbine loses energy.</summary>
internal enum AlertCause
{
    Pitch,
    YawMisalignment,
    Anemometer,
    Temperature,
    RotorSpeed,
    Sector,
    TimeOfDay,
}

/// <summary>One episode of one rule, on event time.</summary>
/// <param name="OnsetMs">When the trouble began, which is before there was enough evidence to raise it.</param>
/// <param name="Message">One sentence: what was seen and what to check.</param>
internal sealed record Alert(string Rule, Severity Severity, long OnsetMs, long RaisedMs, long? ClearedMs, string Message)
{
    /// <summary>The size of a drop or a drift, or a rate per year. NaN where the rule has none.</summary>
    public double SizePct { get; init; } = double.NaN;

    /// <summary>Energy lost from the onset until now, or until the alert cleared.</summary>
    public double LostKwh { get; init; } = double.NaN;

    /// <summary>The part of the turbine that it is about. One rule may have an alert open on each of several.</summary>
    public string? Component { get; init; }

    /// <summary>
    /// Tells apart the faults that one rule finds on a turbine, so that only the same one counts as having come back. By default it
    /// is the component. Users do not see it.
    /// </summary>
    public string? Fault
    {
        get => field ?? Component;
        init;
    }

    /// <summary>Null where nothing stands out, and where the rule looks for none.</summary>
    public AlertCause? Cause { get; init; }

    /// <summary>
    /// True where a second, independent witness agrees, false where that cannot tell yet, and null for a rule that needs none.
    /// </summary>
    public bool? Confirmed { get; init; }

    /// <summary>When an alert that was raised as <see cref="Severity.Info"/> became a warning, or null.</summary>
    public long? EscalatedMs { get; init; }

    /// <summary>Sentences with their figures.</summary>
    public IReadOnlyList<string> Evidence { get; init; } = [];

    /// <summary>A day is judged when it ends, so that is when its evidence raises or clears the warning.</summary>
    public static Alert Of(Episode days, string rule, string message) =>
        new(
            rule,
            Severity.Warning,
            EventTime.StartOfDay(days.OnsetDay),
            EventTime.StartOfDay(days.RaisedDay + 1),
            (days.ClearedDay + 1) * EventTime.DayMs,
            message
        );

    /// <summary>Whether the time lies from the onset up to, but not including, the clearing.</summary>
    public bool Covers(long timeMs) => timeMs >= OnsetMs && timeMs < (ClearedMs ?? long.MaxValue);

    /// <summary>The same on every run over the same samples.</summary>
    public string IdOn(TurbineId turbine)
    {
        var subject = Component is null ? Rule : $"{Rule}\n{Component}";
        return IdOf(FormattableString.Invariant($"{turbine.Farm}\n{turbine.Turbine}\n{subject}\n{RaisedMs}"));
    }

    /// <summary>The form of the ids of alerts and incidents.</summary>
    public static string IdOf(string key) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)), 0, 10);
}
