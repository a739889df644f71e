using Twin.Core.Telemetry;
using Twin.Scada.Tables;
using Twin.Scada.Times;
using Twin.Scada.Values;

namespace Twin.Scada.RowTimes;

/// <summary>
/// Reads the time of a row as it is written, before any zone is applied. It keeps no state, so several threads can use it.
/// </summary>
/// <param name="columns">Where the time stands.</param>
/// <param name="clockDigits">See <see cref="TimeColumns.ClockDigits"/>.</param>
/// <param name="format">How its dates are written.</param>
/// <param name="origin">The time of cycle or day 0.</param>
/// <param name="cycleMs">The length of a cycle.</param>
internal sealed class WallTimes(TimeColumns columns, int clockDigits, StampFormat format, Stamp origin, double cycleMs)
{
    private const double LargestCount = 1e10;

    public bool TryRead(RowReader row, out Stamp stamp)
    {
        var first = row[columns.Columns[0]];
        if (columns.Form == TimeForm.Stamp)
        {
            if (!format.TryRead(first, serials: true, out stamp))
            {
                return false;
            }

            if (columns.Clock < 0 && columns.Columns.Length == 1)
            {
                return true;
            }
        }
        else if (!TryReadCounted(row, first, out stamp))
        {
            return false;
        }

        if (columns.Clock >= 0)
        {
            var valid = TryReadClock(row[columns.Clock].Trim(), out var clock);
            var dateMs = stamp.IsUtc ? stamp.Ms : stamp.Ms - (columns.Form == TimeForm.DayNumber ? 0 : stamp.Ms % EventTime.DayMs);
            stamp = new Stamp(dateMs + clock.Ms, stamp.IsUtc || clock.IsUtc);
            return valid;
        }

        var hourAt = columns.Form switch
        {
            TimeForm.Parts => 3,
            TimeForm.DayOfYear => 2,
            _ => 1,
        };
        var fits = Calendar.TryClock(Part(row, hourAt), Part(row, hourAt + 1), Part(row, hourAt + 2), out var clockMs);
        stamp = stamp with { Ms = stamp.Ms + clockMs };
        return fits;
    }

    /// <summary>Why <see cref="TryRead"/> failed.</summary>
    public string Problem(RowReader row)
    {
        var text = string.Join(' ', columns.All.Select(column => row[column].Trim().ToString())).Trim();
        return text.Length == 0 ? "the time is missing"
            : StampText.IsRounded(text)
                ? $"the time {SafeText.Quote(text)} was rounded by a spreadsheet; "
                    + "export it again with the column formatted as a whole number"
            : $"{SafeText.Quote(text)} is not a time; if it is in a form of its own, give the pattern with --time-format";
    }

    private bool TryReadClock(ReadOnlySpan<char> cell, out Stamp clock)
    {
        if (cell.Length >= clockDigits || !NumberText.IsDigits(cell))
        {
            // A date before the clock is a dummy.
            return StampText.TryParseClock(cell, out clock)
                || (
                    cell.IndexOfAny(' ', 'T') is > 0 and var end
                    && StampText.IsStamp(cell[..end])
                    && StampText.TryParseClock(cell[(end + 1)..], out clock)
                );
        }

        Span<char> padded = stackalloc char[clockDigits];
        padded.Fill('0');
        cell.CopyTo(padded[^cell.Length..]);
        return StampText.TryParseClock(padded, out clock);
    }

    private bool TryReadCounted(RowReader row, ReadOnlySpan<char> first, out Stamp stamp)
    {
        if (columns.Form == TimeForm.Parts)
        {
            var year = Part(row, 0);
            var valid = Calendar.TryDate(
                year is >= 0 and < 100 ? Calendar.FullYear(year) : year,
                Part(row, 1),
                Part(row, 2),
                out var dateMs
            );
            stamp = new Stamp(dateMs, IsUtc: false);
            return valid;
        }

        if (columns.Form == TimeForm.DayOfYear)
        {
            var valid = Calendar.TryDate(Part(row, 0), 1, 1, out var yearMs) && Part(row, 1) is >= 1 and <= 366;
            stamp = new Stamp(yearMs + ((Part(row, 1) - 1) * EventTime.DayMs), IsUtc: false);
            return valid;
        }

        // Seconds have fractions and cycles have none, so 1,234 is a fraction in the one and a thousand in the other.
        var hasFractions = cycleMs <= EventTime.SecondMs;
        var isCount =
            NumberText.TryParse(first, hasFractions == first.Contains(',') ? ',' : '.', out var count) && count is >= 0 and < LargestCount;
        stamp = origin with { Ms = origin.Ms + (isCount ? (long)Math.Round(count * cycleMs) : 0) };
        return isCount;
    }

    /// <summary>0 for a part that the table lacks, and -1 for one that cannot be read.</summary>
    private int Part(RowReader row, int index)
    {
        if (index >= columns.Columns.Length)
        {
            return 0;
        }

        var cell = row[columns.Columns[index]];
        if (NumberText.TryParse(cell, '.', out var number))
        {
            return number is >= 0 and < 10_000 && double.IsInteger(number) ? (int)number : -1;
        }

        return index == 1 && columns.Form == TimeForm.Parts ? Calendar.Month(cell.Trim()) : -1;
    }
}
