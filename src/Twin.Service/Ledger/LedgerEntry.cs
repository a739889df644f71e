using Twin.Core.Alerts;
using Twin.Core.Reports;
using Twin.Core.Reports.Charts;
using Twin.Core.Telemetry;

namespace Twin.Service.Ledger;

/// <summary>How an entry came to be acknowledged.</summary>
internal enum AcknowledgedAs
{
    /// <summary>Before there were incidents. It says nothing of any other alert.</summary>
    Alert,

    Incident,

    /// <summary>It joined an incident that had been acknowledged.</summary>
    Latecomer,
}

/// <summary>An alert with what has been done about it. This is stored as JSON, and is part of the store's format.</summary>
/// <param name="NotifiedAs">The id of the <see cref="Notice"/> that stands or stood for it, if any.</param>
/// <param name="ClearNotified">Whether people have been told of its end.</param>
internal sealed record LedgerEntry(AlertReport Alert, DateTime? Acknowledged = null, string? NotifiedAs = null, bool ClearNotified = false)
{
    /// <summary>Whether its notice named every turbine of the farm.</summary>
    public bool WithFarm { get; init; }

    /// <summary>The highest severity that people have heard of from its notice.</summary>
    public Severity? NotifiedSeverity { get; init; }

    public string? AcknowledgedBy { get; init; }

    public AcknowledgedAs AcknowledgedAs { get; init; }

    /// <summary>Whether it was raised while the turbine was silenced. It is notified if it is still open afterwards.</summary>
    public bool Held { get; init; }

    /// <summary>Whether it joined an incident of which people had heard the end. It is notified if it lasts.</summary>
    public bool Quiet { get; init; }

    public TurbineAlert On(TurbineId turbine) =>
        new(turbine.Farm, turbine.Turbine, Acknowledged, Alert) { AcknowledgedBy = AcknowledgedBy };
}
