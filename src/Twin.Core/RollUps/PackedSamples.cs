using Twin.Core.Packing;
using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>One turbine's samples in memory. Those that came in order, or in reverse, are kept packed as the store packs them.</summary>
internal sealed class PackedSamples : IPageStore
{
    private readonly Dictionary<long, byte[]> blocks = [];
    private readonly HashSet<int> days = [];
    private readonly OnChangeWatch watch = new();
    private int recentDay = -1;
    private bool anyOnChange;

    public PackedSamples() => Log = new SampleLog([], this);

    public SampleLog Log { get; }

    /// <summary>Whether the samples look as if they were sent on change, though none says so.</summary>
    public bool SeemOnChange => watch.Suspected && !anyOnChange;

    /// <summary>The days that may hold an interval.</summary>
    public IReadOnlySet<int> Days => days;

    public Arrival Add(in Sample sample)
    {
        // A stamp in a day's last minute may belong to the first slot of the next.
        Note(EventTime.Day(sample.TimeMs));
        Note(EventTime.Day(sample.TimeMs + Cadence.JitterMs));
        anyOnChange |= sample.Hold.OnChange;
        watch.Note(sample);
        return Log.Add(sample);
    }

    /// <summary>Call once all samples have been added.</summary>
    public IIntervalSource ToIntervals()
    {
        var holds = anyOnChange ? new HoldIndex(Log) : null;
        foreach (var day in anyOnChange ? days.Order().ToList() : [])
        {
            holds!.CloseDay(day);
            Log.UnloadBefore(EventTime.StartOfDay(day));
        }

        return new RolledUpSamples(Log, holds);
    }

    public SampleSeries Load(long fromMs) => blocks.TryGetValue(fromMs, out var block) ? BlockCodec.ReadSamples(block) : new SampleSeries();

    public bool TryStore(long fromMs, SampleSeries samples)
    {
        blocks[fromMs] = BlockCodec.Write(samples);
        return true;
    }

    private void Note(int day)
    {
        if (day != recentDay)
        {
            days.Add(recentDay = day);
        }
    }
}
