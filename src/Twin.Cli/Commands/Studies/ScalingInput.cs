using System.Text.RegularExpressions;
using Twin.Core;
using Twin.Core.Scaling;
using Twin.Scada;
using Twin.Scada.Tables;

namespace Twin.Cli.Commands.Studies;

/// <summary>The titles that the user gave for each role. Null and empty leave a role to its default, or unfilled.</summary>
internal sealed record ScalingColumns(string X, IReadOnlyList<string> Y, string? Name, string? Class, string? Density);

/// <summary>Gives the columns of a file their roles in <c>twin scaling</c>.</summary>
internal sealed partial class ScalingInput(TableFile file)
{
    private readonly List<string> notes = file.EncodingNote is { } note ? [note] : [];

    /// <summary>The cells that were passed over, and a code page that was guessed.</summary>
    public IReadOnlyList<string> Notes => notes;

    private IEnumerable<int> Rows => Enumerable.Range(0, file.Rows.Count);

    public ScalingTable Read(ScalingColumns titles)
    {
        var x = Find("--x", titles.X);
        int? Optional(string flag, string? title) => title is null ? null : Find(flag, title);
        var (windClass, density, named) = (
            Optional("--class", titles.Class),
            Optional("--density", titles.Density),
            Optional("--name", titles.Name)
        );
        var free = Enumerable
            .Range(0, file.Header.Count)
            .Where(column => column != x && column != windClass && column != density && column != named)
            .ToList();
        var name = named
            ?? free.Where(HoldsText).Cast<int?>().MaxBy(column => Rows.Select(row => file.Rows[row][column!.Value]).Distinct().Count());
        int[] y =
            titles.Y.Count > 0
                ? [.. titles.Y.Select(title => Find("--y", title)).Distinct()]
                : [.. free.Where(column => HoldsNumbers(column) && !IdTitle().IsMatch(file.Header[column]))];
        InputGuard.Require(HasNumber(x), $"--x: the column {SafeText.Quote(file.Header[x])} holds no numbers.");
        InputGuard.Require(
            y.Length > 0,
            $"{SafeText.ForTerminal(file.Name)} has no other column of numbers to fit against {SafeText.Quote(file.Header[x])}."
        );
        notes.AddRange(y.Prepend(x).Concat(density is { } used ? [used] : []).Distinct().Select(TextAmongNumbers).OfType<string>());

        string? Text(int row, int? column) => column is { } index && file.Rows[row][index] is { Length: > 0 } cell ? cell : null;
        ScalingRow Row(int row) =>
            new(
                Text(row, name) ?? $"line {file.LineOf(row)}",
                file.Number(row, x),
                [.. y.Select(column => file.Number(row, column))],
                Text(row, windClass),
                density is { } index ? file.Number(row, index) : double.NaN
            );

        return new(file.Header[x], [.. y.Select(column => file.Header[column])], [.. Rows.Select(Row)]);
    }

    // Also a column with no title, which is how pandas and R write their row numbers.
    [GeneratedRegex(@"^$|^#$|(^|[\W_])(?i:id|no|nr|index)\.?$|[a-z]I[dD]$")]
    private static partial Regex IdTitle();

    private int Find(string flag, string title) =>
        file.IndexOf(title) is >= 0 and var column
            ? column
            : throw new InputException(
                $"{flag}: there is no column {SafeText.Quote(title)}. The columns are {SafeText.QuoteSome(file.Header, most: 40)}."
            );

    private IEnumerable<int> RowsOfText(int column) => Rows.Where(row => !file.TryNumber(row, column, out _));

    private int CountNumbers(int column) => Rows.Count(row => !double.IsNaN(file.Number(row, column)));

    private bool HasNumber(int column) => CountNumbers(column) > 0;

    private bool HoldsNumbers(int column) => CountNumbers(column) > RowsOfText(column).Count();

    private bool HoldsText(int column) => RowsOfText(column).Count() > CountNumbers(column);

    private string? TextAmongNumbers(int column) =>
        RowsOfText(column).ToList() is [var first, ..] rows
            ? $"Cells of '{file.Header[column]}' left out because they are not one number: {rows.Count}, "
                + $"such as {SafeText.Quote(file.Rows[first][column])} on line {file.LineOf(first)}."
            : null;
}
