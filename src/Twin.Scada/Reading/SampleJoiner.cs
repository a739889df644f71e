using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Twin.Core.Telemetry;
using Twin.Scada.Files;

namespace Twin.Scada.Reading;

/// <summary>
/// Joins values that come one to a row, in any order, into a sample for each turbine and time. It sorts a run of them
/// at a time into a temporary file and then merges the runs, so the table's size hardly changes its memory.
/// </summary>
/// <param name="runLength">The values that are sorted in memory.</param>
internal sealed class SampleJoiner(int runLength = SampleJoiner.UsualRunLength) : IDisposable
{
    /// <summary>16 MB of values.</summary>
    private const int UsualRunLength = 1 << 19;
    private const int BlockLength = 1 << 10;

    private readonly OrderedDictionary<TurbineId, int> turbines = [];
    private readonly List<Value> pending = [];
    private TempCopy? stored;
    private int storedRuns;
    private long added;

    public delegate void Take(TurbineId turbine, in Sample sample);

    /// <summary>The values that followed a different one of the same turbine, time and signal. Known after <see cref="Finish"/>.</summary>
    public long Replacements { get; private set; }

    public void Add(TurbineId turbine, long timeMs, Signal signal, double reading)
    {
        turbines.TryAdd(turbine, 0, out var number);
        pending.Add(new Value(number, signal, timeMs, added++, reading));
        if (pending.Count == runLength)
        {
            pending.Sort();
            stored ??= new TempCopy(Stream.Null);
            stored.Append(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(pending)));
            storedRuns++;
            pending.Clear();
        }
    }

    /// <summary>
    /// Gives each turbine's samples in order of time. A signal's second value for one time begins another sample, which corrects the
    /// first.
    /// </summary>
    public void Finish(Take take)
    {
        var turbine = -1;
        var sample = new Sample(0);
        var held = SignalValues.Missing;
        foreach (var value in Merged())
        {
            var isSameMoment = value.Turbine == turbine && value.TimeMs == sample.TimeMs;
            if (!isSameMoment || !double.IsNaN(sample[value.Signal]))
            {
                if (turbine >= 0)
                {
                    take(turbines.GetAt(turbine).Key, sample);
                }

                held = isSameMoment ? sample.Values : SignalValues.Missing;
                turbine = value.Turbine;
                sample = new Sample(value.TimeMs);
            }

            Replacements += Math.Abs(value.Reading - held[(int)value.Signal]) > 0 ? 1 : 0;
            sample[value.Signal] = value.Reading;
        }

        if (turbine >= 0)
        {
            take(turbines.GetAt(turbine).Key, sample);
        }
    }

    public void Dispose() => stored?.Dispose();

    private IEnumerable<Value> Merged()
    {
        pending.Sort();
        var heads = new PriorityQueue<IEnumerator<Value>, Value>();
        foreach (var run in Enumerable.Range(0, storedRuns).Select(StoredRun).Append(pending))
        {
            var values = run.GetEnumerator();
            if (values.MoveNext())
            {
                heads.Enqueue(values, values.Current);
            }
        }

        while (heads.TryDequeue(out var values, out var first))
        {
            yield return first;
            if (values.MoveNext())
            {
                heads.Enqueue(values, values.Current);
            }
        }
    }

    private IEnumerable<Value> StoredRun(int run)
    {
        using var stream = stored!.Open();
        stream.Position = (long)run * runLength * Unsafe.SizeOf<Value>();
        var block = new Value[BlockLength];
        for (var left = runLength; left > 0; left -= BlockLength)
        {
            var count = Math.Min(left, BlockLength);
            stream.ReadExactly(MemoryMarshal.AsBytes(block.AsSpan(0, count)));
            for (var at = 0; at < count; at++)
            {
                yield return block[at];
            }
        }
    }

    private readonly record struct Value(int Turbine, Signal Signal, long TimeMs, long Order, double Reading) : IComparable<Value>
    {
        public int CompareTo(Value other)
        {
            if (Turbine != other.Turbine)
            {
                return Turbine.CompareTo(other.Turbine);
            }

            return TimeMs != other.TimeMs ? TimeMs.CompareTo(other.TimeMs) : Order.CompareTo(other.Order);
        }
    }
}
