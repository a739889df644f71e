using Twin.Core.Telemetry;

namespace Twin.Core.Days;

/// <summary>
/// The days that a turbine's record really covers. A few stamps or a day that lie months away from all the rest come
/// from a wrong clock or a wrong year. Their energy counts, but they start no reference period, move no window and raise no alert.
/// </summary>
internal readonly record struct DataSpan(int FirstIndex, int LastIndex, int FirstDay, int LastDay)
{
    private const int StrayGapDays = 90;
    private const int FewIntervals = 6;
    private const int MostStrayIntervals = 3 * EventTime.SlotsPerDay;
    private const int MostStrayDays = 4;

    // The day on which clocks go forward.
    private const long ShortestDayMs = 23 * EventTime.HourMs;

    public DayRange Days => new(FirstDay, LastDay);

    public static DataSpan Of(IList<DaySummary> days)
    {
        var first = SkipStrays(days, 0, +1);
        var last = SkipStrays(days, days.Count - 1, -1);
        return days.Count == 0 ? default : new DataSpan(first, last, days[first].Day, days[last].Day);
    }

    public bool Holds(int day) => day >= FirstDay && day <= LastDay;

    private static int SkipStrays(IList<DaySummary> days, int from, int direction)
    {
        var edge = from;
        int strays = 0,
            intervals = 0;
        for (var i = from; i >= 0 && i < days.Count && intervals <= 2 * MostStrayIntervals; i += direction)
        {
            var afterGap = i != from && Math.Abs(days[i].Day - days[i - direction].Day) > StrayGapDays;

            // Whatever follows the record may be a turbine that has come back, and that must show at once. So it has to look like
            // one misdated day.
            var misdated = afterGap && (direction > 0 ? i <= MostStrayDays : IsOneDay(days[i + 1], days[edge]));
            if ((afterGap && intervals <= FewIntervals) || (misdated && intervals <= MostStrayIntervals))
            {
                edge = i;
                strays = intervals;
            }

            intervals += days[i].Received.Intervals;
        }

        // Strays are told from the record only if there is a record, which is the greater part.
        return intervals > 2 * Math.Max(strays, FewIntervals) ? edge : from;
    }

    private static bool IsOneDay(DaySummary first, DaySummary last) =>
        last.Received.EndMs - first.Received.FirstMs is >= ShortestDayMs and <= EventTime.DayMs;
}
