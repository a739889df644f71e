using Twin.Core.Telemetry;
using Twin.Scada.Files;
using Twin.Scada.Tables;
using Twin.Scada.Times;

namespace Twin.Scada.RowTimes;

/// <summary>Decides from all of a table's dates whether the day, the month or the year comes first.</summary>
internal static class DateOrders
{
    public const string AnyOrder = "or the other way round, to the same effect";

    /// <summary>Enough of a stamp to tell its date from that of the row before.</summary>
    private const int DateLength = 12;

    /// <summary>Rows that fit only the losing order are slips of the keyboard while they are this rare.</summary>
    private const double TypoShare = 0.05;

    private static readonly DateOrder[] Orders = [DateOrder.DayFirst, DateOrder.MonthFirst, DateOrder.YearFirst];

    public static bool AreNeeded(TableHead head, int column) =>
        head.Values(column).Exists(cell => DependsOnOrder(cell) && StampText.IsStamp(cell));

    /// <summary>What to tell the user where nothing decides.</summary>
    public static string Doubt(TableHead head, int column) =>
        $"dates such as {SafeText.Quote(head.Values(column)[0])} do not show whether the day or the month is first. "
        + "Say which with --time-format dmy or --time-format mdy";

    /// <summary>The order, which is unknown where the dates leave it open, and the reason where it is not proven.</summary>
    public static (DateOrder Order, string? Reason) Decide(TableHead head, int column, long latestMs)
    {
        var days = Array.ConvertAll(Orders, _ => new HashSet<int>());
        var rowsByFit = new long[1 << Orders.Length];
        var (previous, fit, usuallyDayFirst, differ) = ("", 0, true, false);
        using (var rows = head.OpenData())
        {
            while (rows.Next())
            {
                var cell = rows[column].Trim();
                var date = cell.IndexOf(':') is 1 or 2 ? cell : cell[..Math.Min(cell.Length, DateLength)];
                if (!date.SequenceEqual(previous))
                {
                    previous = date.ToString();
                    fit = DependsOnOrder(cell) ? Fit(cell, latestMs, days, ref differ) : 0;
                    usuallyDayFirst &= fit == 0 || date.Count('.') >= 2 || NamesItsMonth(cell);
                }

                rowsByFit[fit]++;
            }
        }

        long RowsThat(Func<int, bool> fits) => rowsByFit.Where((_, mask) => fits(mask)).Sum();
        var (onlyDay, onlyMonth) = (RowsThat(mask => (mask & 3) == 1), RowsThat(mask => (mask & 3) == 2));
        var fitting = Orders.Select((_, index) => RowsThat(mask => (mask & (1 << index)) != 0)).ToArray();
        if (Math.Min(onlyDay, onlyMonth) > Math.Max(1, Math.Max(onlyDay, onlyMonth) * TypoShare) && fitting[2] < fitting.Max())
        {
            throw Source.Refusal(
                head.Table.Name,
                $"{onlyDay} dates have the day first and {onlyMonth} the month, so a spreadsheet may have swapped others. "
                    + "Export it again, or choose with --time-format dmy or mdy"
            );
        }

        // One stray date must not decide for thousands that read well either way.
        var best = Enumerable
            .Range(0, Orders.Length)
            .Where(index => fitting[index] >= fitting.Max() - (fitting.Max() > 20 ? 1 : 0))
            .ToList();
        if (best.Count == 1 || !differ)
        {
            return (Orders[best[0]], best.Count == 1 ? null : AnyOrder);
        }

        var runs = best.ConvertAll(index => (Index: index, Count: days[index].Count(day => days[index].Contains(day + 1))));
        if (runs.FindAll(run => run.Count * 2 >= runs.Max(other => other.Count)) is [var longest])
        {
            return (Orders[longest.Index], "as only so do the days follow one another");
        }

        if (best.FindAll(index => fitting[index] == fitting.Max()) is [var only])
        {
            return (Orders[only], null);
        }

        return usuallyDayFirst && best.Contains(0) ? (DateOrder.DayFirst, "as is usual in that form") : (DateOrder.Unknown, null);
    }

    // 20-Mar-14 names its month, and may still begin with its year.
    private static bool DependsOnOrder(ReadOnlySpan<char> cell) =>
        !StampText.TryParse(cell, DateOrder.Unknown, serials: true, out var plain)
        || (
            StampText.TryParse(cell, DateOrder.YearFirst, serials: true, out var yearFirst)
                ? yearFirst != plain
                : cell.IndexOfAnyExceptInRange('0', '9') is 1 or 2
        );

    private static bool NamesItsMonth(ReadOnlySpan<char> cell) => StampText.TryParse(cell, DateOrder.Unknown, serials: true, out _);

    /// <summary>A bit for each order in which the stamp is a possible time.</summary>
    private static int Fit(ReadOnlySpan<char> cell, long latestMs, HashSet<int>[] days, ref bool differ)
    {
        var (fit, firstMs) = (0, 0L);
        for (var index = 0; index < Orders.Length; index++)
        {
            if (
                !(Orders[index] == DateOrder.MonthFirst && NamesItsMonth(cell))
                && StampText.TryParse(cell, Orders[index], serials: true, out var stamp)
                && stamp.Ms >= Limits.EarliestTimeMs
                && stamp.Ms <= latestMs
            )
            {
                differ |= fit != 0 && stamp.Ms != firstMs;
                (fit, firstMs) = (fit | (1 << index), stamp.Ms);
                days[index].Add(EventTime.Day(stamp.Ms));
            }
        }

        return fit;
    }
}
