using Twin.Core.Packing;
using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>Chooses the samples of a sealed slot that must stay, because the values that hold after it follow from them.</summary>
internal static class Thinning
{
    /// <summary>An interval of more samples than this came faster than one a minute.</summary>
    public const int FastSamples = 11;

    public static bool HoldsFast(SampleSeries samples)
    {
        var times = samples.TimesMs;
        for (var i = FastSamples - 1; i < times.Length; i++)
        {
            if (times[i] - times[i - FastSamples + 1] < EventTime.SlotMs)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Appends, of the samples in [start, stop) that were sent on change, the first, the last, and the last to set or end each signal.
    /// </summary>
    public static void KeepHolds(SampleSeries samples, int start, int stop, SampleSeries into)
    {
        var kept = new SortedSet<int>();
        var first = -1;
        var settled = 0;
        for (var index = stop - 1; index >= start; index--)
        {
            var sample = samples.At(index);
            if (!sample.Hold.OnChange)
            {
                continue;
            }

            var signals = sample.Hold.Outage ? ~0 : sample.Values.Present() | sample.Hold.Ended;
            if (first < 0 || (signals & ~settled) != 0)
            {
                kept.Add(index);
            }

            settled |= signals;
            first = index;
        }

        foreach (var index in first < 0 ? [] : kept.Prepend(first).Distinct())
        {
            into.Append(samples, index, 1);
        }
    }
}
