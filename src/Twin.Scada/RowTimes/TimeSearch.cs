using Twin.Core.Telemetry;
using Twin.Scada.Columns;
using Twin.Scada.Tables;
using Twin.Scada.Times;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.RowTimes;

/// <summary>Finds the columns of a table's times. A name proposes a column and the first rows confirm it.</summary>
/// <param name="head">The table's top.</param>
/// <param name="candidates">What the names propose.</param>
/// <param name="format">What the user says of the stamps.</param>
/// <param name="warnings">Gets the choice between two columns of stamps.</param>
internal sealed class TimeSearch(TableHead head, Candidates candidates, StampFormat format, List<string> warnings)
{
    /// <summary>As a Unix time, a smaller number is before 1973: it counts something else.</summary>
    private const double SmallestUnixTime = 1e8;

    private readonly StampFormat[] formats = [format, new(DateOrder.DayFirst), new(DateOrder.MonthFirst), new(DateOrder.YearFirst)];

    private IEnumerable<int> Every => Enumerable.Range(0, head.Names.Count);

    public TimeColumns? Find()
    {
        if (candidates.IsMapped(Role.Time))
        {
            return Named(Role.Time) switch
            {
                [var day, var time] => new(!HoldsStamps(day) && Holds(day, IsCount) ? TimeForm.DayNumber : TimeForm.Stamp, [day], time),
                [var one] => new(!HoldsStamps(one) && Holds(one, IsCount) ? TimeForm.Cycle : TimeForm.Stamp, [one]),
                _ => null,
            };
        }

        // Under a name that is not known, only a stamp that is written out is taken.
        return FromStamps([.. Named(Role.Time, Role.Date, Role.Day).Where(HoldsStamps)])
            ?? FromParts()
            ?? FromStamps([.. Every.Where(HoldsWrittenStamps).Take(1)])
            ?? FromCounts()
            ?? Named(Role.Time, Role.Date)
                .Where(column => head.Values(column).Count > 0)
                .Select(unread => new TimeColumns(TimeForm.Stamp, [unread]))
                .FirstOrDefault();
    }

    private static bool IsWrittenClock(string cell) =>
        !NumberText.IsNumber(cell) && !StampText.IsStamp(cell) && StampText.TryParseClock(cell, out _);

    private TimeColumns? FromStamps(int[] stamps)
    {
        var date = stamps.FirstOrDefault(column => head.Values(column).TrueForAll(cell => (Read(cell) ?? 0) % EventTime.DayMs == 0), -1);
        if (stamps.FirstOrDefault(HasTimeOfDay, -1) is >= 0 and var whole)
        {
            // Databases and pandas give a bare time of day some date: that of the export, or one in 1899 or 1900.
            var hasDummyDate =
                date >= 0 && Days(whole) is [var day] && Days(date).TrueForAll(real => Math.Abs(real - day) > 1) && !SameDate(date, whole);
            return hasDummyDate ? new(TimeForm.Stamp, [date], whole) : new(TimeForm.Stamp, [Fullest(whole, stamps)]);
        }

        var clock = date < 0 ? -1 : First(Every, cell => cell.Contains(':', StringComparison.Ordinal) && IsWrittenClock(cell));
        return date < 0 ? null : WithTimeOfDay(TimeForm.Stamp, [date], clock);
    }

    private int Fullest(int likeliest, int[] named)
    {
        var others = named.Union(Every.Where(HoldsWrittenStamps)).Where(HasTimeOfDay);
        var (column, warning) = new TimeColumnChoice(head, Read).Choose(likeliest, others);
        if (warning is not null)
        {
            warnings.Add(warning);
        }

        return column;
    }

    private bool HasTimeOfDay(int column) => head.Values(column).Exists(cell => Read(cell) % EventTime.DayMs is not (null or 0));

    private bool HoldsWrittenStamps(int column) => Holds(column, cell => !NumberText.IsNumber(cell) && Read(cell) is not null);

    private TimeColumns? FromParts()
    {
        var parts = Parts(Role.Year, Role.Month, Role.Day);
        return parts.Length == 3 ? WithTimeOfDay(TimeForm.Parts, parts)
            : Parts(Role.Year, Role.DayOfYear) is { Length: 2 } ordinal ? WithTimeOfDay(TimeForm.DayOfYear, ordinal)
            : null;
    }

    private TimeColumns? FromCounts()
    {
        var clock = First(Named(Role.Time, Role.Hour), IsWrittenClock);
        if (clock >= 0 && First(Named(Role.Day), IsCount) is >= 0 and var dayNumber)
        {
            return new(TimeForm.DayNumber, [dayNumber], clock);
        }

        // Beside a date that could not be read, a number under "time" is a clock.
        var counts = Named(Role.Date).Length > 0 ? Named(Role.Cycle) : [.. Named(Role.Cycle), .. Named(Role.Time)];
        return First(counts, IsCount) is >= 0 and var cycle ? new(TimeForm.Cycle, [cycle])
            : Named(Role.Date) is [var date, ..] ? WithTimeOfDay(TimeForm.Stamp, [date])
            : null;
    }

    private TimeColumns WithTimeOfDay(TimeForm form, int[] date, int unnamedClock = -1)
    {
        var hourParts = Parts(Role.Hour, Role.Minute, Role.Second);
        var written = First(Named(Role.Time, Role.Hour), IsWrittenClock);
        var clock = hourParts switch
        {
            _ when written >= 0 => written,
            _ when unnamedClock >= 0 => unnamedClock,
            [var hour, ..] => TimeColumns.ClockDigits(head, hour) > 0 ? hour : -1,
            _ => First(Named(Role.Time).Except(date), cell =>
                StampText.TryParseClock(cell, out _) || (cell.Length < 4 && NumberText.IsDigits(cell))
            ),
        };
        return new(form, clock >= 0 ? date : [.. date, .. hourParts], clock);
    }

    private int[] Named(params Role[] roles) =>
        [.. roles.SelectMany(candidates.For).OrderBy(one => one.Meaning.Cost).Select(one => one.Column).Distinct()];

    /// <summary>The columns of the roles, up to the first that the table lacks.</summary>
    private int[] Parts(params Role[] roles) =>
        [.. roles.Select(role => First(Named(role), cell => IsCount(cell) || Calendar.Month(cell) > 0)).TakeWhile(column => column >= 0)];

    private bool Holds(int column, Func<string, bool> fits) =>
        head.Values(column) is { Count: > 0 } cells && cells.Count(fits) * 2 >= cells.Count;

    private int First(IEnumerable<int> columns, Func<string, bool> fits) => columns.FirstOrDefault(column => Holds(column, fits), -1);

    // Seconds that are counted pass through the range of Excel's dates.
    private bool HoldsStamps(int column) =>
        Holds(column, cell => Read(cell) is not null) && !(TimeColumns.CountsSeconds(head.Names[column]) && Holds(column, IsCount));

    private bool IsCount(string cell) =>
        NumberText.TryParse(cell, '.', out var number)
        && number is >= 0 and < SmallestUnixTime
        && !(cell.Length == 8 && Read(cell) is not null);

    private List<long> Days(int column) =>
        [.. head.Values(column).Select(Read).OfType<long>().Select(ms => (long)Math.Floor(ms / (double)EventTime.DayMs)).Distinct()];

    /// <summary>Whether a date is the stamp's in either order of day and month.</summary>
    private bool SameDate(int date, int stamp) =>
        StampText.TryParse(head.Values(date)[0], DateOrder.MonthFirst, serials: true, out var other)
        && Math.Abs((other.Ms / EventTime.DayMs) - Days(stamp)[0]) <= 1;

    /// <summary>The time in the first order that fits, or null.</summary>
    private long? Read(string cell)
    {
        foreach (var one in formats)
        {
            if (one.TryRead(cell, serials: true, out var stamp))
            {
                return stamp.Ms >= SmallestUnixTime * EventTime.SecondMs || !NumberText.IsNumber(cell) ? stamp.Ms : null;
            }
        }

        return null;
    }
}
