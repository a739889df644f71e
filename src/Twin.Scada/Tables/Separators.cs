using Twin.Core;

namespace Twin.Scada.Tables;

/// <summary>Finds what separates the cells of a text table.</summary>
internal static class Separators
{
    private const string Candidates = "\t;,| ";
    private const int RowsTried = 400;

    /// <summary>Spaces also pad cells and part dates from times, so they must explain clearly more than any other.</summary>
    private const double SpaceHandicap = 0.6;

    /// <summary>A separator that gives far fewer cells than another was found in the preamble alone.</summary>
    private const int MostPiecesOfCell = 5;

    /// <summary>The separator that leaves most of the text as whole numbers and times. Counting commas would take decimal ones.</summary>
    public static char Detect(string head)
    {
        var declared = head.AsSpan().TrimStart("\uFEFF\"");
        return
            declared.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && declared[4..] is [not ('"' or '\r' or '\n') and var named, '\r' or '\n' or '"', ..]
            ? named
            : Best(head);
    }

    private static char Best(string head)
    {
        var trials = Candidates.Where(head.Contains).Select(separator => Try(head, separator)).ToList();

        // A stamp in an unknown form falls into numbers at its spaces.
        var spaceWeight = trials.Exists(trial =>
            trial.Separator != ' ' && trial.HasHeader && trial.Cells > trials.Max(other => other.Cells) / MostPiecesOfCell
        )
            ? 0
            : SpaceHandicap;
        return trials
            .MaxBy(trial => trial.Separator == ' ' ? (trial.ValueCharacters * spaceWeight, 0) : (trial.ValueCharacters, trial.Cells))
            ?.Separator
            ?? ',';
    }

    private static Trial Try(string head, char separator)
    {
        var (characters, cells, hasHeader, wordsAbove) = (0, 0, false, 0);
        try
        {
            using var rows = new DelimitedRows("", new StringReader(head), separator);
            while (rows.Line < RowsTried && rows.Next())
            {
                var before = characters;
                for (var column = 0; rows.Count > 1 && column < rows.Count; column++)
                {
                    characters += Cell.IsValue(rows[column]) ? rows[column].Trim().Length : 0;
                    cells++;
                }

                hasHeader |= characters > before && wordsAbove == rows.Count && rows.Count > 1;
                wordsAbove = characters > before ? 0 : rows.Count;
            }
        }
        catch (InputException)
        {
            // The line is past a limit, which the reading itself reports with the file's name.
            cells = int.MaxValue;
        }

        return new Trial(separator, characters, cells, hasHeader);
    }

    /// <summary>A header is a row of words just above a row of values that is as wide.</summary>
    private sealed record Trial(char Separator, int ValueCharacters, int Cells, bool HasHeader);
}
