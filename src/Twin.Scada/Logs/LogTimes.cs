using System.Globalization;
using Twin.Core.Telemetry;
using Twin.Scada.Events;
using Twin.Scada.Options;
using Twin.Scada.RowTimes;
using Twin.Scada.Tables;
using Twin.Scada.Times;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Logs;

/// <summary>
/// Reads the start and the end of a log's lines, in UTC. They are moments, so what is said of the stamps of means does not apply.
/// </summary>
internal sealed class LogTimes(TableHead head, LogColumns columns, StampFormat format, Zone zone)
{
    private readonly double durationUnitMs = columns.Duration < 0 ? 0 : UnitMsOf(new NameText(head.Names[columns.Duration]).Letters);

    /// <summary>The flag's zone, else the one that the file names, else UTC.</summary>
    public static Zone ZoneOf(TableHead head, LogColumns columns, ReadOptions options) =>
        options.GivenZone() ?? Zone.Find(TimePlan.ZoneSaid(head.Names[columns.Start.Date], head.Preamble) ?? "") ?? Zone.Utc;

    /// <summary>Returns why the times cannot be read, or null.</summary>
    public string? Read(RowReader row, out long startMs, out long? endMs)
    {
        endMs = null;
        if (!TryRead(row, columns.Start, notBeforeMs: 0, out startMs))
        {
            return $"the start {SafeText.Quote(row[columns.Start.Date])} is not a time";
        }

        if (columns.End.Date >= 0 && row[columns.End.Date].ContainsAnyInRange('1', '9'))
        {
            if (!TryRead(row, columns.End, startMs, out var readMs))
            {
                return $"the end {SafeText.Quote(row[columns.End.Date])} is not a time";
            }

            endMs = EventRules.EndOrNone(readMs);
        }
        else if (columns.Duration >= 0 && row[columns.Duration].ContainsAnyInRange('0', '9'))
        {
            var lengthMs = DurationMs(row[columns.Duration].Trim());
            if (lengthMs is not (>= 0 and < 100 * 365.0 * EventTime.DayMs))
            {
                return $"the duration {SafeText.Quote(row[columns.Duration])} is "
                    + "neither h:mm:ss nor a number in a unit that the column names";
            }

            endMs = startMs + (long)Math.Round(lengthMs);
        }

        return null;
    }

    private static double UnitMsOf(string name)
    {
        bool EndsWith(params string[] units) => units.Any(unit => name.EndsWith(unit, StringComparison.Ordinal));
        return name switch
        {
            _ when EndsWith("min", "mins", "minutes", "分钟", "分") => EventTime.MinuteMs,
            _ when EndsWith("h", "hrs", "hours", "小时") => EventTime.HourMs,
            _ when EndsWith("ms") => 1,
            _ when EndsWith("s", "sec", "秒") => EventTime.SecondMs,
            _ => double.NaN,
        };
    }

    private double DurationMs(ReadOnlySpan<char> cell)
    {
        if (!cell.Contains(':'))
        {
            return NumberText.TryParseUngrouped(cell, out var amount) ? amount * durationUnitMs : double.NaN;
        }

        var parts = Array.ConvertAll(cell.ToString().Split(':'), part =>
            double.TryParse(part, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number) ? number : double.NaN
        );
        return parts.Length > 3
            ? double.NaN
            : (parts[0] * EventTime.HourMs) + (parts[1] * EventTime.MinuteMs) + (parts.ElementAtOrDefault(2) * EventTime.SecondMs);
    }

    // In the hour that autumn repeats, a start is taken to be in the first pass, and an end in the first that follows its start.
    private bool TryRead(RowReader row, StampColumns at, long notBeforeMs, out long timeMs)
    {
        timeMs = 0;
        Stamp clock = default;
        if (
            !format.TryRead(row[at.Date].Trim(), serials: true, out var stamp)
            || (at.Clock >= 0 && !StampText.TryParseClock(row[at.Clock].Trim(), out clock))
        )
        {
            return false;
        }

        timeMs = zone.ToUtc(stamp.At(clock), notBeforeMs);

        return true;
    }
}
