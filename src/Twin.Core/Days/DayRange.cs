using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Days;

/// <summary>
/// Whole days since 1970, both ends included. They are UTC days, except where they are called dates: see <see cref="Period"/>.
/// </summary>
internal readonly record struct DayRange(int FirstDay, int LastDay)
{
    public static DayRange All { get; } = new(0, int.MaxValue - 1);

    public int Days => Math.Max(0, LastDay - FirstDay + 1);

    public bool Holds(int day) => day >= FirstDay && day <= LastDay;

    public DayRange Within(DayRange other) => new(Math.Max(FirstDay, other.FirstDay), Math.Min(LastDay, other.LastDay));

    /// <summary>So many days up to the last, or all if there are fewer.</summary>
    public DayRange Last(int days) => this with { FirstDay = Math.Max(FirstDay, LastDay - days + 1) };

    public IEnumerable<DaySummary> DaysOf(TurbineTwin twin)
    {
        for (var index = twin.IndexAtOrAfter(FirstDay); index < twin.Days.Count && twin.Days[index].Day <= LastDay; index++)
        {
            yield return twin.Days[index];
        }
    }

    public PeriodSums SumsOf(TurbineTwin twin) => twin.Sums(twin.IndexAtOrAfter(FirstDay), twin.IndexAtOrAfter(LastDay + 1) - 1);
}

/// <summary>What the data of one turbine or of several covers, without stray stamps.</summary>
/// <param name="Dates">At each turbine's own site.</param>
/// <param name="NewestMs">The start of the last interval.</param>
/// <param name="NewestWallMs">The latest start of an interval on any of the sites' clocks.</param>
internal readonly record struct Coverage(DayRange Dates, long NewestMs, long NewestWallMs)
{
    /// <summary>For a turbine with at least one day.</summary>
    public static Coverage Of(TurbineTwin twin)
    {
        var firstMs = twin.Days[twin.Span.FirstIndex].Received.FirstMs;
        var newestMs = twin.Days[twin.Span.LastIndex].Received.LastMs;
        var calendar = twin.Calendar;
        return new Coverage(new DayRange(calendar.Day(firstMs), calendar.Day(newestMs)), newestMs, calendar.SlotOnWall(newestMs));
    }

    public Coverage With(Coverage other) =>
        new(
            new DayRange(Math.Min(Dates.FirstDay, other.Dates.FirstDay), Math.Max(Dates.LastDay, other.Dates.LastDay)),
            Math.Max(NewestMs, other.NewestMs),
            Math.Max(NewestWallMs, other.NewestWallMs)
        );

    public ShownRange Showing(DayRange dates) =>
        new(
            EventTime.FormatDay(dates.FirstDay),
            EventTime.FormatDay(dates.LastDay),
            EventTime.FormatDay(Dates.FirstDay),
            EventTime.ToUtc(NewestMs)
        );
}

/// <summary>The days on a page, and where the data begins and ends.</summary>
internal sealed record ShownRange(string From, string To, string DataFrom, DateTime Newest);
