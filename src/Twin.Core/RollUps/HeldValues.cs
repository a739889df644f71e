using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>The values of one turbine that hold after a run of samples sent on change.</summary>
internal struct HeldValues()
{
    /// <summary>NaN where no value holds.</summary>
    public SignalValues Values = SignalValues.Missing;

    /// <summary>The time of the last of those samples, or 0 if there was none.</summary>
    public long HeardMs;
    public long SilenceMs;

    /// <summary>Whether they come within a minute of each other, so that they are readings and not means.</summary>
    public bool Fast;

    /// <summary>Whether the values still hold when a sample comes at that time.</summary>
    public readonly bool LastUntil(long timeMs) => timeMs - HeardMs <= SilenceMs;

    /// <summary>Takes the next sample, which must have been sent on change.</summary>
    public void Step(in Sample sample)
    {
        if (!LastUntil(sample.TimeMs) || sample.Hold.Outage)
        {
            this = new HeldValues();
        }

        // Tags that change together are often stamped a few milliseconds apart.
        Fast |= sample.TimeMs - HeardMs is >= EventTime.SecondMs and <= Cadence.FastMs;
        HeardMs = sample.TimeMs;
        SilenceMs = sample.Hold.SilenceMs;

        // A count is of its own sample alone.
        var ended = sample.Hold.Ended | sample.Hold.Plain | Signal.YawCount.Bit();
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            if ((ended & (1 << signal)) != 0)
            {
                Values[signal] = double.NaN;
            }
            else if (!double.IsNaN(sample.Values[signal]))
            {
                Values[signal] = sample.Values[signal];
            }
        }
    }

    public readonly bool SameAs(in HeldValues other) =>
        HeardMs == other.HeardMs
        && SilenceMs == other.SilenceMs
        && Fast == other.Fast
        && ((ReadOnlySpan<double>)Values).SequenceEqual(other.Values);
}
