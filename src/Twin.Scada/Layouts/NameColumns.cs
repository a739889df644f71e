using Twin.Scada.Columns;
using Twin.Scada.RowTimes;
using Twin.Scada.Tables;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Layouts;

/// <summary>Finds the columns that name the farm and the turbine.</summary>
internal sealed class NameColumns(TableHead head, Candidates candidates, TimeColumns time)
{
    /// <summary>The column's index, or -1.</summary>
    public int Find(Role role) =>
        candidates
            .For(role)
            .FirstOrDefault(one =>
                candidates.IsMapped(role)
                || (one.Meaning.Vague ? BehavesAsNames(one.Column) : Cells(one.Column).Exists(cell => cell.Length > 0))
            )
            ?.Column
        ?? -1;

    /// <summary>Whether many of the first rows have the time of another, and the column that tells them apart, or -1.</summary>
    public (bool Shared, int Column) SharedTimes(int farmColumn, List<int> signals)
    {
        var rows = head
            .Rows.Select(cells => (Time: (time.TextOf(cells), cells.ElementAtOrDefault(farmColumn)), Cells: cells))
            .Where(row => signals.Exists(column => NumberText.IsNumber(row.Cells.ElementAtOrDefault(column))))
            .DistinctBy(row => (row.Time, string.Join('\n', signals.Select(row.Cells.ElementAtOrDefault))))
            .ToList();
        bool TellsApart(int column) =>
            rows.DistinctBy(row => row.Cells.ElementAtOrDefault(column)).Count() * 2 <= rows.Count
            && rows.DistinctBy(row => (row.Time, row.Cells.ElementAtOrDefault(column))).Count() == rows.Count;

        var times = rows.DistinctBy(row => row.Time).Count();
        return times < 2 || times > rows.Count * 2 / 3
            ? (false, -1)
            : (true, Enumerable.Range(0, head.Names.Count).Except(signals.Concat(time.All)).FirstOrDefault(TellsApart, -1));
    }

    private List<string> Cells(int column) => [.. head.Rows.Select(row => row.ElementAtOrDefault(column) ?? "")];

    /// <summary>
    /// A column such as "id" or "system" may as well number the rows or give a state. Names share times, or each keeps to one block of
    /// rows.
    /// </summary>
    private bool BehavesAsNames(int column)
    {
        var cells = Cells(column);
        var times = head.Rows.Select(time.TextOf).ToHashSet();
        var distinct = cells.Distinct().Count();
        if (cells.Contains("") || cells.Distinct().Any(Unit.IsUnit) || (distinct * 2 > cells.Count && distinct > 1 && times.Count > 1))
        {
            return false;
        }

        var (names, current, firstOfTime) = (new HashSet<string>(), "", new Dictionary<string, string>());
        var returns = false;
        using var rows = head.OpenData();
        while (names.Count <= Limits.Turbines && rows.Next())
        {
            if (head.Problem(rows) is not null || !rows[time.Columns[0]].ContainsAnyInRange('0', '9'))
            {
                continue;
            }

            if (!rows[column].Trim().SequenceEqual(current))
            {
                current = rows[column].Trim().ToString();
                returns |= !names.Add(current);
            }

            var text = string.Join(' ', time.All.Select(part => rows[part].Trim().ToString()));
            if (times.Contains(text) && !firstOfTime.TryAdd(text, current) && firstOfTime[text] != current)
            {
                return true;
            }
        }

        return !returns && names.Count <= Limits.Turbines;
    }
}
