namespace Twin.Scada.Tables;

/// <summary>A copy of a run of rows, which can be worked on while their reader goes on.</summary>
internal sealed class RowBlock() : RowReader("")
{
    // Large enough that taking turns costs little beside the rows, and small enough for the processor's cache.
    private const int MostRows = 2048;
    private const int MostCharacters = 1 << 17;
    private const int MostCells = 1 << 15;

    private readonly List<Copied> rows = [];
    private char[] text = [];
    private CellRange[] cells = [];
    private int textLength;

    public int RowCount => rows.Count;

    public int CellCount { get; private set; }

    public bool IsFull => rows.Count >= MostRows || textLength >= MostCharacters || CellCount >= MostCells;

    /// <summary>The place of the current row among the block's rows, and that of its first cell among the block's cells.</summary>
    public int RowIndex { get; private set; } = -1;

    public int CellIndex { get; private set; }

    public override bool LacksLineEnd => rows[RowIndex].LacksLineEnd;

    /// <summary>Takes the reader's next rows in place of its own, until it is full or they end.</summary>
    public void Fill(RowReader source)
    {
        rows.Clear();
        textLength = 0;
        CellCount = 0;
        Rewind();
        while (!IsFull && source.Next())
        {
            Add(source);
        }
    }

    public override bool Next()
    {
        if (RowIndex + 1 >= rows.Count)
        {
            return false;
        }

        var row = rows[++RowIndex];
        BeginCutRow(text, cells, row.FirstCell, row.Count);
        CellIndex = row.FirstCell;
        Line = row.Line;
        Fault = row.Fault;
        return true;
    }

    /// <summary>Goes back to before the first row.</summary>
    public void Rewind() => RowIndex = -1;

    public override void Dispose() { }

    private static void Reserve<T>(ref T[] array, int length)
    {
        if (length > array.Length)
        {
            Array.Resize(ref array, length + (length / 2));
        }
    }

    private void Add(RowReader row)
    {
        var copied = row.Cells;
        var textStart = copied.IsEmpty ? 0 : copied[0].Start;
        var length = copied.IsEmpty ? 0 : copied[^1].Start + copied[^1].Length - textStart;
        Reserve(ref text, textLength + length);
        Reserve(ref cells, CellCount + copied.Length);
        row.Characters.Slice(textStart, length).CopyTo(text.AsSpan(textLength));
        var into = cells.AsSpan(CellCount, copied.Length);
        for (var i = 0; i < into.Length; i++)
        {
            into[i] = new CellRange(copied[i].Start - textStart + textLength, copied[i].Length);
        }

        rows.Add(new Copied(row.Line, row.Fault, CellCount, copied.Length, row.LacksLineEnd));
        textLength += length;
        CellCount += copied.Length;
    }

    private readonly record struct Copied(long Line, string? Fault, int FirstCell, int Count, bool LacksLineEnd);
}
