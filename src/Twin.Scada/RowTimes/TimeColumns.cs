using System.Text.RegularExpressions;
using Twin.Scada.Tables;
using Twin.Scada.Values;

namespace Twin.Scada.RowTimes;

internal enum TimeForm
{
    /// <summary>A whole stamp, or a date and a time of day.</summary>
    Stamp,

    /// <summary>Year, month and day, then hour, minute and second as far as they go, or a time of day.</summary>
    Parts,

    /// <summary>A year and a day of it, then hour and minute as far as they go, or a time of day.</summary>
    DayOfYear,

    /// <summary>The number of a day, and a time of day.</summary>
    DayNumber,
    Cycle,
}

/// <summary>Where a table keeps its times.</summary>
/// <param name="Form">How the columns make a time.</param>
/// <param name="Columns">All but the time of day.</param>
/// <param name="Clock">The column of the time of day, or -1.</param>
internal sealed partial record TimeColumns(TimeForm Form, int[] Columns, int Clock = -1)
{
    private const int MostOffsets = 5;

    public IEnumerable<int> All => Clock < 0 ? Columns : Columns.Append(Clock);

    /// <summary>The length of a cycle that a name such as "cycle_10_mins" or "Time (s)" gives, or null.</summary>
    public static double? CycleSeconds(string name) =>
        Minutes().Match(name) is { Success: true } match ? 60 * int.Parse(match.Groups[1].ValueSpan, provider: null)
        : CountsSeconds(name) ? 1
        : null;

    public static bool CountsSeconds(string name) => Seconds().IsMatch(name);

    /// <summary>The digits of a clock that is written as a number, in which 10 may be 00:10, or 0 for any other.</summary>
    public static int ClockDigits(TableHead head, int column)
    {
        var numbers = (column < 0 ? [] : head.Values(column))
            .Select(cell => cell.Length <= 6 && NumberText.IsDigits(cell) ? int.Parse(cell, provider: null) : 0)
            .ToList();
        return numbers.Count(number => number > 2400) > 1 ? 6
            : numbers.Count(number => number > 24) * 10 > numbers.Count ? 4
            : 0;
    }

    /// <summary>A period such as 04:50-05:00 would pass for a time with an offset. An offset does not change with each row.</summary>
    public static bool ArePeriods(List<string> cells) =>
        cells
            .Where(cell => cell.AsSpan().Count(':') > 1)
            .Select(cell => Period().Match(cell))
            .Where(match => match.Success)
            .DistinctBy(match => match.Groups[1].Value)
            .Count() > MostOffsets;

    /// <summary>The time of one of the first rows, as it is written.</summary>
    public string TextOf(string[] row) => string.Join(' ', All.Select(row.ElementAtOrDefault));

    [GeneratedRegex("(?<![0-9])([1-9][0-9]?)[ _-]?min", RegexOptions.IgnoreCase)]
    private static partial Regex Minutes();

    [GeneratedRegex("[0-9]:[0-9]{2} ?[-–~] ?(?:[0-9][0-9./-]{7,9}[ T])?([0-9]{1,2}:[0-9]{2})(?::00)?$")]
    private static partial Regex Period();

    [GeneratedRegex("(?<![a-z])(s|sec|seconds)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Seconds();
}
