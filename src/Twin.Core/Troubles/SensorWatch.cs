using System.Runtime.CompilerServices;
using Twin.Core.Compare;
using Twin.Core.Performance;
using Twin.Core.Telemetry;

namespace Twin.Core.Troubles;

/// <summary>
/// Watches each signal but wind and power for readings that stay impossible. Those two decide an interval's state, and
/// <see cref="IntervalWatch"/> follows that. It is carried across days, and is small because every day keeps a copy.
/// </summary>
internal struct SensorWatch : IEquatable<SensorWatch>
{
    private Latches latches;
    private bool anyBad;

    public void Step(in AssessedInterval row, LatchLimits minutes, List<TroubleEvent> events)
    {
        if (!anyBad && row.Rejected.IsEmpty)
        {
            return;
        }

        anyBad = false;
        for (var signal = (Signal)0; (int)signal < Signals.Count; signal++)
        {
            ref var latch = ref latches[(int)signal];
            var bad = row.Rejected.Has(signal);
            var counts = signal is not (Signal.WindSpeedMs or Signal.PowerKw) && (bad || !double.IsNaN(row.Interval[signal]));
            if (counts && latch.Step(bad, minutes, EventTime.Slot(row.Interval.TimeMs), row.WholeMinutes))
            {
                events.Add(TroubleEvent.Of(Trouble.OtherSensor, latch, row) with { Signal = signal });
            }

            anyBad |= !latch.IsQuiet;
        }
    }

    public readonly bool Equals(SensorWatch other) => latches[..].SequenceEqual(other.latches);

    public override readonly bool Equals(object? obj) => obj is SensorWatch other && Equals(other);

    public override readonly int GetHashCode() => anyBad.GetHashCode();

    [InlineArray(Signals.Count)]
    private struct Latches
    {
        private Latch first;
    }
}
