using Twin.Scada.Files;

namespace Twin.Scada.Tables;

/// <summary>Shows a Parquet file as a header and rows. Below the first rows, a column is decoded only if its cells are asked for.</summary>
internal sealed class ParquetRows : RowReader
{
    /// <summary>The top is looked at several times and in every column, so it is kept: a little more than is surveyed.</summary>
    private const int TopRows = 2100;
    private const int TopCells = 300_000;

    private readonly ParquetFile file;
    private readonly string[][] top;
    private readonly IParquetCells?[] columns;
    private long row = -2;

    private ParquetRows(ParquetFile file, string[][] top)
        : base(file.Name)
    {
        this.file = file;
        this.top = top;
        columns = new IParquetCells?[top.Length];
    }

    public static Func<RowReader> Opener(ParquetFile file)
    {
        var rows = (int)Math.Min(file.Rows, Math.Min(TopRows, TopCells / Math.Max(1, file.Columns.Count)));
        string[] Top(ParquetColumn column)
        {
            using var cells = column.Open(rows);
            return [.. Enumerable.Range(0, rows).Select(row => Checked(file, cells.At(row)).ToString())];
        }

        string[][] top = [.. file.Columns.Select(Top)];
        return () => new ParquetRows(file, top);
    }

    public override bool ReadsCellsOnDemand => true;

    public override bool Next()
    {
        if (row + 1 >= file.Rows)
        {
            return false;
        }

        // Rows are numbered from 1 in place of lines.
        row++;
        Line = row + 1;
        BeginUnreadRow(columns.Length);
        return true;
    }

    public override void Dispose() => Array.ForEach(columns, column => column?.Dispose());

    protected override ReadOnlySpan<char> ReadCell(int column)
    {
        if (row < 0)
        {
            return file.Columns[column].Name;
        }

        if (row < top[column].Length)
        {
            return top[column][row];
        }

        var cells = columns[column] ??= file.Columns[column].Open(file.Rows);
        return Checked(file, cells.At(row));
    }

    private static ReadOnlySpan<char> Checked(ParquetFile file, ReadOnlySpan<char> cell) =>
        cell.Length <= Limits.LineLength
            ? cell
            : throw Source.Refusal(file.Name, $"a cell is longer than the limit of {Limits.LineLength} characters");
}
