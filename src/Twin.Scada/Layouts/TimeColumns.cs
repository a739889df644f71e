using System.Text.RegularExpressions;
using Twin.Scada.Columns;
using Twin.Scada.Tables;
using Twin.Scada.Times;
using Twin.Scada.Values;

namespace Twin.Scada.Layouts;

internal enum TimeForm
{
    /// <summary>A whole stamp, or a date and a time of day.</summary>
    Stamp,

    /// <summary>Year, month and day, then hour, minute and second as far as they go, or a time of day.</summary>
    Parts,

    /// <summary>The number of a day, and a time of day.</summary>
    DayNumber,
    Cycle,
}

/// <summary>Where a table keeps its times. A name proposes a column and the first rows confirm it.</summary>
/// <param name="Form">How the columns make a time.</param>
/// <param name="Columns">All but the time of day.</param>
/// <param name="Clock">The column of the time of day, or -1.</param>
internal sealed partial record TimeColumns(TimeForm Form, int[] Columns, int Clock = -1)
{
    /// <summary>As a Unix time, a smaller number is before 1973: it counts something else.</summary>
    private const double SmallestUnixTime = 1e8;

    public IEnumerable<int> All => Clock < 0 ? Columns : Columns.Append(Clock);

    public static TimeColumns? Find(TableHead head, Candidates candidates)
    {
        int[] Named(params Role[] roles) => [.. roles.SelectMany(candidates.For).OrderBy(one => one.Meaning.Cost).Select(one => one.Column).Distinct()];
        int First(IEnumerable<int> columns, Func<string, bool> fits) =>
            columns.FirstOrDefault(column => head.Values(column) is { Count: > 0 } cells && cells.Count(fits) * 2 >= cells.Count, -1);

        if (candidates.IsMapped(Role.Time))
        {
            return Named(Role.Time) switch
            {
                [var day, var time] => new(First([day], IsStamp) < 0 && First([day], IsCount) >= 0 ? TimeForm.DayNumber : TimeForm.Stamp, [day], time),
                [var one] => new(First([one], IsCount) < 0 || (First([one], IsStamp) >= 0 && !CountsSeconds(head.Names[one])) ? TimeForm.Stamp : TimeForm.Cycle, [one]),
                _ => null,
            };
        }

        var every = Enumerable.Range(0, head.Names.Count).ToArray();
        var named = Named(Role.Time, Role.Date, Role.Day).Where(column => !CountsSeconds(head.Names[column]) || First([column], IsCount) < 0).ToArray();
        var clock = First(Named(Role.Time, Role.Hour).Concat(every.Where(column => head.Names[column].Length == 0)), IsWrittenClock);
        var stamps = named.Where(column => First([column], IsStamp) >= 0).ToArray();
        int[] parts = [.. new[] { Role.Year, Role.Month, Role.Day, Role.Hour, Role.Minute, Role.Second }.Select(role => First(Named(role), IsPart)).TakeWhile(column => column >= 0)];
        if (stamps.Length == 0 && parts.Length >= 3)
        {
            return clock >= 0 ? new(TimeForm.Parts, parts[..3], clock) : new(TimeForm.Parts, parts);
        }

        // Under a name that is not known, only a stamp that is written out is taken.
        stamps = stamps.Length > 0 ? stamps : [.. every.Where(column => First([column], cell => !NumberText.IsNumber(cell) && IsStamp(cell)) >= 0).Take(1)];
        if (stamps.Where(column => head.Values(column).Exists(HasTimeOfDay)).ToList() is [var whole, ..])
        {
            return new(TimeForm.Stamp, [whole]);
        }

        if (stamps is [var date, ..])
        {
            clock = clock >= 0 ? clock : First(every, cell => cell.Contains(':', StringComparison.Ordinal) && IsWrittenClock(cell));
            clock = clock >= 0 ? clock : First(Named(Role.Time).Except(stamps), cell => StampText.TryParseClock(cell, out _));
            int[] hourParts = [.. new[] { Role.Hour, Role.Minute, Role.Second }.Select(role => First(Named(role), IsCount)).TakeWhile(column => column >= 0)];
            return new(TimeForm.Stamp, clock >= 0 ? [date] : [date, .. hourParts], clock);
        }

        return clock >= 0 && First(Named(Role.Day), IsCount) is >= 0 and var dayNumber ? new(TimeForm.DayNumber, [dayNumber], clock)
            : First(Named(Role.Cycle).Concat(Named(Role.Time)), IsCount) is >= 0 and var cycle ? new(TimeForm.Cycle, [cycle])
            : Named(Role.Time, Role.Date).Where(column => head.Values(column).Count > 0).ToList() is [var unread, ..] ? new(TimeForm.Stamp, [unread])
            : null;
    }

    /// <summary>The digits of a clock that is written as a number, in which 10 may be 00:10, or 0 for any other.</summary>
    public int ClockDigits(TableHead head)
    {
        var numbers = (Clock < 0 ? [] : head.Values(Clock)).Select(cell => cell.Length <= 6 && NumberText.IsDigits(cell) ? int.Parse(cell, provider: null) : 0).ToList();
        return numbers.Exists(number => number > 2400) ? 6 : numbers.Exists(number => number > 24) ? 4 : 0;
    }

    /// <summary>The length of a cycle that a name such as "cycle_10_mins" or "Time (s)" gives, or null.</summary>
    public static double? CycleSeconds(string name) =>
        Minutes().Match(name) is { Success: true } match ? 60 * int.Parse(match.Groups[1].ValueSpan, provider: null) : CountsSeconds(name) ? 1 : null;

    private static bool CountsSeconds(string name) => Seconds().IsMatch(name);

    private static bool IsCount(string cell) =>
        NumberText.TryParse(cell, '.', out var number) && number is >= 0 and < SmallestUnixTime && !(cell.Length == 8 && IsStamp(cell));

    private static bool IsPart(string cell) => IsCount(cell) || Calendar.Month(cell) > 0;

    private static bool IsStamp(string cell) =>
        StampText.IsStamp(cell) && (!NumberText.IsNumber(cell) || (StampText.TryParse(cell, DateOrder.Unknown, serials: true, out var stamp) && stamp.Ms >= SmallestUnixTime * 1000));

    private static bool IsWrittenClock(string cell) => !NumberText.IsNumber(cell) && !StampText.IsStamp(cell) && StampText.TryParseClock(cell, out _);

    private static bool HasTimeOfDay(string cell) =>
        (StampText.TryParse(cell, DateOrder.DayFirst, serials: true, out var stamp) || StampText.TryParse(cell, DateOrder.MonthFirst, serials: true, out stamp)
            || StampText.TryParse(cell, DateOrder.YearFirst, serials: true, out stamp)) && stamp.Ms % Core.Telemetry.EventTime.DayMs != 0;

    [GeneratedRegex("(?<![0-9])([1-9][0-9]?)[ _-]?min", RegexOptions.IgnoreCase)]
    private static partial Regex Minutes();

    [GeneratedRegex("(?<![a-z])(s|sec|seconds)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Seconds();
}
