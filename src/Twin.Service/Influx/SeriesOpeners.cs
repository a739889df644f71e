using System.Buffers;
using System.Text;

namespace Twin.Service.Influx;

/// <summary>
/// Picks the points that go ahead of a batch to InfluxDB 1.x, one for each series that may be new there. Where one write
/// creates a series with several points, 1.6 miscounts its index. Deleting one turbine can then hide all others, until
/// they are written again or the server restarts.
/// </summary>
internal sealed class SeriesOpeners
{
    private readonly HashSet<string> known = [];

    public static bool IsOneSeries(ReadOnlySpan<byte> lines)
    {
        var first = SeriesOf(lines);
        foreach (var range in lines[..^1].Split((byte)'\n'))
        {
            if (!lines[range].StartsWith(first))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>To be called after a deletion, which may have removed any series, and where the server may be another.</summary>
    public void Forget() => known.Clear();

    /// <summary>The first line of each such series that has several. Empty where there is none.</summary>
    public ReadOnlyMemory<byte> Of(ReadOnlySpan<byte> lines)
    {
        var openers = new ArrayBufferWriter<byte>();
        var firstLines = new Dictionary<string, Range>();
        foreach (var range in lines.Split((byte)'\n'))
        {
            var series = Encoding.UTF8.GetString(SeriesOf(lines[range]));
            if (known.Add(series))
            {
                firstLines[series] = range;
            }
            else if (firstLines.Remove(series, out var first))
            {
                openers.Write(lines[first]);
                openers.Write("\n"u8);
            }
        }

        return openers.WrittenMemory;
    }

    // Through the first space that is not escaped.
    private static ReadOnlySpan<byte> SeriesOf(ReadOnlySpan<byte> line)
    {
        var end = 1;
        while (end < line.Length && (line[end] != ' ' || line[end - 1] == '\\'))
        {
            end++;
        }

        return line[..Math.Min(end + 1, line.Length)];
    }
}
