using Twin.Scada.Files;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Tables;

/// <summary>The top of a table: what stands above the header, the names of the columns, and the first rows of data.</summary>
internal sealed class TableHead
{
    /// <summary>More than the longest preamble of a logger, which is some 300 lines.</summary>
    private const int RowsRead = 1000;
    private const int CharactersRead = 1 << 20;
    private const int CellOverhead = 4;

    private static readonly HashSet<string> SummaryWords = Spellings.Set(
        "total totals grandtotal subtotal sum average avg mean min minimum max "
            + "maximum count summe gesamt mittelwert somme moyenne suma promedio 合计 总计 平均 平均值"
    );

    private readonly List<string[]> headerRows;
    private readonly int rowsBeforeData;
    private readonly int fewestCells;
    private readonly bool isRagged;

    private TableHead(Table table, List<(string[] Cells, int Index)> top, int headerAt)
    {
        Table = table;
        var rows = top.ConvertAll(row => row.Cells);
        var header = new Header(table.HasSchema ? rows[..1] : rows, headerAt);
        headerRows = rows[headerAt..header.End];
        Names = header.Names;
        rowsBeforeData = top[header.End - 1].Index + 1;
        Preamble = new Preamble([
            .. rows[..headerAt].Select(row => string.Join(table.Separator is ' ' ? ' ' : '\t', row.Where(cell => cell.Length > 0))),
        ]);

        // Some programs leave out the empty cells at a row's end. Where the rows show no such habit, a short one was cut.
        var data = rows[header.End..].FindAll(row => row.Any(cell => Cell.IsValue(cell)) && !row[0].StartsWith('#') && !IsSummary(row));
        isRagged = data.Count(row => row.Length < Names.Count) > Math.Max(1, data.Count / 10);
        fewestCells = data.Where(row => isRagged || row.Length >= Names.Count).Select(Header.FilledWidth).Append(Names.Count).Min();
        Rows = data.FindAll(row => row.Length >= fewestCells && Header.FilledWidth(row) <= Names.Count);
        WidthFault = Rows.Count > 0 || data.Count == 0 ? null : WidthProblem(data[0].Length);
    }

    private TableHead(Table table, string[] names, List<string[]> rows)
    {
        Table = table;
        headerRows = [names];
        Names = names;

        Rows = rows;
    }

    public Table Table { get; }

    /// <summary>With the unit from a row of units, and the group from a row of groups.</summary>
    public IReadOnlyList<string> Names { get; }

    public Preamble Preamble { get; } = new([]);

    public IReadOnlyList<string[]> Rows { get; }

    /// <summary>Why none of the first rows fits the header, or null.</summary>
    public string? WidthFault { get; }

    /// <summary>What to tell the user where <see cref="Rows"/> is empty.</summary>
    public string WhyNoRows => WidthFault ?? "has no rows of data below its header";

    /// <summary>A sentence for a message about a column that is missing.</summary>
    public string ColumnList => $"Its columns are {SafeText.QuoteSome(Names, most: 30)}";

    /// <summary>Null for a table without a header.</summary>
    /// <param name="table">The table.</param>
    /// <param name="assumedNames">For a table of just so many columns with at most comments above it.</param>
    public static TableHead? Read(Table table, string[]? assumedNames = null)
    {
        var top = new List<(string[] Cells, int Index)>();
        using (var rows = table.Open())
        {
            for (int index = 0, characters = 0; top.Count < RowsRead && characters < CharactersRead && rows.Next(); index++)
            {
                if (!rows.IsBlankFrom(0))
                {
                    top.Add((rows.ToArray(), index));
                    characters += top[^1].Cells.Sum(cell => cell.Length + CellOverhead);
                }
            }
        }

        var headerAt = table.HasSchema && top.Count > 0 ? 0 : Header.Find(top.ConvertAll(row => row.Cells));
        var first = top.FindIndex(row => !IsComment(row.Cells[0]));
        var isNamed = headerAt >= 0 && (headerAt >= first || top[headerAt].Cells.Any(cell => ColumnName.Read(cell).Count > 0));
        if (
            !isNamed
            && first >= 0
            && top[first].Cells.Count(cell => Cell.IsValue(cell)) == assumedNames?.Length
            && Header.FilledWidth(top[first].Cells) == assumedNames.Length
        )
        {
            top.Insert(headerAt = first, (assumedNames, top[first].Index - 1));
        }

        return headerAt >= 0 ? new TableHead(table, top, headerAt) : null;
    }

    /// <summary>Names and first rows that were gathered from a table of another shape. It has no data to open.</summary>
    public static TableHead Of(Table table, string[] names, List<string[]> rows) => new(table, names, rows);

    /// <summary>The cells of a column in the first rows, without the missing ones.</summary>
    public List<string> Values(int column) =>
        [.. Rows.Where(row => column < row.Length && !NumberText.IsMissing(row[column])).Select(row => row[column])];

    /// <summary>The numbers above 0 in a column's first rows, in their order.</summary>
    public List<double> PositiveNumbers(int column) =>
        [
            .. Values(column)
                .Select(cell => NumberText.TryParse(cell, NumberText.MarkShown(cell) == ',' ? ',' : '.', out var value) ? value : 0)
                .Where(value => value > 0),
        ];

    /// <summary>A reader whose next row is the first after the header.</summary>
    public RowReader OpenData()
    {
        var rows = Table.Open();
        for (var skipped = 0; skipped < rowsBeforeData && rows.Next(); )
        {
            skipped++;
        }

        return rows;
    }

    /// <summary>Why a row's cells cannot be matched with the names, or null.</summary>
    public string? Problem(RowReader row) =>
        row.Fault
        ?? (
            (row.Count < Names.Count ? row.Count >= fewestCells && (isRagged || !row.LacksLineEnd) : row.IsBlankFrom(Names.Count))
                ? null
                : WidthProblem(row.Count)
        );

    /// <summary>Whether a row is blank, a rule of dashes, a comment, a summary, or the header again as in files that were joined.</summary>
    public bool IsFiller(RowReader row)
    {
        if (row.Fault is null && row.IsBlankFrom(0))
        {
            return true;
        }

        if (Table.HasSchema)
        {
            return false;
        }

        var cells = row.ToArray();
        cells = cells[..Header.FilledWidth(cells)];
        if (
            (row.Fault is null && !cells.Any(cell => cell.Any(char.IsLetterOrDigit)))
            || headerRows.Exists(header => header.AsSpan(0, Header.FilledWidth(header)).SequenceEqual(cells))
        )
        {
            return true;
        }

        // The rows below another header would be read into the wrong signals.
        if (
            cells.Length > 1
            && !cells.Any(cell => Cell.IsValue(cell))
            && cells.Intersect(headerRows[0]).Count(cell => cell.Length > 0) > Math.Max(1, cells.Length / 2)
        )
        {
            throw Source.Refusal(Table.Name, $"line {row.Line} is a second header with other columns than the first. Split the file there");
        }

        return cells is [var first, ..] && (IsComment(first) || IsSummary(cells));
    }

    private static bool IsComment(string firstCell) => firstCell is ['#', ..] or ['/', '/', ..] && !NumberText.IsMissing(firstCell);

    /// <summary>A word such as "Total" before the numbers, and no date or clock.</summary>
    private static bool IsSummary(string[] cells) =>
        cells
            .TakeWhile(cell => !Cell.IsValue(cell))
            .Any(cell => cell.Length <= ColumnName.MaxLength && SummaryWords.Contains(new NameText(cell).Letters))
        && cells.All(cell => NumberText.IsNumber(cell) || !Cell.IsValue(cell));

    private string WidthProblem(int cells) =>
        $"the row has {cells} cells where the header has {Names.Count}"
        + (cells > Names.Count && Table.Separator == ',' ? "; a comma within a number or a name needs quotes around it" : "");
}
