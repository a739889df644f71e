using Twin.Core.Telemetry;

namespace Twin.Simulator;

/// <summary>Where replayed or simulated samples go. Each turbine's samples keep their order. One caller at a time.</summary>
internal interface ISampleOutlet
{
    /// <summary>May hold the sample back until the next flush.</summary>
    ValueTask AddAsync(TurbineId turbine, Sample sample, CancellationToken cancellation);

    /// <summary>Returns once every sample added so far has been delivered.</summary>
    Task FlushAsync(CancellationToken cancellation);
}
