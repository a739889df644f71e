using Twin.Core.RollUps;
using Twin.Core.Telemetry;

namespace Twin.Service.Storage;

/// <summary>
/// The samples that cut a range out of values sent on change. Without them, the value before the range would hold across
/// it, and the last one within it would be lost to the time after. Each is null where nothing holds there.
/// </summary>
/// <param name="Taken">The values as the range begins. They go with it, so that bringing it back undoes <paramref name="End"/>.</param>
/// <param name="End">Ends the values a millisecond before the range, since an end overrules a value with its own stamp.</param>
/// <param name="Resumption">States the values again as the range ends.</param>
internal readonly record struct HoldCut(Sample? Taken, Sample? End, Sample? Resumption)
{
    /// <summary>Call it before the range is moved.</summary>
    public static HoldCut Of(TurbineRecord record, RecordPart part)
    {
        var taken = part.Times.FromMs is { } fromMs ? HeldAt(record, fromMs)?.Only(part.SignalBits) : null;
        var end = taken is { } first
            ? new Sample(first.TimeMs - 1) { Hold = first.Hold with { Ended = first.Values.Present() | first.Hold.Ended } }
            : (Sample?)null;
        var resumption = part.Times.UntilMs is { } untilMs ? HeldAt(record, untilMs)?.Only(part.SignalBits) : null;
        return new HoldCut(taken, end, resumption);
    }

    // The values that hold across that moment, as a sample that changes nothing. Null if the turbine was silent, or has not
    // been heard since.
    private static Sample? HeldAt(TurbineRecord record, long timeMs)
    {
        var held = new HeldValues();
        foreach (var page in record.PageStarts().Select(record.ReadPage))
        {
            for (var index = 0; index < page.Count; index++)
            {
                if (!page.HoldAt(index).OnChange)
                {
                    continue;
                }

                var sample = page.At(index);
                if (sample.TimeMs < timeMs)
                {
                    held.Step(sample);
                    continue;
                }

                var before = held.Values.Present();
                if (!held.LastUntil(sample.TimeMs) || before == 0)
                {
                    return null;
                }

                if (sample.TimeMs == timeMs)
                {
                    held.Step(sample);
                }

                return new Sample(timeMs)
                {
                    Values = held.Values,
                    Hold = new Hold((int)(held.SilenceMs / EventTime.MinuteMs), Ended: before & ~held.Values.Present()),
                };
            }
        }

        return null;
    }
}
