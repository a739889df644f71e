using Twin.Core.Telemetry;
using Twin.Scada.Payloads;

namespace Twin.Scada.Sources;

/// <summary>One signal or component temperature of one turbine at one time. With no key, it only says that the turbine was heard.</summary>
/// <param name="SampleNumber">The number of the sample of Twin's own form that it belongs to, or 0 for a value that came alone.</param>
internal readonly record struct MessageValue(TurbineId Turbine, long TimeMs, int SampleNumber, bool OnChange)
{
    /// <summary>What the values of one sample share.</summary>
    public (TurbineId, long, int) Place => (Turbine, TimeMs, SampleNumber);

    public bool IsChannel => Key?.Channel is not null;

    public PayloadKey? Key { get; init; }

    /// <summary>NaN where it cannot be used, which ends a value that was sent on change.</summary>
    public double Reading { get; init; }

    public bool Bad { get; init; }

    public bool Outage { get; init; }

    /// <summary>Whether it is a copy, at a later time, of a value that still holds.</summary>
    public bool Restated { get; init; }
}
