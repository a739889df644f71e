using Parquet.Schema;
using Twin.Scada.Files;

namespace Twin.Scada.Tables;

/// <summary>The cells of one column, whatever the type of its values.</summary>
internal interface IParquetCells : IDisposable
{
    /// <summary>
    /// Rows count from 0, and must not be asked for backwards. The text is good until the next call, and empty for a null.
    /// </summary>
    ReadOnlySpan<char> At(long row);
}

/// <summary>Decodes a column a run of pages at a time. Pages that hold no row that is asked for are passed over.</summary>
/// <param name="file">The file.</param>
/// <param name="field">The column.</param>
/// <param name="text">Shows its values.</param>
/// <param name="rows">No row from this one on will be asked for.</param>
internal sealed class ParquetCells<T>(ParquetFile file, DataField field, CellText<T> text, long rows) : IParquetCells
    where T : struct
{
    private const int LongestValue = 64;

    /// <summary>Decoding a page of so many rows leaves tens of megabytes of garbage, which would pile up column by column.</summary>
    private const int HugeRows = 500_000;
    private const int HeapBytesPerRow = 1000;

    private readonly IEnumerator<PageRun> runs = file.Runs(field).GetEnumerator();
    private readonly char[] buffer = new char[LongestValue];
    private T[] values = [];
    private int[] levels = [];
    private StoredCells? stored;
    private long firstRow;
    private long endRow;

    public ReadOnlySpan<char> At(long row)
    {
        if (row >= endRow)
        {
            Advance(row);
        }

        var index = (int)(row - firstRow);
        return stored is null ? Decoded(index) : stored.At(index);
    }

    public void Dispose()
    {
        runs.Dispose();
        stored?.Dispose();
    }

    private ReadOnlySpan<char> Decoded(int index) => levels[index] == field.MaxDefinitionLevel ? text(values[index], buffer) : default;

    private void Advance(long row)
    {
        stored?.Dispose();
        stored = null;
        var run = file.Guard(() => DecodeRunOf(row));

        // Some writers make one page of a whole column. It waits on disk, or all columns would be in memory at once.
        if (run.Rows > file.RowsInMemory)
        {
            stored = Source.Guard(file.Name, () => new StoredCells((int)Math.Min(run.Rows, rows - firstRow), Decoded));
            values = [];
            levels = [];
        }

        // Beside a heap of gigabytes the garbage does not matter, and collecting it would be slow.
        if (run.Rows >= HugeRows && GC.GetTotalMemory(forceFullCollection: false) < (long)run.Rows * HeapBytesPerRow)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private PageRun DecodeRunOf(long row)
    {
        while (row >= endRow)
        {
            var run = runs.MoveNext() ? runs.Current : throw new InvalidDataException("a column has fewer rows than the others");
            firstRow = endRow;
            endRow += run.Rows;
        }

        Decode(runs.Current);
        return runs.Current;
    }

    private void Decode(PageRun run)
    {
        if (values.Length < run.Rows)
        {
            values = new T[run.Rows];
            levels = new int[run.Rows];
        }

        file.Decode(field, run, values.AsMemory(0, run.Rows), levels.AsMemory(0, run.Rows));

        // The values come without gaps for the nulls, and each moves to its row.
        var defined = levels.AsSpan(0, run.Rows).Count(field.MaxDefinitionLevel);
        for (var row = run.Rows - 1; row >= defined && defined > 0; row--)
        {
            if (levels[row] == field.MaxDefinitionLevel)
            {
                values[row] = values[--defined];
            }
        }
    }
}
