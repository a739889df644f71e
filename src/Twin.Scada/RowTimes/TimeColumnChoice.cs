using Twin.Core.Telemetry;
using Twin.Scada.Tables;

namespace Twin.Scada.RowTimes;

/// <summary>Chooses among columns that each hold whole stamps. A table that was joined from two sources has gaps in one of them.</summary>
/// <param name="head">The table's top.</param>
/// <param name="read">Gives the time in a cell, or null.</param>
internal sealed class TimeColumnChoice(TableHead head, Func<string, long?> read)
{
    /// <summary>A few blank cells are bad rows, and no reason to prefer a column with a less likely name.</summary>
    private const double BlankShare = 0.01;

    /// <summary>
    /// The two ends of a period are closer than this. Stamps that are further apart are in two zones, or mean other things.
    /// </summary>
    private const long SameClockMs = EventTime.HourMs / 2;

    /// <summary>The column to read, and what to tell the user or null.</summary>
    /// <param name="likeliest">The column that the names favour.</param>
    /// <param name="others">The other columns of stamps, likeliest first.</param>
    public (int Column, string? Warning) Choose(int likeliest, IEnumerable<int> others)
    {
        var rivals = others
            .Where(column => column != likeliest && OffsetMs(likeliest, column) is null or < EventTime.DayMs && Varies(column))
            .ToList();
        if (rivals.Count == 0)
        {
            return (likeliest, null);
        }

        var filled = CountFilled([likeliest, .. rivals]);
        var fullest = rivals.MaxBy(column => filled[column]);
        var blank = filled[fullest] - filled[likeliest];
        if (blank <= Math.Max(1, filled[fullest] * BlankShare))
        {
            return (likeliest, null);
        }

        var patchy = SafeText.Quote(head.Names[likeliest]);
        var whole = SafeText.Quote(head.Names[fullest]);
        if (OffsetMs(likeliest, fullest) >= SameClockMs && blank < filled[likeliest])
        {
            return (
                likeliest,
                $"{patchy} is blank in {blank} rows that have a time in {whole}, but their clocks differ. "
                    + $"To read that one, use --map time={whole} with its --time-zone."
            );
        }

        return (
            fullest,
            $"the time is read from {whole}, as {patchy} is blank in {blank} more rows. To read that one, use --map time={patchy}."
        );
    }

    /// <summary>The time of an export or of the last service is the same in many rows.</summary>
    private bool Varies(int column) => head.Values(column).Distinct().Skip(1).Any();

    /// <summary>The usual distance between two columns' times, or null where none of the first rows has both.</summary>
    private long? OffsetMs(int first, int second)
    {
        var offsets = head
            .Rows.Select(row => read(row.ElementAtOrDefault(first) ?? "") - read(row.ElementAtOrDefault(second) ?? ""))
            .OfType<long>()
            .Select(Math.Abs)
            .Order()
            .ToList();
        return offsets.Count == 0 ? null : offsets[offsets.Count / 2];
    }

    private long[] CountFilled(int[] columns)
    {
        var filled = new long[head.Names.Count];
        using var rows = head.OpenData();
        while (rows.Next())
        {
            foreach (var column in columns)
            {
                filled[column] += rows[column].ContainsAnyInRange('0', '9') ? 1 : 0;
            }
        }

        return filled;
    }
}
