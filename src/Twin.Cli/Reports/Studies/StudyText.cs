using Spectre.Console;
using Twin.Scada;

namespace Twin.Cli.Reports.Studies;

/// <summary>Lines and tables on standard output, in which users' names stay text.</summary>
internal sealed class StudyText
{
    public const string Missing = "-";

    private const int UnwrappedWidth = 1000;

    private readonly IAnsiConsole console = StandardOutput.Open(UnwrappedWidth);

    public static string Number(double? value, string format) => value?.ToString(format, null) ?? Missing;

    public static string Percent(double? share) => Number(share, "0.0 %");

    public void Heading(string text) => console.WriteLine(SafeText.ForTerminal(text), new Style(decoration: Decoration.Bold));

    public void Line(string text = "") => console.WriteLine(SafeText.ForTerminal(text));

    /// <summary>After an empty line. A column with nothing in it is left out, and so is a table with no rows.</summary>
    /// <param name="textColumns">How many of the first columns hold text; the rest are aligned as numbers.</param>
    public void Table<TRow>(IReadOnlyList<TRow> rows, int textColumns, params (string Title, Func<TRow, string> Cell)[] columns)
    {
        if (rows.Count == 0)
        {
            return;
        }

        var shown = columns.Index().Where(column => rows.Any(row => column.Item.Cell(row) is not ("" or Missing))).ToList();
        var grid = new Grid();
        shown.ForEach(column =>
            grid.AddColumn(
                new GridColumn
                {
                    Alignment = column.Index < textColumns ? Justify.Left : Justify.Right,
                    NoWrap = column.Index >= textColumns,
                }
            )
        );
        grid.AddRow([
            .. shown.Select(column => new Text(SafeText.ForTerminal(column.Item.Title), new Style(decoration: Decoration.Underline))),
        ]);
        foreach (var row in rows)
        {
            grid.AddRow([.. shown.Select(column => new Text(SafeText.ForTerminal(column.Item.Cell(row))))]);
        }

        Line();
        console.Write(grid);
    }
}
