using System.Runtime.CompilerServices;
using Twin.Scada.Files;
using Twin.Scada.Values;

namespace Twin.Scada.Tables;

/// <summary>Where a cell lies in its row's text.</summary>
internal record struct CellRange(int Start, int Length);

/// <summary>Steps through the rows of a table. Cells are text that is good until the next step.</summary>
internal abstract class RowReader(string name) : IDisposable
{
    /// <summary>Stands for the length of a cell that <see cref="ReadCell"/> has yet to give.</summary>
    private const int Unread = -1;

    private CellRange[] cells = new CellRange[64];
    private int firstCell;
    private char[] own = new char[1024];
    private int ownLength;
    private char[] text = [];

    public int Count { get; private set; }

    /// <summary>Where the row begins, counted from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>Why the row could not be cut into cells, or null.</summary>
    public string? Fault { get; protected set; }

    /// <summary>Whether the text stops within this row's line, as in a file that was cut off.</summary>
    public virtual bool LacksLineEnd => false;

    /// <summary>Whether a cell is decoded only when it is asked for. <see cref="Cells"/> is then of no use.</summary>
    public virtual bool ReadsCellsOnDemand => false;

    /// <summary>The row's cells as pieces of <see cref="Characters"/>, in rising order.</summary>
    public ReadOnlySpan<CellRange> Cells => cells.AsSpan(firstCell, Count);

    public ReadOnlySpan<char> Characters => text;

    protected string Name { get; } = name;

    /// <summary>Empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (column >= Count)
            {
                return default;
            }

            var cell = cells[firstCell + column];
            return cell.Length == Unread ? Fetch(column) : text.AsSpan(cell.Start, cell.Length);
        }
    }

    public abstract bool Next();

    public abstract void Dispose();

    public bool IsBlankFrom(int column)
    {
        while (column < Count && this[column].IsWhiteSpace())
        {
            column++;
        }

        return column >= Count;
    }

    public string[] ToArray()
    {
        var row = new string[Count];
        for (var column = 0; column < row.Length; column++)
        {
            row[column] = this[column].Trim().ToString();
        }

        return row;
    }

    /// <summary>A number that has a type in its file, written so that no decimal mark can make 1.234 a thousand.</summary>
    protected static string Unmistakable(string number) => NumberText.MayBeThousands(number) ? number + "0" : number;

    /// <summary>Begins a row whose cells are pieces of the given text, or else are copied in by <see cref="AddCopy"/>.</summary>
    protected void BeginRow(char[]? pieces = null)
    {
        Count = 0;
        ownLength = 0;
        Fault = null;
        pieces ??= own;
        if (text != pieces)
        {
            text = pieces;
        }
    }

    /// <summary>Begins a row that has been cut already. It is for a reader that adds no cell of its own.</summary>
    protected void BeginCutRow(char[] pieces, CellRange[] allCells, int first, int count)
    {
        BeginRow(pieces);
        if (cells != allCells)
        {
            cells = allCells;
        }

        firstCell = first;
        Count = count;
    }

    /// <summary>Begins a row whose cells are taken from <see cref="ReadCell"/> when they are first asked for.</summary>
    protected void BeginUnreadRow(int count)
    {
        BeginRow();
        while (Count < count)
        {
            AddPiece(0, Unread);
        }
    }

    /// <summary>A cell of a row that <see cref="BeginUnreadRow"/> began.</summary>
    protected virtual ReadOnlySpan<char> ReadCell(int column) => default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void AddPiece(int start, int length)
    {
        if (Count == cells.Length)
        {
            Grow();
        }

        cells[Count++] = new CellRange(start, length);
    }

    protected void AddCopy(ReadOnlySpan<char> cell)
    {
        AddPiece(ownLength, 0);
        ExtendCopy(cell);
    }

    protected void ExtendCopy(ReadOnlySpan<char> more)
    {
        Keep(more);
        cells[Count - 1].Length += more.Length;
    }

    private ReadOnlySpan<char> Fetch(int column)
    {
        var cell = ReadCell(column);
        cells[column] = new CellRange(ownLength, cell.Length);
        Keep(cell);
        return own.AsSpan(cells[column].Start, cell.Length);
    }

    private void Keep(ReadOnlySpan<char> more)
    {
        if (ownLength + more.Length > own.Length)
        {
            Array.Resize(ref own, 2 * (ownLength + more.Length));
            text = own;
        }

        more.CopyTo(own.AsSpan(ownLength));
        ownLength += more.Length;
    }

    private void Grow()
    {
        if (Count >= Limits.Columns)
        {
            throw Source.Refusal(Name, $"line {Line} has more than the limit of {Limits.Columns} columns");
        }

        Array.Resize(ref cells, 2 * Count);
    }
}
