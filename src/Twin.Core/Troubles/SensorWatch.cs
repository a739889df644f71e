using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Twin.Core.Performance;
using Twin.Core.Telemetry;

namespace Twin.Core.Troubles;

/// <summary>
/// Watches each signal but wind and power for readings that stay impossible. Those two decide an interval's state, and
/// <see cref="IntervalWatch"/> follows that. It is carried across days, and is small because every day keeps a copy.
/// </summary>
internal struct SensorWatch : IEquatable<SensorWatch>
{
    private Spells spells;
    private int running;

    public void Step(in AssessedInterval row, double raiseMinutes, double clearMinutes, List<TroubleEvent> events)
    {
        if (running == 0 && row.Rejected.IsEmpty)
        {
            return;
        }

        running = 0;
        for (var signal = (Signal)0; (int)signal < Signals.Count; signal++)
        {
            if (signal is not (Signal.WindSpeedMs or Signal.PowerKw))
            {
                ref var spell = ref spells[(int)signal];
                spell.Step(signal, row, raiseMinutes, clearMinutes, events);
                running += spell.BadMinutes > 0 ? 1 : 0;
            }
        }
    }

    public readonly bool Equals(SensorWatch other) =>
        MemoryMarshal.AsBytes<Spell>(spells).SequenceEqual(MemoryMarshal.AsBytes<Spell>(other.spells));

    public override readonly bool Equals(object? obj) => obj is SensorWatch other && Equals(other);

    public override readonly int GetHashCode() => running;

    private struct Spell
    {
        private int onsetSlot;
        private float goodMinutes;

        public float BadMinutes { get; private set; }

        public void Step(Signal signal, in AssessedInterval row, double raiseMinutes, double clearMinutes, List<TroubleEvent> events)
        {
            var open = BadMinutes >= raiseMinutes;
            if (row.Rejected.Has(signal))
            {
                goodMinutes = 0;
                if (BadMinutes == 0)
                {
                    onsetSlot = (int)(row.Interval.TimeMs / EventTime.SlotMs);
                }

                // An open spell stops counting, so that a late sample in it leaves the later days as they are.
                BadMinutes += open ? 0 : (float)row.WholeMinutes;
                if (!open && BadMinutes >= raiseMinutes)
                {
                    events.Add(EventOf(signal, raised: true, row));
                }
            }
            else if (!double.IsNaN(row.Interval[signal]))
            {
                goodMinutes += (float)row.WholeMinutes;
                if (open && goodMinutes < clearMinutes)
                {
                    return;
                }

                if (open)
                {
                    events.Add(EventOf(signal, raised: false, row));
                }

                this = default;
            }
        }

        private readonly TroubleEvent EventOf(Signal signal, bool raised, in AssessedInterval row) =>
            new(Trouble.OtherSensor, raised, SensorProblem.None, onsetSlot * EventTime.SlotMs, row.Interval.TimeMs, double.NaN)
            {
                Signal = signal,
            };
    }

    [InlineArray(Signals.Count)]
    private struct Spells
    {
        private Spell first;
    }
}
