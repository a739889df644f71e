using Twin.Core.Packing;
using Twin.Core.Plausibility;
using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>
/// Turns ordinary samples of any cadence into intervals. Each stands for the time that its <see cref="Cadence"/> gives it.
/// </summary>
internal sealed class SampledRollUp
{
    // The mask of a sample that has only values sent on change. It shares no signal with any other.
    private const int OnChangeOnly = 1 << 30;
    private const long NoSlot = -1;

    private readonly SampleSeries window = new(1024);
    private readonly RolledUp result = new();
    private readonly MoveDetector moves = new();
    private int[] masks = [];
    private long[] durationsMs = [];
    private long[] slotsMs = [];
    private bool[] fast = [];

    /// <summary>Whether anyone will ask what the only sample of a slot covers, which takes time to find out.</summary>
    public bool TracksCoverage { get; set; }

    /// <summary>The intervals of the slots in [from, to). They are valid until the next call.</summary>
    public RolledUp Roll(SampleLog log, long fromMs, long toMs)
    {
        log.Read(fromMs - Cadence.JitterMs, toMs, RollUp.ContextSamples, window);
        var start = window.IndexAtOrAfter(fromMs - Cadence.JitterMs);
        var end = window.IndexAtOrAfter(toMs);
        AssignSlots(start, end);

        result.Clear();
        var times = window.TimesMs;
        for (var slotMs = fromMs; start < end; slotMs += EventTime.SlotMs)
        {
            // Jump to the next sample's slot rather than walk through a gap.
            slotMs = Math.Max(slotMs, EventTime.StartOfSlot(times[start]));
            if (slotMs >= toMs)
            {
                break;
            }

            var stop = start;
            while (stop < end && times[stop] < slotMs + EventTime.SlotMs)
            {
                stop++;
            }

            AddSlot(slotMs, start, stop);
            while (start < end && times[start] < slotMs + EventTime.SlotMs - Cadence.JitterMs)
            {
                start++;
            }
        }

        return result;
    }

    private void AssignSlots(int start, int end)
    {
        if (masks.Length < window.Count)
        {
            var size = 2 * window.Count;
            masks = new int[size];
            durationsMs = new long[size];
            slotsMs = new long[size];
            fast = new bool[size];
        }

        var present = masks.AsSpan(0, window.Count);
        present.Clear();
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            var column = window.Column((Signal)signal);
            for (var i = 0; i < column.Length; i++)
            {
                present[i] |= (double.IsNaN(column[i]) ? 0 : 1) << signal;
            }
        }

        LeaveOutHeldValues();
        var times = window.TimesMs;
        var cadence = new Cadence(times, masks);
        for (var i = start; i < end; i++)
        {
            if (masks[i] == OnChangeOnly)
            {
                slotsMs[i] = NoSlot;
                continue;
            }

            (durationsMs[i], fast[i]) = cadence.Of(i);

            // A mean stamped 13:59:58 belongs to 14:00; a one-second sample stamped so does not.
            slotsMs[i] = EventTime.StartOfSlot(times[i] + (fast[i] ? 0 : Cadence.JitterMs));
        }
    }

    private void LeaveOutHeldValues()
    {
        for (var i = 0; i < window.Holds.Length; i++)
        {
            if (window.HoldAt(i) is { OnChange: true } hold)
            {
                for (var held = masks[i] & ~hold.Plain; held != 0; held &= held - 1)
                {
                    window.Writable((Signal)int.TrailingZeroCount(held))[i] = double.NaN;
                }

                masks[i] = hold.Plain != 0 ? hold.Plain : OnChangeOnly;
            }
        }
    }

    private void AddSlot(long slotMs, int start, int stop)
    {
        int samples = 0,
            last = start;
        for (var i = start; i < stop; i++)
        {
            if (slotsMs[i] == slotMs)
            {
                samples++;
                last = i;
            }
        }

        if (samples == 0)
        {
            return;
        }

        ref var interval = ref result.Add(slotMs);
        interval.Samples = samples;
        if (samples == 1)
        {
            TakeOnly(last, start, stop, ref interval);
        }
        else
        {
            TakeSeveral(start, stop, ref interval, ref result.LastCoveredS);
        }

        interval.NormalizeAngles();
    }

    private void TakeOnly(int index, int start, int stop, ref Interval interval)
    {
        window.CopyValues(index, ref interval.Values);
        interval.DurationS = (double)durationsMs[index] / EventTime.SecondMs;
        var isKnown = TracksCoverage && (fast[index] || new Cadence(window.TimesMs, masks).IsInSlowRun(index));
        for (var signal = 0; isKnown && signal < Signals.Count; signal++)
        {
            result.LastCoveredS[signal] = (masks[index] & (1 << signal)) != 0 ? interval.DurationS : 0;
        }

        if (fast[index])
        {
            moves.Measure(window, start, stop, ref interval);
        }
    }

    private void TakeSeveral(int start, int stop, ref Interval interval, ref SignalValues coveredS)
    {
        var slotMs = interval.TimeMs;
        long longestSlowMs = 0,
            coveredMs = 0,
            slowPowerMs = 0,
            fastPowerMs = 0;
        var anyFast = false;
        for (var i = start; i < stop; i++)
        {
            if (slotsMs[i] == slotMs)
            {
                coveredMs = Math.Max(coveredMs, durationsMs[i]);
                longestSlowMs = Math.Max(longestSlowMs, fast[i] ? 0 : durationsMs[i]);
                anyFast |= fast[i];
                if ((masks[i] & Cadence.Power) != 0)
                {
                    slowPowerMs = Math.Max(slowPowerMs, fast[i] ? 0 : durationsMs[i]);
                    fastPowerMs += fast[i] ? durationsMs[i] : 0;
                }
            }
        }

        for (var signal = 0; signal < Signals.Count; signal++)
        {
            (interval.Values[signal], var signalMs) = Combine((Signal)signal, slotMs, start, stop);
            coveredMs = Math.Max(coveredMs, signalMs);
            coveredS[signal] = longestSlowMs > 0 ? KnownS(signal, signalMs, slotMs, start, stop) : (double)signalMs / EventTime.SecondMs;
        }

        if (double.IsNaN(interval[Signal.WindSpeedStdMs]))
        {
            coveredS[(int)Signal.WindSpeedStdMs] = coveredS[(int)Signal.WindSpeedMs];
        }

        interval[Signal.WindSpeedStdMs] = WindDeviation(interval[Signal.WindSpeedMs], interval[Signal.WindSpeedStdMs], slotMs, start, stop);

        // Power's own time comes first, since it turns power into energy.
        var durationMs =
            slowPowerMs > 0 ? slowPowerMs
            : fastPowerMs > 0 ? fastPowerMs
            : longestSlowMs > 0 ? longestSlowMs
            : coveredMs;
        interval.DurationS = (double)durationMs / EventTime.SecondMs;
        if (anyFast)
        {
            moves.Measure(window, start, stop, ref interval);
        }

        if (window.IndexAtOrAfter(slotMs) is var first && first < stop && window.TimesMs[first] == slotMs && slotsMs[first] == slotMs)
        {
            TakeLoadedMean(first, stop, ref interval, ref coveredS);
        }
    }

    // A mean stands for the whole slot, so it overrules the readings in it.
    private void TakeLoadedMean(int index, int stop, ref Interval interval, ref SignalValues coveredS)
    {
        var mean = new Interval { DurationS = EventTime.SlotMs / EventTime.SecondMs };
        window.CopyValues(index, ref mean.Values);
        var signals = 0;
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            var patchy = !fast[index] || coveredS[signal] < Interval.CompleteS;
            if (new LoadedMeans(window.TimesMs, masks).IsMean(index, stop, (Signal)signal, patchy))
            {
                signals |= 1 << signal;
                coveredS[signal] = mean.DurationS;
            }
        }

        interval.Take(mean, signals);
    }

    // Leaves out the assumed duration of a slow sample that stands alone.
    private double KnownS(int signal, long coveredMs, long slotMs, int start, int stop)
    {
        for (var i = start; i < stop && coveredMs > 0; i++)
        {
            if (!fast[i] && slotsMs[i] == slotMs && (masks[i] & (1 << signal)) != 0 && !new Cadence(window.TimesMs, masks).IsInSlowRun(i))
            {
                coveredMs -= durationsMs[i];
            }
        }

        return (double)coveredMs / EventTime.SecondMs;
    }

    // The mean weighted by duration, circular for angles. A count adds up instead.
    private (double Value, long CoveredMs) Combine(Signal signal, long slotMs, int start, int stop)
    {
        var column = window.Column(signal);
        if (column.IsEmpty)
        {
            return (double.NaN, 0);
        }

        var mean = new SignalMean(signal);
        double total = 0;
        var slots = slotsMs;
        var durations = durationsMs;
        for (var i = start; i < stop; i++)
        {
            if (slots[i] == slotMs && !double.IsNaN(column[i]))
            {
                mean.Add(column[i], durations[i]);
                total += column[i];
            }
        }

        return (signal == Signal.YawCount && mean.CoveredMs > 0 ? total : mean.Value, mean.CoveredMs);
    }

    private double WindDeviation(double meanMs, double withinMs, long slotMs, int start, int stop)
    {
        var wind = window.Column(Signal.WindSpeedMs);
        double squares = 0;
        var readings = 0;
        for (var i = start; i < Math.Min(stop, wind.Length); i++)
        {
            if (slotsMs[i] == slotMs && Plausible.IsPossible(Signal.WindSpeedMs, wind[i]))
            {
                squares += (wind[i] - meanMs) * (wind[i] - meanMs);
                readings++;
            }
        }

        return RollUp.WindDeviation(squares / Math.Max(1, readings), readings, withinMs);
    }
}
