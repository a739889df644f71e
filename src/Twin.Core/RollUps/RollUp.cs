using Twin.Core.Packing;
using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>
/// Turns a turbine's samples into 10-minute intervals. Ordinary samples and those sent on change are rolled up apart,
/// and where both give a signal, the one that covers more of the slot stands. One instance serves one thread.
/// </summary>
/// <param name="tracksCoverage">Whether the caller reads <see cref="RolledUp.CoveredS"/>.</param>
internal sealed class RollUp(bool tracksCoverage = true)
{
    /// <summary>
    /// Beside the values that hold, an interval depends on its own samples and on at most this many before and after them.
    /// </summary>
    public const int ContextSamples = 32;

    // Fewer readings than this say too little about turbulence.
    private const int ReadingsForDeviation = 10;

    private readonly SampleSeries window = new(2 * ContextSamples);
    private readonly SampledRollUp sampled = new();
    private readonly HeldRollUp held = new();
    private readonly RolledUp both = new();

    /// <summary>The spread between the readings of wind, combined with the spread that they report within themselves, if they do.</summary>
    public static double WindDeviation(double varianceBetween, int readings, double withinMs)
    {
        if (double.IsNaN(withinMs))
        {
            return readings >= ReadingsForDeviation ? Math.Sqrt(varianceBetween) : double.NaN;
        }

        return Math.Sqrt((withinMs * withinMs) + double.MaxNumber(0, varianceBetween));
    }

    /// <summary>The slots, as [from, to), whose intervals can change when samples from the first to the last time do.</summary>
    /// <param name="holds">
    /// Null for a turbine that has never sent on change. Otherwise later days may change too: see <see cref="HoldIndex.CloseDay"/>.
    /// </param>
    public (long FromMs, long ToMs) Reach(SampleLog log, HoldIndex? holds, long firstMs, long lastMs)
    {
        log.Read(firstMs, firstMs, ContextSamples, window);
        var fromMs = EventTime.StartOfSlot(window.Count > 0 ? Math.Min(firstMs, window.TimesMs[0]) : firstMs);
        var before = window.IndexAtOrAfter(firstMs) - 1;
        if (
            holds is not null
            && before >= 0
            && !window.HoldAt(before).OnChange
            && holds.Before(fromMs) is var earlier
            && earlier.LastUntil(firstMs)
        )
        {
            fromMs = EventTime.StartOfSlot(earlier.HeardMs);
        }

        log.Read(lastMs, lastMs + 1, ContextSamples, window);
        var endMs = window.Count > 0 ? Math.Max(lastMs, window.TimesMs[^1]) : lastMs;
        var toMs = EventTime.StartOfSlot(endMs + Cadence.JitterMs) + EventTime.SlotMs;
        return (fromMs, holds is null ? toMs : Math.Max(toMs, EventTime.StartOfDay(EventTime.Day(lastMs) + 1)));
    }

    /// <summary>The intervals of the slots in [from, to), within one day. They are valid until the next call.</summary>
    public RolledUp Roll(SampleLog log, HoldIndex? holds, long fromMs, long toMs)
    {
        sampled.TracksCoverage = tracksCoverage || holds is not null;
        var ordinary = sampled.Roll(log, fromMs, toMs);
        if (holds is null)
        {
            return ordinary;
        }

        var onChange = held.Roll(log, holds, fromMs, toMs);
        both.Clear();
        for (int one = 0, other = 0; one < ordinary.Intervals.Length || other < onChange.Intervals.Length; )
        {
            var ordinaryMs = one < ordinary.Intervals.Length ? ordinary.Intervals[one].TimeMs : long.MaxValue;
            var onChangeMs = other < onChange.Intervals.Length ? onChange.Intervals[other].TimeMs : long.MaxValue;
            if (ordinaryMs < onChangeMs)
            {
                both.Add(ordinary.Intervals[one], ordinary.CoveredS[one++]);
            }
            else if (onChangeMs < ordinaryMs)
            {
                // Values on change never make a whole new set: nobody can tell how many of them there should be.
                both.Add(onChange.Intervals[other++], default);
            }
            else
            {
                AddBoth(ordinary.Intervals[one], ordinary.CoveredS[one++], onChange.Intervals[other], onChange.CoveredS[other++]);
            }
        }

        return both;
    }

    private void AddBoth(Interval interval, SignalValues coveredS, in Interval onChange, in SignalValues onChangeS)
    {
        var taken = 0;
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            // A sample that stands alone is taken for a mean, unless the held values leave no gap for it to fill.
            var assumedS = onChangeS[signal] < Interval.CompleteS ? interval.DurationS : 0;
            var ordinaryS = coveredS[signal] > 0 ? coveredS[signal] : assumedS;
            if (!double.IsNaN(onChange.Values[signal]) && (double.IsNaN(interval.Values[signal]) || ordinaryS < onChangeS[signal]))
            {
                taken |= 1 << signal;
                coveredS[signal] = 0;
            }
        }

        interval.Take(onChange, taken);
        interval.Samples += onChange.Samples;
        both.Add(interval, coveredS);
    }
}
