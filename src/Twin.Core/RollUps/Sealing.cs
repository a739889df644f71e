using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>
/// Keeps an interval's values once its raw samples have been dropped. Each signal stands alone: samples that come later
/// can add one that the interval lacks, and can replace one that it has only with readings for all of its time.
/// </summary>
internal static class Sealing
{
    // The sealed signals are bits of the interval's marks, from this one up. This is part of the store's format.
    private const int FirstSignalBit = 8;

    // The last reading of a set has no successor that would say exactly how long it lasts.
    private const double WholeShare = 0.999;

    public static void Seal(ref Interval interval) => Mark(ref interval, interval.Values.Present());

    /// <summary>A bit for each signal whose raw samples are gone. A store of format 1 does not say which, and means all.</summary>
    public static int SignalsOf(in Interval interval)
    {
        if (!interval.Marks.HasFlag(IntervalMarks.Sealed))
        {
            return 0;
        }

        var named = (int)interval.Marks >> FirstSignalBit;
        return named != 0 ? named : interval.Values.Present();
    }

    /// <summary>Completes an interval of the samples that there are now with the sealed signals of its old self.</summary>
    /// <param name="coveredS">For each signal, the time that the fresh readings are known to stand for.</param>
    /// <returns>The sealed signals that the fresh readings replace.</returns>
    public static int Merge(ref Interval fresh, in SignalValues coveredS, in Interval old)
    {
        var sealedSignals = SignalsOf(old);
        var wholeS = WholeShare * Math.Min(old.DurationS, EventTime.SlotMs / EventTime.SecondMs);
        var replaced = 0;
        foreach (var signal in Signals.All)
        {
            replaced |= coveredS[(int)signal] > 0 && coveredS[(int)signal] >= wholeS ? signal.Bit() : 0;
        }

        fresh.Take(old, sealedSignals & ~replaced);
        fresh.Samples = Math.Max(fresh.Samples, old.Samples);
        Mark(ref fresh, sealedSignals);
        return replaced & sealedSignals;
    }

    /// <summary>The interval with only these of its sealed signals, or null if it has none of them.</summary>
    public static Interval? Only(in Interval interval, int signals)
    {
        var kept = SignalsOf(interval) & signals;
        if (kept == 0)
        {
            return null;
        }

        var part = new Interval
        {
            TimeMs = interval.TimeMs,
            Samples = interval.Samples,
            Values = SignalValues.Missing,
        };
        part.Take(interval, kept);
        Mark(ref part, kept);
        return part;
    }

    /// <summary>A sealed interval with the signals that it lacks from another of the same slot.</summary>
    public static Interval Join(Interval own, in Interval other)
    {
        var signals = SignalsOf(own);
        own.Take(other, SignalsOf(other) & ~signals);
        own.Samples = Math.Max(own.Samples, other.Samples);
        Mark(ref own, signals | SignalsOf(other));
        return own;
    }

    private static void Mark(ref Interval interval, int signals) =>
        interval.Marks |= IntervalMarks.Sealed | (IntervalMarks)(signals << FirstSignalBit);
}
