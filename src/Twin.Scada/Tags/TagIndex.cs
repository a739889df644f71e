using System.Buffers;
using Twin.Scada.Columns;
using Twin.Scada.Files;
using Twin.Scada.Tables;
using Twin.Scada.Values;

namespace Twin.Scada.Tags;

/// <summary>The rows of a historian's table that hold one tag of one turbine.</summary>
/// <param name="Farm">The cell of the farm's column, or empty.</param>
/// <param name="Turbine">The cell of the turbine's column, or empty.</param>
/// <param name="Tag">As it is written.</param>
/// <param name="Statistic">Such as "avg", or empty.</param>
internal sealed record TagSeries(string Farm, string Turbine, string Tag, string Statistic)
{
    /// <summary>What the column of units says, in the order of its rows. Two are enough to show that it changes.</summary>
    public List<string> Units { get; } = [];

    public List<string> FirstValues { get; } = [];

    /// <summary>
    /// One for each turbine that the tag serves, with the one signal that it is read as. Empty for a tag that is not read.
    /// </summary>
    public List<ColumnGroup> Groups { get; } = [];
}

/// <summary>Every tag of a table, from a pass through all its rows, since the last tag may begin in the last of them.</summary>
internal sealed class TagIndex
{
    /// <summary>Enough to show a unit, a counter or a vane.</summary>
    private const int ValuesKept = 48;
    private const int ValuesKeptInAll = 500_000;
    private const int LongestValue = 64;

    /// <summary>Longer tags are not read, and are cut so that they cannot fill the memory.</summary>
    private const int LongestCell = 256;

    private readonly Dictionary<string, TagSeries> series = [];
    private readonly ArrayBufferWriter<char> key = new();
    private readonly int[] keyColumns;
    private int valuesKept;

    public TagIndex(Table table, TableHead head, TagColumns columns, int farmColumn, int turbineColumn)
    {
        Columns = columns;
        keyColumns = [.. new[] { farmColumn, turbineColumn, columns.Tag, columns.Statistic }.Where(column => column >= 0)];
        using var row = head.OpenData();
        while (row.Next())
        {
            if (head.Problem(row) is not null || row[columns.Tag].IsWhiteSpace())
            {
                continue;
            }

            if (Find(row) is not { } found)
            {
                found = new TagSeries(
                    NameIn(row, farmColumn),
                    NameIn(row, turbineColumn),
                    NameIn(row, columns.Tag),
                    NameIn(row, columns.Statistic)
                );
                series[KeyOf(row).ToString()] = found;
            }

            if (series.Count > Limits.Tags)
            {
                throw Source.Refusal(
                    table.Name,
                    $"has more than the limit of {Limits.Tags} tags. If the wrong column was taken for them, use --tag-column"
                );
            }

            Observe(found, row);
        }
    }

    public TagColumns Columns { get; }

    public TagQuality Quality { get; } = new();

    public IReadOnlyCollection<TagSeries> All => series.Values;

    /// <summary>Null for a row without a tag.</summary>
    public TagSeries? Find(RowReader row) =>
        series.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(KeyOf(row), out var found) ? found : null;

    /// <summary>The same text for all rows of one series. It is good until the next call.</summary>
    public ReadOnlySpan<char> KeyOf(RowReader row)
    {
        key.ResetWrittenCount();
        foreach (var column in keyColumns)
        {
            key.Write(CellIn(row, column));
            key.Write("\n");
        }

        return key.WrittenSpan;
    }

    public bool IsBad(RowReader row) => Columns.Quality >= 0 && Quality.IsBad(row[Columns.Quality]);

    private static ReadOnlySpan<char> CellIn(RowReader row, int column)
    {
        var cell = column < 0 ? default : SafeText.FromCsv(row[column]);
        return cell[..Math.Min(cell.Length, LongestCell)];
    }

    private static string NameIn(RowReader row, int column) => Names.Normalize(CellIn(row, column).ToString());

    private void Observe(TagSeries found, RowReader row)
    {
        var unit = CellIn(row, Columns.Unit);
        if (
            found.Units.Count < 2
            && !NumberText.IsMissing(unit)
            && !(found.Units is [var first] && unit.Equals(first, StringComparison.OrdinalIgnoreCase))
        )
        {
            found.Units.Add(unit.ToString());
        }

        if (Columns.Quality >= 0)
        {
            Quality.Observe(row[Columns.Quality]);
        }

        var isWanted = found.FirstValues.Count == 0 || (found.FirstValues.Count < ValuesKept && valuesKept < ValuesKeptInAll);
        if (isWanted && row[Columns.Value].Trim() is { Length: <= LongestValue } value && !NumberText.IsMissing(value))
        {
            found.FirstValues.Add(value.ToString());
            valuesKept++;
        }
    }
}
