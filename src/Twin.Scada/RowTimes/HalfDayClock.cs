using Twin.Core.Telemetry;
using Twin.Scada.Tables;

namespace Twin.Scada.RowTimes;

/// <summary>
/// A 12-hour clock that lost its AM and PM on the way through a spreadsheet: each day runs 12:00, 1:00 … 11:50 twice.
/// The order of the rows tells the passes apart.
/// </summary>
internal sealed class HalfDayClock
{
    private const long HalfDayMs = EventTime.DayMs / 2;

    private readonly Dictionary<string, SeriesClock> bySeries = [];
    private readonly TimedRows table;
    private bool newestFirst;

    private HalfDayClock(TimedRows table) => this.table = table;

    /// <summary>Days that have only one pass, and whose half is a guess.</summary>
    public int GuessedDays { get; private set; }

    /// <summary>Null for an ordinary clock, which shows itself at its first hour after 12 or before 1.</summary>
    public static HalfDayClock? Find(TimedRows table, WallTimes times)
    {
        var clock = new HalfDayClock(table);
        var (forwards, backwards) = (0, 0);
        using var rows = table.Head.OpenData();
        while (rows.Next())
        {
            if (times.TryRead(rows, out var stamp))
            {
                if (stamp.IsUtc || Hour(stamp.Ms) is < 1 or > 12 || clock.bySeries.Count > Limits.Turbines)
                {
                    return null;
                }

                var series = clock.SeriesOf(rows);
                var sameDay = stamp.Ms / EventTime.DayMs == series.PreviousMs / EventTime.DayMs;
                forwards += sameDay && (Hour(series.PreviousMs), Hour(stamp.Ms)) == (12, 1) ? 1 : 0;
                backwards += sameDay && (Hour(series.PreviousMs), Hour(stamp.Ms)) == (1, 12) ? 1 : 0;
                series.Observe(stamp.Ms, sameDay, rows.Line);
            }
        }

        clock.newestFirst = backwards > forwards;
        var days = clock.bySeries.Values.SelectMany(series => series.Days.Values).ToList();
        clock.GuessedDays = days.Count(day => clock.Turns(day).Count == 0);

        // Rows in no order go round more than twice, and say nothing about the clock.
        return (forwards > 0) != (backwards > 0) && days.TrueForAll(day => clock.Turns(day).Count <= 1) ? clock : null;
    }

    public long Restore(long wallMs, RowReader row)
    {
        var (series, dayNumber) = (SeriesOf(row), wallMs / EventTime.DayMs);

        // A record that begins part of the way through a day runs on into the next.
        var isAfternoon =
            series.Days.TryGetValue(dayNumber, out var day) && Turns(day).Count > 0
                ? row.Line >= Turns(day).Line != newestFirst
                : series.Days.ContainsKey(dayNumber + 1) && !series.Days.ContainsKey(dayNumber - 1);
        return (dayNumber * EventTime.DayMs) + (wallMs % HalfDayMs) + (isAfternoon ? HalfDayMs : 0);
    }

    private static long Hour(long ms) => ms % EventTime.DayMs / EventTime.HourMs;

    private Steps Turns((Steps Back, Steps On) day) => newestFirst ? day.On : day.Back;

    private SeriesClock SeriesOf(RowReader row)
    {
        var name = table.SeriesOf(row);
        var lookup = bySeries.GetAlternateLookup<ReadOnlySpan<char>>();
        return lookup.TryGetValue(name, out var series) ? series : lookup[name] = new SeriesClock();
    }

    /// <summary>How often the hand moved one way within a day, and the line where it last did.</summary>
    private readonly record struct Steps(int Count, long Line);

    private sealed class SeriesClock
    {
        public Dictionary<long, (Steps Back, Steps On)> Days { get; } = [];

        public long PreviousMs { get; private set; }

        public void Observe(long ms, bool sameDay, long line)
        {
            var (back, on) = Days.GetValueOrDefault(ms / EventTime.DayMs);
            var stepMs = sameDay ? (ms % HalfDayMs) - (PreviousMs % HalfDayMs) : 0;
            Days[ms / EventTime.DayMs] = (stepMs < 0 ? new(back.Count + 1, line) : back, stepMs > 0 ? new(on.Count + 1, line) : on);
            PreviousMs = ms;
        }
    }
}
