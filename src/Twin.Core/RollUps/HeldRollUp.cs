using Twin.Core.Packing;
using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>
/// Turns samples that were sent on change into intervals. Each signal is a step function, and its mean is taken over
/// time. A value lasts until the turbine's next sample. Where none follows within the silence, nobody knows when the
/// link ended, so the last values count only for as long as the samples of their slot lay apart.
/// </summary>
internal sealed class HeldRollUp
{
    // Where a slot has too few positions to show how often they are read.
    private const long UsualScanMs = 10 * EventTime.SecondMs;

    private readonly SampleSeries window = new(1024);
    private readonly SampleSeries positions = new(1024);
    private readonly List<(long TimeMs, double Deg)> turns = [];
    private readonly SignalMean[] means = new SignalMean[Signals.Count];
    private readonly MoveDetector moves = new();
    private readonly RolledUp result = new();
    private HeldValues held;

    /// <summary>The intervals of the slots in [from, to), valid until the next call.</summary>
    public RolledUp Roll(SampleLog log, HoldIndex holds, long fromMs, long toMs)
    {
        held = holds.Before(fromMs);
        log.Read(fromMs, toMs, 0, window);
        result.Clear();
        var index = NextOnChange(0);
        for (var slotMs = fromMs; slotMs < toMs; slotMs += EventTime.SlotMs)
        {
            var nextMs = NextTimeMs(log, index, toMs);
            if (!held.LastUntil(nextMs))
            {
                // Nothing holds until the next sample's slot.
                slotMs = Math.Max(slotMs, EventTime.StartOfSlot(nextMs));
            }

            if (slotMs >= toMs)
            {
                break;
            }

            AddSlot(log, slotMs, toMs, ref index);
        }

        return result;
    }

    private int NextOnChange(int index)
    {
        while (index < window.Count && !window.HoldAt(index).OnChange)
        {
            index++;
        }

        return index;
    }

    private long NextTimeMs(SampleLog log, int index, long toMs) =>
        index < window.Count ? window.TimesMs[index] : log.NextOnChangeMs(toMs, held.HeardMs + held.SilenceMs) ?? long.MaxValue;

    private void AddSlot(SampleLog log, long slotMs, long toMs, ref int index)
    {
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            means[signal] = new SignalMean((Signal)signal);
        }

        var interval = new Interval { TimeMs = slotMs };
        var endMs = slotMs + EventTime.SlotMs;
        var doneMs = slotMs;
        var yawCount = double.NaN;
        long longestGapMs = 0;
        int fresh = 0,
            windReadings = 0;
        turns.Clear();
        turns.Add((0, held.LastUntil(NextTimeMs(log, index, toMs)) ? held.Values[(int)Signal.NacellePositionDeg] : double.NaN));
        for (; index < window.Count && window.TimesMs[index] < endMs; index = NextOnChange(index + 1))
        {
            var sample = window.At(index);
            if (held.LastUntil(sample.TimeMs))
            {
                AddHeld(sample.TimeMs - doneMs);
                longestGapMs = Math.Max(longestGapMs, held.Values.Present() != 0 ? sample.TimeMs - held.HeardMs : 0);
            }

            held.Step(sample);
            doneMs = sample.TimeMs;
            interval.Samples++;
            fresh |= sample.Values.Present();
            windReadings += double.IsNaN(sample[Signal.WindSpeedMs]) ? 0 : 1;
            yawCount = double.IsNaN(yawCount) ? sample[Signal.YawCount] : yawCount + double.MaxNumber(0, sample[Signal.YawCount]);
            if (!held.Values[(int)Signal.NacellePositionDeg].Equals(turns[^1].Deg))
            {
                turns.Add((sample.TimeMs, held.Values[(int)Signal.NacellePositionDeg]));
            }
        }

        var endsHere = !held.LastUntil(NextTimeMs(log, index, toMs)) && longestGapMs > 0;
        AddHeld(endsHere ? Math.Min(longestGapMs, endMs - doneMs) : endMs - doneMs);
        interval.Marks |= (fresh & Signal.WindSpeedMs.Bit()) == 0 ? IntervalMarks.WindHeld : 0;
        interval.Marks |= (fresh & Signal.PowerKw.Bit()) == 0 ? IntervalMarks.PowerHeld : 0;
        Finish(ref interval, windReadings, yawCount);
    }

    private void AddHeld(long durationMs)
    {
        for (var signal = 0; signal < Signals.Count && durationMs > 0; signal++)
        {
            if (!double.IsNaN(held.Values[signal]))
            {
                means[signal].Add(held.Values[signal], durationMs);
            }
        }
    }

    private void Finish(ref Interval interval, int windReadings, double yawCount)
    {
        SignalValues coveredS = default;
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            interval.Values[signal] = means[signal].Value;
            coveredS[signal] = (double)means[signal].CoveredMs / EventTime.SecondMs;
            interval.DurationS = Math.Max(interval.DurationS, coveredS[signal]);
        }

        if (interval.DurationS == 0)
        {
            return;
        }

        // Power's own time comes first, since it turns power into energy.
        interval.DurationS = coveredS[(int)Signal.PowerKw] > 0 ? coveredS[(int)Signal.PowerKw] : interval.DurationS;
        interval[Signal.YawCount] = yawCount;
        interval[Signal.WindSpeedStdMs] = RollUp.WindDeviation(
            means[(int)Signal.WindSpeedMs].Variance,
            windReadings,
            interval[Signal.WindSpeedStdMs]
        );
        interval.NormalizeAngles();
        if (held.Fast && !double.IsNaN(interval[Signal.NacellePositionDeg]))
        {
            MeasureMoves(ref interval);
        }

        result.Add(interval, coveredS);
    }

    // The detector tells moves from noise by how a position behaves at rest, so it is given the readings that were left out too.
    private void MeasureMoves(ref Interval interval)
    {
        var stepMs = UsualScanMs;
        for (var turn = 2; turn < turns.Count; turn++)
        {
            stepMs = Math.Clamp(turns[turn].TimeMs - turns[turn - 1].TimeMs, EventTime.SecondMs, stepMs);
        }

        var lastMs = interval.TimeMs + EventTime.SlotMs - 1;
        var at = 0;
        positions.Truncate(0);
        for (var timeMs = lastMs - (((EventTime.SlotMs / stepMs) + 1) * stepMs); timeMs <= lastMs; timeMs += stepMs)
        {
            while (at + 1 < turns.Count && turns[at + 1].TimeMs <= timeMs)
            {
                at++;
            }

            positions.Insert(positions.Count, new Sample(timeMs) { [Signal.NacellePositionDeg] = turns[at].Deg });
        }

        moves.Measure(positions, 0, positions.Count, ref interval);
    }
}
