using System.Runtime.CompilerServices;
using Twin.Scada.Files;
using Twin.Scada.Values;

namespace Twin.Scada.Tables;

/// <summary>Steps through the rows of a table. Cells are text that is good until the next step.</summary>
internal abstract class RowReader(string name) : IDisposable
{
    private (int Start, int Length)[] cells = new (int, int)[64];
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

    protected string Name { get; } = name;

    /// <summary>Empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => column < Count ? text.AsSpan(cells[column].Start, cells[column].Length) : default;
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
    protected static string Unmistakable(string number) => number.Contains('.', StringComparison.Ordinal) && NumberText.MarkShown(number) == NumberText.UnknownMark ? number + "0" : number;

    /// <summary>Begins a row whose cells are pieces of the given text, or else are copied in by <see cref="AddCopy"/>.</summary>
    protected void BeginRow(char[]? pieces = null)
    {
        (Count, ownLength, Fault) = (0, 0, null);
        pieces ??= own;
        if (text != pieces)
        {
            text = pieces;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void AddPiece(int start, int length)
    {
        if (Count == cells.Length)
        {
            Grow();
        }

        cells[Count++] = (start, length);
    }

    protected void AddCopy(ReadOnlySpan<char> cell)
    {
        AddPiece(ownLength, 0);
        ExtendCopy(cell);
    }

    protected void ExtendCopy(ReadOnlySpan<char> more)
    {
        if (ownLength + more.Length > own.Length)
        {
            Array.Resize(ref own, 2 * (ownLength + more.Length));
            text = own;
        }

        more.CopyTo(own.AsSpan(ownLength));
        ownLength += more.Length;
        cells[Count - 1].Length += more.Length;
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
