using System.ComponentModel.DataAnnotations;
using Twin.Core.Alerts;

namespace Twin.Core.Settings;

/// <summary>How long or how large something must be before it raises an alert.</summary>
internal sealed record AlertSettings
{
    /// <summary>Built-in rules that raise nothing.</summary>
    public IReadOnlyList<string> Disabled { get; init; } = [];

    /// <summary>Minutes at a standstill in good wind.</summary>
    [Range(10.0, 100_000)]
    public double StoppedMinutes { get; init; } = 60;

    /// <summary>Minutes of heavy loss to ice.</summary>
    [Range(10.0, 100_000)]
    public double IcingMinutes { get; init; } = 180;

    /// <summary>Minutes of frozen, impossible or missing readings.</summary>
    [Range(10.0, 100_000)]
    public double SensorFaultMinutes { get; init; } = 120;

    /// <summary>Minutes from the end of the last interval.</summary>
    [Range(1.0, 100_000)]
    public double NoDataMinutes { get; init; } = 60;

    public long NoDataMs => (long)(NoDataMinutes * Telemetry.EventTime.MinuteMs);

    /// <summary>The least drop against the other turbines that counts. Noisy turbines and lone ones get a wider allowance.</summary>
    [Range(0.5, 50)]
    public double UnderperformancePct { get; init; } = 2.5;

    /// <summary>The least rate of loss, once it is significant, that raises <c>degradation</c>.</summary>
    [Range(0.0, 50)]
    public double DegradationPctPerYear { get; init; } = 0.5;

    /// <summary>A drive that keeps up this rate for hours is hunting.</summary>
    [Range(1.0, 1000)]
    public double YawMovesPerHour { get; init; } = 30;

    /// <summary>
    /// The least excess of a component's temperature that counts, in kelvin. Noisy channels, lone turbines and unseen weather get a
    /// wider allowance.
    /// </summary>
    [Range(0.5, 40)]
    public double OverheatingK { get; init; } = 3;

    /// <summary>Minutes for which power is held down with no limit or event.</summary>
    [Range(30.0, 100_000)]
    public double DeratingMinutes { get; init; } = 180;

    public long DeratingMs => (long)(DeratingMinutes * Telemetry.EventTime.MinuteMs);

    /// <summary>The operator's own rules, by name.</summary>
    public IReadOnlyDictionary<string, ThresholdRule> Rules { get; init; } = new Dictionary<string, ThresholdRule>();
}

/// <summary>An alert on a figure of a rolling window, judged at the end of each day.</summary>
internal sealed record ThresholdRule
{
    /// <summary>A key of a window in the results, such as <c>deviation_pct</c>.</summary>
    public string Metric { get; init; } = "";

    [Range(1, 3650)]
    public int WindowDays { get; init; } = 7;

    public double? Above { get; init; }

    public double? Below { get; init; }

    /// <summary>The level that clears the alert. By default it is the level that raises it.</summary>
    public double? Clear { get; init; }

    /// <summary>Days in a row that the figure must end beyond the level.</summary>
    [Range(1, 3650)]
    public int ForDays { get; init; } = 1;

    public Severity Severity { get; init; } = Severity.Warning;
}
