using System.Globalization;
using Twin.Scada.Times;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Tables;

/// <summary>Finds the header among a table's first rows, and makes one name for each column from the rows that it spans.</summary>
internal sealed class Header
{
    /// <summary>Campbell loggers write a row of units and one of statistics; pandas adds one for the index.</summary>
    private const int MostRowsBelow = 3;

    /// <summary>Reading a name is slow enough to bound for a table of nothing but text.</summary>
    private const int MostNamesRead = 5000;

    /// <summary>A date, or a Unix time. Shorter numbers may be the names of turbines.</summary>
    private const int ShortestStamp = 10;

    private static readonly HashSet<string> Qualifiers =
    [
        .. Spellings.LookAlike,
        .. Spellings.Phases,
        .. Spellings.Site,
        "utc",
        "gmt",
        "cet",
    ];

    public Header(List<string[]> rows, int at)
    {
        End = at + 1;
        var firstData = rows.Skip(End).FirstOrDefault(HasValue) ?? [];
        while (End < rows.Count && End <= at + MostRowsBelow && IsBelowHeader(rows[End], rows[at], firstData))
        {
            End++;
        }

        var below = rows[(at + 1)..End];
        var names = Padded(rows[at], rows[at..End].Max(FilledWidth));
        names[0] = names[0].TrimStart('#', '%', ' ');
        SpreadMerged(names, Padded(below.FirstOrDefault() ?? [], names.Length));
        AddGroups(names, at > 0 ? [rows[at - 1], .. below] : below);
        foreach (var row in below.Where(row => !row.SequenceEqual(rows[at])))
        {
            AddQualifiers(names, Padded(row, names.Length));
        }

        // R writes no name above its row numbers.
        var data = rows.Skip(End).Take(5).ToList();
        var hasRowNumbers =
            data.Count > 1
            && data.TrueForAll(row => row.Length == rows[at].Length + 1)
            && data.Exists(row => row[^1].Length > 0)
            && data.Index().All(row => row.Item[0] == (row.Index + 1).ToString(CultureInfo.InvariantCulture));

        // Nameless columns at the end count where the header has cells for them and they hold something.
        var width = Math.Min(rows[at].Length, rows.Skip(End).Select(FilledWidth).DefaultIfEmpty().Max());
        var separatorEndsRows =
            rows[at].Length == names.Length + 1 && rows.Skip(End).Count(row => FilledWidth(row) > names.Length) * 2 < rows.Count - End;
        Names = hasRowNumbers ? ["", .. names] : Padded(names, separatorEndsRows ? names.Length : Math.Max(names.Length, width));
    }

    public string[] Names { get; }

    /// <summary>The index of the first row after the header.</summary>
    public int End { get; }

    /// <summary>The row that names most signals, or else has most words; -1 for none.</summary>
    public static int Find(List<string[]> rows)
    {
        int best = -1,
            namesRead = 0;
        var bestScore = (Known: 0, Words: 0);
        var dataSinceBest = false;
        for (var at = 0; at < rows.Count && namesRead < MostNamesRead; at++)
        {
            var values = rows[at].Count(cell => Cell.IsValue(cell));
            var words = rows[at].Where(cell => Cell.IsText(cell)).ToList();
            var next = rows.Skip(at + 1)
                .Take(MostRowsBelow + 1)
                .Where(HasValue)
                .Select(row => row.Length)
                .DefaultIfEmpty(int.MaxValue)
                .Max();

            // A historian's row of data is mostly words, and names a signal. A header holds no stamp.
            var isData = best >= 0 && rows[at].Length == rows[best].Length && bestScore.Known > 0 && rows[at].Any(IsWrittenStamp);
            if (!isData && words.Count > 2 * values && FilledWidth(rows[at]) > 1 && words.Count <= 2L * next)
            {
                namesRead += words.Count;
                var score = (Known(words), words.Count(word => !Unit.IsUnit(word)));

                // Of two like rows with no data between them, the first is a title.
                var order = score.CompareTo(bestScore);
                if (
                    order > 0
                    || (
                        order == 0
                        && !dataSinceBest
                        && rows[at].Length <= next
                        && (best < 0 || (score.Item1 == 0 && !IsBracketed(words[0])))
                    )
                )
                {
                    best = at;
                    bestScore = score;
                    dataSinceBest = false;
                }
            }

            dataSinceBest |= values > 0 && at != best;
        }

        return best;
    }

    /// <summary>The number of cells up to the last that holds anything.</summary>
    public static int FilledWidth(string[] row) => Array.FindLastIndex(row, cell => cell.Length > 0) + 1;

    private static int Known(List<string> words) =>
        words
            .Distinct()
            .Where(word => !Unit.IsUnit(word))
            .SelectMany(ColumnName.Read)
            .GroupBy(meaning => meaning.Role)
            .Sum(role =>
                role.Any(meaning => !meaning.Vague) ? 3
                : role.Any(meaning => meaning.Tag.Length == 0) ? 1
                : 0
            );

    private static bool IsWrittenStamp(string cell) => cell.Length >= ShortestStamp && StampText.IsStamp(cell);

    private static bool HasValue(string[] row) => row.Any(cell => Cell.IsValue(cell));

    private static bool IsBracketed(string cell) => cell is ['[', .., ']'] or ['(', .., ')'];

    public static string[] Padded(string[] row, int width) => [.. row.Concat(Enumerable.Repeat("", width)).Take(width)];

    private static bool IsBelowHeader(string[] row, string[] header, string[] firstData) =>
        !HasValue(row)
        && (FilledWidth(row) > 1 || header[0].Length == 0 || ColumnName.Read(row[0]).Count > 0)
        && row.Index().Any(cell => Cell.IsText(cell.Item) && cell.Index < firstData.Length && !Cell.IsText(firstData[cell.Index]));

    /// <summary>A merged cell is saved in the first of its columns, and names all that the row below divides it into.</summary>
    private static void SpreadMerged(string[] names, string[] below)
    {
        for (var column = 1; column < names.Length; column++)
        {
            names[column] =
                names[column].Length == 0 && below[column].Length > 0 && below[column - 1].Length > 0 ? names[column - 1] : names[column];
        }
    }

    /// <summary>Where names repeat, the row next to them may tell whose they are. pandas saves a second "Power" as "Power.1".</summary>
    private static void AddGroups(string[] names, List<string[]> neighbours)
    {
        var written = names.ToHashSet();
        var plain = Array.ConvertAll(names, name =>
            name.LastIndexOf('.') is > 0 and var dot && NumberText.IsDigits(name.AsSpan(dot + 1)) && written.Contains(name[..dot])
                ? name[..dot]
                : name
        );
        var repeated = plain
            .Where(name => name.Length > 0)
            .CountBy(name => name)
            .Where(name => name.Value > 1)
            .Select(name => name.Key)
            .ToHashSet();
        foreach (var row in repeated.Count > 0 ? neighbours : [])
        {
            var groups = Padded(row, names.Length);
            for (var column = 1; column < groups.Length; column++)
            {
                groups[column] = groups[column].Length > 0 ? groups[column] : groups[column - 1];
            }

            var joined = plain
                .Select(
                    (name, column) => repeated.Contains(name) && !Unit.IsUnit(groups[column]) ? $"{groups[column]} {name}".Trim() : name
                )
                .ToArray();
            if (joined.Distinct().Count() > plain.Distinct().Count())
            {
                joined.CopyTo(names, 0);
                return;
            }
        }
    }

    private static void AddQualifiers(string[] names, string[] row)
    {
        var namesIndex = FilledWidth(row) == 1;
        for (var column = 0; column < names.Length; column++)
        {
            var cell = IsBracketed(row[column]) ? row[column][1..^1].Trim() : row[column];
            if (names[column].Length == 0 || (namesIndex && column == 0))
            {
                names[column] = cell;
            }
            else if (
                cell.Length is > 0 and <= ColumnName.MaxLength
                && (Unit.IsUnit(cell) || new NameText(cell).HasWord(Qualifiers))
                && !names[column].StartsWith(cell + " ", StringComparison.Ordinal)
            )
            {
                names[column] += $" [{cell}]";
            }
        }
    }
}
