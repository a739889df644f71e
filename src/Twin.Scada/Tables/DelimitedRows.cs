using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Twin.Scada.Tables;

/// <summary>
/// Cuts lines into cells as RFC 4180 does, with any separator; a space stands for any run of them. A CSV library lets a
/// quote that is never closed swallow the rows after it. Here it spoils its own line alone.
/// </summary>
internal sealed class DelimitedRows(string name, TextReader reader, char separator) : RowReader(name)
{
    /// <summary>Headers and remarks wrap over a few lines.</summary>
    private const int MostLinesInRow = 32;

    private readonly LineReader lines = new(name, reader);

    private enum Quotes
    {
        Closed,
        Open,
        Broken,
    }

    public override bool LacksLineEnd => lines.LacksEnd;

    public override bool Next()
    {
        if (!lines.Next())
        {
            return false;
        }

        Line = lines.Number;
        if (separator == ' ' || !TrySplitPlain())
        {
            SplitQuoted();
        }

        return true;
    }

    public override void Dispose() => lines.Dispose();

    /// <summary>False for a line with a quote.</summary>
    private bool TrySplitPlain()
    {
        BeginRow(lines.Buffer);
        var line = MemoryMarshal.Cast<char, ushort>(lines.Text);
        var (offset, cellStart, at) = (lines.Start, 0, 0);
        var separators = Vector128.Create((ushort)separator);
        for (; at <= line.Length - Vector128<ushort>.Count; at += Vector128<ushort>.Count)
        {
            var block = Vector128.Create(line[at..]);
            if (Vector128.EqualsAny(block, Vector128.Create((ushort)'"')))
            {
                return false;
            }

            for (var found = Vector128.Equals(block, separators).ExtractMostSignificantBits(); found != 0; found &= found - 1)
            {
                var end = at + BitOperations.TrailingZeroCount(found);
                AddPiece(offset + cellStart, end - cellStart);
                cellStart = end + 1;
            }
        }

        for (; at < line.Length; at++)
        {
            if (line[at] == '"')
            {
                return false;
            }

            if (line[at] == separator)
            {
                AddPiece(offset + cellStart, at - cellStart);
                cellStart = at + 1;
            }
        }

        AddPiece(offset + cellStart, line.Length - cellStart);
        return true;
    }

    private void SplitQuoted()
    {
        var quotes = Split(lines.Text);
        while (quotes == Quotes.Open && lines.Number - Line < MostLinesInRow && lines.Extend())
        {
            quotes = Split(lines.Text);
        }

        if (quotes != Quotes.Closed)
        {
            lines.Retract();
            _ = Split(lines.Text);
            Fault = "a quote is not closed where its cell ends";
        }
        else if (Count == 1 && lines.Number == Line && separator != ' ' && this[0].Contains(separator))
        {
            // A spreadsheet that did not know the separator took the whole row for one cell, and saved it in quotes.
            _ = Split(this[0].ToString());
        }
    }

    private Quotes Split(ReadOnlySpan<char> rest)
    {
        BeginRow();
        rest = separator == ' ' ? rest.Trim(' ') : rest;
        while (true)
        {
            // ="007" is how text is kept from Excel's conversions.
            if (rest.TrimStart(' ') is ['"', ..] or ['=', '"', ..])
            {
                rest = rest[(rest.IndexOf('"') + 1)..];
                if (!TryCopyQuoted(ref rest))
                {
                    return Quotes.Open;
                }

                rest = separator == ' ' ? rest : rest.TrimStart(' ');
                if (!rest.IsEmpty && rest[0] != separator)
                {
                    return Quotes.Broken;
                }
            }
            else
            {
                var end = rest.IndexOf(separator) is >= 0 and var found ? found : rest.Length;
                AddCopy(rest[..end]);
                rest = rest[end..];
            }

            if (rest.IsEmpty)
            {
                return Quotes.Closed;
            }

            rest = separator == ' ' ? rest.TrimStart(' ') : rest[1..];
        }
    }

    private bool TryCopyQuoted(ref ReadOnlySpan<char> rest)
    {
        AddCopy([]);
        while (rest.IndexOf('"') is >= 0 and var quote)
        {
            var doubled = rest[quote..] is ['"', '"', ..];
            ExtendCopy(rest[..(doubled ? quote + 1 : quote)]);
            rest = rest[(quote + (doubled ? 2 : 1))..];
            if (!doubled)
            {
                return true;
            }
        }

        return false;
    }
}
