using Twin.Scada.Files;
using Twin.Scada.Options;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Tables;

/// <summary>A table that is not telemetry, in memory: delimited text, JSON records, or the first sheet that holds one.</summary>
internal sealed class TableFile
{
    private readonly List<string[]> rows = [];
    private readonly List<long> lines = [];
    private readonly char[] marks;

    private TableFile(TableHead head)
    {
        Name = head.Table.Name;
        Header = head.Names;
        using (var reader = head.OpenData())
        {
            // A cell in memory costs about this much beside its text.
            const int bytesPerCell = 32;
            for (var bytes = 0L; reader.Next(); )
            {
                var isRemark = reader.Fault is null && reader.IsBlankFrom(1) && !Cell.IsValue(reader[0]);
                if (isRemark || head.IsFiller(reader))
                {
                    continue;
                }

                if (reader.Fault is not null || !reader.IsBlankFrom(Header.Count))
                {
                    throw Source.Refusal(Name, $"line {reader.Line}: {head.Problem(reader)}");
                }

                rows.Add(Tables.Header.Padded(reader.ToArray(), Header.Count));
                lines.Add(reader.Line);
                bytes += rows[^1].Sum(cell => (long)bytesPerCell + cell.Length);
                if (bytes > Limits.DocumentBytes)
                {
                    throw Source.Refusal(
                        Name,
                        $"is larger than the limit of {Limits.DocumentBytes >> 20} MB for a table that is read whole"
                    );
                }
            }
        }

        EncodingNote = Encodings.Guessed(head.Table.Encoding) is { } codePage
            ? $"The file is not UTF-8, so it is read as {codePage}. If its names look wrong, save it as UTF-8."
            : null;
        var numeric = Enumerable
            .Range(0, Header.Count)
            .Where(column => head.Values(column) is var cells && cells.Count(cell => NumberText.IsNumber(cell)) * 2 >= cells.Count);
        var used = numeric.Select(column =>
            (column, !ColumnName.Read(Header[column]).Any(meaning => meaning.Role == Core.Telemetry.Signal.WindSpeedMs.AsRole()))
        );
        marks = DecimalMarks.Find(head, [.. used], "Save it without separators of thousands, or with other than three decimals");
    }

    /// <summary>A sentence that names the code page that was guessed, or null for a file in Unicode.</summary>
    public string? EncodingNote { get; }

    /// <summary>The path, with the sheet where there are several.</summary>
    public string Name { get; }

    public IReadOnlyList<string> Header { get; }

    /// <summary>Trimmed cells, as many in each row as in the header.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Rows => rows;

    public static TableFile Read(string path) => Read(path, _ => true, assumedNames: null);

    /// <summary>The first table whose header is wanted, or else the first of all. Assumed names stand in for a missing header.</summary>
    public static TableFile Read(string path, Func<IReadOnlyList<string>, bool> wanted, string[]? assumedNames)
    {
        using var input = new InputPath(path);
        _ = input.File;
        TableFile? found = null;
        var problem = "holds no table: a row of column names with rows of numbers below it";
        Table.Walk(
            input,
            stated: null,
            tables =>
            {
                foreach (var table in tables.TakeWhile(_ => found is null || !wanted(found.Header)))
                {
                    if (
                        TableHead.Read(table, assumedNames) is { } head
                        && (head.Rows.Count > 0 || head.WidthFault is not null)
                        && (found is null || wanted(head.Names))
                    )
                    {
                        found = new TableFile(head);
                    }
                }
            },
            (_, reason) => problem = reason
        );
        return found ?? throw Source.Refusal(input.Name, problem);
    }

    /// <summary>The index of a column, whatever the case and punctuation of its name, or -1.</summary>
    public int IndexOf(string name) => MapEntry.IndexOf(Header, name);

    /// <summary>Where a row stands in the file, from 1.</summary>
    public long LineOf(int row) => lines[row];

    /// <summary>Gives NaN for a missing value, and false for text that is no number.</summary>
    public bool TryNumber(int row, int column, out double value)
    {
        var isNumber = NumberText.TryParse(rows[row][column], marks[column], out value);
        value = isNumber && double.IsFinite(value) && !Readings.IsSentinel(value) ? value : double.NaN;
        return isNumber;
    }

    /// <summary>NaN where the cell is missing or is no number.</summary>
    public double Number(int row, int column) => TryNumber(row, column, out var value) ? value : double.NaN;
}
