using Twin.Core.Performance;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Days;

/// <summary>
/// Whole days of a site's calendar or of UTC's, as instants. The start is included and the end is not. Its totals are those of the
/// UTC days within it, and of one <see cref="DayPart"/> at each edge, so no interval is read for them.
/// </summary>
internal readonly record struct Period
{
    private Period(DayRange dates, SiteCalendar calendar)
    {
        FromMs = calendar.StartOfDay(dates.FirstDay);
        UntilMs = calendar.StartOfDay(dates.LastDay + 1);
    }

    public long FromMs { get; }

    public long UntilMs { get; }

    public double Hours => (double)(UntilMs - FromMs) / EventTime.HourMs;

    /// <summary>Those that it touches.</summary>
    public DayRange UtcDays => new(EventTime.Day(FromMs), EventTime.Day(UntilMs - 1));

    /// <summary>Those days in UTC.</summary>
    public static implicit operator Period(DayRange days) => new(days, SiteCalendar.Utc);

    /// <summary>Those dates at the turbine's site.</summary>
    public static Period AtSiteOf(TurbineTwin twin, DayRange dates) => new(dates, twin.Calendar);

    public bool Holds(long timeMs) => timeMs >= FromMs && timeMs < UntilMs;

    public PeriodSums SumsOf(TurbineTwin twin)
    {
        PeriodSums sums = default;
        foreach (var day in UtcDays.DaysOf(twin))
        {
            if (Holds(EventTime.StartOfDay(day.Day)) && EventTime.StartOfDay(day.Day + 1) <= UntilMs)
            {
                sums.Add(day.Sums);
                continue;
            }

            foreach (var part in day.Parts)
            {
                if (Holds(part.FromMs))
                {
                    sums.Add(part.Sums);
                }
            }
        }

        return sums;
    }
}

/// <summary>What of a UTC day lies before the site's midnight, or after it. An interval counts in the part in which it begins.</summary>
internal readonly record struct DayPart(long FromMs, PeriodSums Sums)
{
    /// <summary>Both parts, or none where the site's midnight does not cut the day.</summary>
    public static DayPart[] Of(int utcDay, ReadOnlySpan<AssessedInterval> rows, TurbineModel model)
    {
        if (model.Settings.SiteTimeZone.CutIn(utcDay) is not { } cutMs)
        {
            return [];
        }

        PeriodSums before = default;
        PeriodSums after = default;
        foreach (ref readonly var row in rows)
        {
            ref var sums = ref row.Interval.TimeMs < cutMs ? ref before : ref after;
            sums.Add(row, model);
        }

        return [new DayPart(EventTime.StartOfDay(utcDay), before), new DayPart(cutMs, after)];
    }
}
