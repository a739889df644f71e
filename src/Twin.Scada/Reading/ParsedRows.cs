using System.Runtime.CompilerServices;
using Twin.Scada.RowTimes;
using Twin.Scada.Tables;
using Twin.Scada.Times;
using Twin.Scada.Values;

namespace Twin.Scada.Reading;

/// <summary>
/// Rows with their times and numbers. Those of a block can be parsed ahead. What that leaves unknown is parsed when it is
/// asked for, so the answers are the same either way.
/// </summary>
/// <param name="row">The rows.</param>
/// <param name="times">How their times are written.</param>
/// <param name="marks">The decimal mark of each column.</param>
/// <param name="columns">Those whose numbers will be asked for.</param>
internal sealed class ParsedRows(RowReader row, WallTimes times, char[] marks, int[] columns)
{
    private RowBlock? parsed;

    // One for each of the block's rows, and one for each of its cells.
    private Stamp?[] stamps = [];
    private double[] numbers = [];

    public RowReader Row => row;

    /// <summary>To be called whenever the block has been filled.</summary>
    public void ParseAhead()
    {
        var block = parsed = (RowBlock)row;
        if (stamps.Length < block.RowCount || numbers.Length < block.CellCount)
        {
            stamps = new Stamp?[2 * block.RowCount];
            numbers = new double[2 * block.CellCount];
        }

        while (block.Next())
        {
            stamps[block.RowIndex] = times.TryRead(block, out var stamp) ? stamp : null;
            var ofRow = numbers.AsSpan(block.CellIndex, block.Count);
            foreach (var column in columns)
            {
                if (column < ofRow.Length)
                {
                    ofRow[column] = NumberText.TryParse(block[column], marks[column], out var number) ? number : double.NaN;
                }
            }
        }

        block.Rewind();
    }

    /// <summary>As <see cref="WallTimes.TryRead"/>.</summary>
    public bool TryReadTime(out Stamp stamp)
    {
        if (parsed is not null && stamps[parsed.RowIndex] is { } known)
        {
            stamp = known;
            return true;
        }

        return times.TryRead(row, out stamp);
    }

    /// <summary>As <see cref="NumberText.TryParse"/>, for one of the columns that were named.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReadNumber(int column, out double number)
    {
        number = parsed is not null && column < parsed.Count ? numbers[parsed.CellIndex + column] : double.NaN;
        return !double.IsNaN(number) || NumberText.TryParse(row[column], marks[column], out number);
    }
}
