using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Twin.Core.Events;
using Twin.Core.Telemetry;

namespace Twin.Simulator;

/// <summary>
/// Samples in a temporary file. Reading all input into it first shows its size, its last time and any unusable file
/// before a sample is published, for standard input too, and in constant memory.
/// </summary>
internal sealed class Recording : IDisposable
{
    private static readonly int EntryBytes = Unsafe.SizeOf<Entry>();

    private readonly FileStream file = OpenTemporaryFile();
    private readonly OrderedDictionary<TurbineId, int> turbines = [];
    private readonly OrderedDictionary<string, int> channels = [];
    private FileStream? channelFile;
    private bool sorted = true;

    public long Count { get; private set; }

    public long FirstMs { get; private set; } = long.MaxValue;

    public long LastMs { get; private set; } = long.MinValue;

    public IReadOnlyList<TurbineId> Turbines => turbines.Keys;

    /// <summary>Few beside the samples, so they stay in memory.</summary>
    public List<(TurbineId Turbine, TurbineEvent Event)> Events { get; } = [];

    /// <summary>All samples are added before any is read.</summary>
    public void Add(TurbineId turbine, in Sample sample)
    {
        turbines.TryAdd(turbine, 0, out var index);
        var entry = new Entry(index, sample.Channels?.Length ?? 0, channelFile?.Position ?? 0, sample.TimeMs, sample.Values, sample.Hold);
        file.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<Entry>(in entry)));
        foreach (var (channel, celsius) in sample.Channels ?? [])
        {
            channels.TryAdd(channel, 0, out var number);
            channelFile ??= OpenTemporaryFile();
            channelFile.Write(MemoryMarshal.AsBytes([new ChannelEntry(number, (float)celsius)]));
        }

        sorted &= sample.TimeMs >= LastMs;
        FirstMs = Math.Min(FirstMs, sample.TimeMs);
        LastMs = Math.Max(LastMs, sample.TimeMs);
        Count++;
    }

    public IEnumerable<(TurbineId Turbine, Sample Sample)> AsAdded()
    {
        for (var position = 0L; position < Count; position++)
        {
            yield return Read(position);
        }
    }

    /// <summary>Samples of one time stay as they were added. Sorting takes 16 bytes of memory a sample.</summary>
    public IEnumerable<(TurbineId Turbine, Sample Sample)> ByTime()
    {
        if (sorted)
        {
            return AsAdded();
        }

        var order = new (long TimeMs, long Position)[Count];
        for (var position = 0L; position < Count; position++)
        {
            order[position] = (Read(position).Sample.TimeMs, position);
        }

        Array.Sort(order);
        return order.Select(entry => Read(entry.Position));
    }

    public void Dispose()
    {
        file.Dispose();
        channelFile?.Dispose();
    }

    private static FileStream OpenTemporaryFile()
    {
        const int BufferBytes = 16 << 10;
        var path = Path.GetTempFileName();
        var file = new FileStream(
            path,
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            BufferBytes,
            OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None
        );
        if (!OperatingSystem.IsWindows())
        {
            // An open file needs no name, and so even a killed process leaves nothing behind.
            File.Delete(path);
        }

        return file;
    }

    private (TurbineId Turbine, Sample Sample) Read(long position)
    {
        if (file.Position != position * EntryBytes)
        {
            file.Position = position * EntryBytes;
        }

        Entry entry = default;
        file.ReadExactly(MemoryMarshal.AsBytes(new Span<Entry>(ref entry)));
        return (
            turbines.GetAt(entry.Turbine).Key,
            new Sample(entry.TimeMs)
            {
                Values = entry.Values,
                Hold = entry.Hold,
                Channels = entry.Channels > 0 ? ReadChannels(entry) : null,
            }
        );
    }

    private ChannelValue[] ReadChannels(in Entry entry)
    {
        if (channelFile!.Position != entry.ChannelsAt)
        {
            channelFile.Position = entry.ChannelsAt;
        }

        var stored = new ChannelEntry[entry.Channels];
        channelFile.ReadExactly(MemoryMarshal.AsBytes(stored.AsSpan()));
        return Array.ConvertAll(stored, one => new ChannelValue(channels.GetAt(one.Channel).Key, Channels.Rounded(one.Celsius)));
    }

    /// <param name="ChannelsAt">Where its temperatures begin, in a file of their own.</param>
    private readonly record struct Entry(int Turbine, int Channels, long ChannelsAt, long TimeMs, SignalValues Values, Hold Hold);

    private readonly record struct ChannelEntry(int Channel, float Celsius);
}
