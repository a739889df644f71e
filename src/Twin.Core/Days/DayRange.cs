using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Days;

/// <summary>Whole UTC days since 1970, both ends included.</summary>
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
/// <param name="NewestMs">The start of the last interval.</param>
internal readonly record struct Coverage(DayRange Days, long NewestMs)
{
    /// <summary>For a turbine with at least one day.</summary>
    public static Coverage Of(TurbineTwin twin) =>
        new(new DayRange(twin.Span.FirstDay, twin.Span.LastDay), twin.Days[twin.Span.LastIndex].Received.LastMs);

    public Coverage With(Coverage other) =>
        new(
            new DayRange(Math.Min(Days.FirstDay, other.Days.FirstDay), Math.Max(Days.LastDay, other.Days.LastDay)),
            Math.Max(NewestMs, other.NewestMs)
        );

    public ShownRange Showing(DayRange range) =>
        new(
            EventTime.FormatDay(range.FirstDay),
            EventTime.FormatDay(range.LastDay),
            EventTime.FormatDay(Days.FirstDay),
            EventTime.ToUtc(NewestMs)
        );
}

/// <summary>The days on a page, and where the data begins and ends.</summary>
internal sealed record ShownRange(string From, string To, string DataFrom, DateTime Newest);
