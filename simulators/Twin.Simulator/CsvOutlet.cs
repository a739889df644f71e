using System.Buffers;
using System.Buffers.Text;
using System.Text;
using Twin.Core.Telemetry;
using Twin.Scada;

namespace Twin.Simulator;

/// <summary>Writes samples with whole-second stamps as CSV with the canonical columns.</summary>
internal sealed class CsvOutlet : ISampleOutlet
{
    private const int BufferBytes = 1 << 16;

    // No stamp or number is longer, with the sign that follows it.
    private const int CellBytes = 32;

    private readonly Stream stream;
    private readonly Signal[] signals;
    private readonly IReadOnlyList<string> components;
    private readonly ArrayBufferWriter<byte> buffer = new(2 * BufferBytes);
    private readonly Dictionary<TurbineId, byte[]> nameCells = [];

    /// <param name="components">The channels of every sample that has any, in their order.</param>
    public CsvOutlet(Stream stream, IEnumerable<Signal> signals, IReadOnlyList<string>? components = null)
    {
        this.components = components ?? [];
        this.stream = stream;
        this.signals = [.. signals.Distinct()];
        var columns = this.signals.Select(signal => signal.Name()).Concat(this.components.Select(Channels.KeyOf));
        Encoding.UTF8.GetBytes($"farm,turbine,time,{string.Join(',', columns)}\n", buffer);
    }

    public long Rows { get; private set; }

    public ValueTask AddAsync(TurbineId turbine, Sample sample, CancellationToken cancellation)
    {
        if (!nameCells.TryGetValue(turbine, out var names))
        {
            names = nameCells[turbine] = Encoding.UTF8.GetBytes($"{SafeText.ForCsv(turbine.Farm)},{SafeText.ForCsv(turbine.Turbine)},");
        }

        buffer.Write(names);
        var row = buffer.GetSpan((signals.Length + components.Count + 1) * CellBytes);
        EventTime.ToUtc(sample.TimeMs).TryFormat(row, out var length, "s");
        row[length++] = (byte)'Z';
        foreach (var signal in signals)
        {
            row[length++] = (byte)',';
            if (double.IsFinite(sample[signal]) && Utf8Formatter.TryFormat(sample[signal], row[length..], out var written))
            {
                length += written;
            }
        }

        for (var at = 0; at < components.Count; at++)
        {
            row[length++] = (byte)',';
            if (sample.Channels is { } channels && Utf8Formatter.TryFormat(channels[at].Celsius, row[length..], out var written))
            {
                length += written;
            }
        }

        row[length++] = (byte)'\n';
        buffer.Advance(length);
        Rows++;
        return buffer.WrittenCount >= BufferBytes ? new(FlushAsync(cancellation)) : default;
    }

    public async Task FlushAsync(CancellationToken cancellation)
    {
        await stream.WriteAsync(buffer.WrittenMemory, cancellation);
        buffer.ResetWrittenCount();
        await stream.FlushAsync(cancellation);
    }
}
