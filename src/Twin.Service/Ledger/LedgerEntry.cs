using Twin.Core.Reports;
using Twin.Core.Reports.Charts;
using Twin.Core.Telemetry;

namespace Twin.Service.Ledger;

/// <summary>An alert with what has been done about it. This is stored as JSON, and is part of the store's format.</summary>
/// <param name="NotifiedAs">The id under which its raising was notified, if it was.</param>
internal sealed record LedgerEntry(AlertReport Alert, DateTime? Acknowledged = null, string? NotifiedAs = null, bool ClearNotified = false)
{
    /// <summary>Whether that id is a <see cref="FarmOutage"/>'s that is still going on, and will tell of its end too.</summary>
    public bool WithFarm { get; init; }

    public string? AcknowledgedBy { get; init; }

    /// <summary>Whether it was raised while the turbine was silenced. It is notified if it is still open afterwards.</summary>
    public bool Held { get; init; }

    public TurbineAlert On(TurbineId turbine) =>
        new(turbine.Farm, turbine.Turbine, Acknowledged, Alert) { AcknowledgedBy = AcknowledgedBy };
}
