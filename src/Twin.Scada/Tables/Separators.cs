using Twin.Core;

namespace Twin.Scada.Tables;

/// <summary>Finds what separates the cells of a text table.</summary>
internal static class Separators
{
    private const string Candidates = "\t;,| ";
    private const int RowsTried = 400;

    /// <summary>Spaces also pad cells and part dates from times, so they must explain clearly more than any other.</summary>
    private const double SpaceHandicap = 0.6;

    /// <summary>The separator that leaves most of the text as whole numbers and times. Counting commas would take decimal ones.</summary>
    public static char Detect(string head)
    {
        var declared = head.AsSpan().TrimStart("\uFEFF\"");
        return declared.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && declared[4..] is [not ('"' or '\r' or '\n') and var named, '\r' or '\n' or '"', ..]
            ? named
            : Candidates.MaxBy(separator => Explained(head, separator));
    }

    private static (double ValueCharacters, int Cells) Explained(string head, char separator)
    {
        var (characters, cells) = (0, 0);
        if (!head.Contains(separator, StringComparison.Ordinal))
        {
            return (0, 0);
        }

        try
        {
            using var rows = new DelimitedRows("", new StringReader(head), separator);
            while (rows.Line < RowsTried && rows.Next())
            {
                for (var column = 0; rows.Count > 1 && column < rows.Count; column++)
                {
                    characters += Cell.IsValue(rows[column]) ? rows[column].Trim().Length : 0;
                    cells++;
                }
            }
        }
        catch (InputException)
        {
            // The line is past a limit, which the reading itself reports with the file's name.
            return (characters, int.MaxValue);
        }

        return separator == ' ' ? (characters * SpaceHandicap, 0) : (characters, cells);
    }
}
