using Twin.Scada.Files;
using Twin.Scada.Values;

namespace Twin.Scada.Tables;

/// <summary>Decides the decimal mark of each column from the numbers that can be read only one way.</summary>
internal sealed class DecimalMarks(int columns)
{
    private readonly int[] leads = new int[columns];
    private readonly (string Text, int Column)?[] open = new (string, int)?[columns];

    /// <summary>A mark for each column of the table.</summary>
    /// <param name="head">The table's top.</param>
    /// <param name="used">The columns that will be read as numbers, and whether each can reach a thousand.</param>
    /// <param name="remedy">What to tell the user where nothing decides.</param>
    public static char[] Find(TableHead head, IReadOnlyList<(int Column, bool CanBeThousands)> used, string remedy)
    {
        var marks = new DecimalMarks(head.Names.Count);
        foreach (var row in head.Rows)
        {
            foreach (var (column, canBeThousands) in used.Where(one => one.Column < row.Length))
            {
                marks.Observe(column, row[column], canBeThousands);
            }
        }

        // A comma that separates cells, or a format whose numbers have a type, leaves the point as the default.
        var fallback = head.Table.Separator is ',' or null ? '.' : NumberText.UnknownMark;
        if (fallback == NumberText.UnknownMark && !marks.Decided)
        {
            using var rows = head.OpenData();
            while (!marks.Decided && rows.Next())
            {
                for (var index = 0; index < used.Count && head.Problem(rows) is null; index++)
                {
                    marks.Observe(used[index].Column, rows[used[index].Column], used[index].CanBeThousands);
                }
            }
        }

        var ofFile = Mark(marks.leads.Sum(Math.Sign)) ?? Mark(marks.leads.Sum()) ?? Mark(LeadOfAll(head)) ?? fallback;
        if (ofFile == NumberText.UnknownMark && marks.open.FirstOrDefault(cell => cell is not null) is var (text, at))
        {
            throw Source.Refusal(
                head.Table.Name,
                $"{SafeText.Quote(text)} in {SafeText.Quote(head.Names[at])} could have a decimal "
                    + $"mark or a separator of thousands, and no other number shows which. {remedy}"
            );
        }

        return [.. marks.leads.Select(lead => Mark(lead) ?? ofFile)];
    }

    private bool Decided => leads.AsSpan().ContainsAnyExcept(0);

    private static char? Mark(int lead) =>
        lead switch
        {
            > 0 => '.',
            < 0 => ',',
            _ => null,
        };

    private static int Vote(char mark) =>
        mark switch
        {
            '.' => 1,
            ',' => -1,
            _ => 0,
        };

    private static int LeadOfAll(TableHead head) =>
        head.Rows.SelectMany(row => row).Where(cell => NumberText.IsNumber(cell)).Sum(cell => Vote(NumberText.MarkShown(cell)));

    private void Observe(int column, ReadOnlySpan<char> cell, bool canBeThousands)
    {
        cell = NumberText.IsNumber(cell) ? cell : NumberText.BeforeUnit(cell);
        if (cell.IndexOfAny('.', ',') is >= 0 and var at && NumberText.IsNumber(cell))
        {
            var shown = NumberText.MarkShown(cell);
            leads[column] += Vote(shown != NumberText.UnknownMark || canBeThousands ? shown : cell[at]);
            open[column] ??= (cell.ToString(), column);
        }
    }
}
