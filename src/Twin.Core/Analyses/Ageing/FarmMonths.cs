using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;
using Twin.Core.Days;

namespace Twin.Core.Analyses.Ageing;

/// <summary>One month of a series.</summary>
/// <param name="LastDay">The last day of the month, whether or not that has come.</param>
internal readonly record struct FarmMonth(int LastDay, MonthlyRatio Ratio);

/// <summary>
/// A farm's monthly ratios, split into what its turbines share and what each has against the others.
/// <list type="number">
/// <item>Each day's ratio is taken less the farm's mean of that day, so that a turbine which missed some weather is not marked for
/// it.</item>
/// <item>A turbine's month is the mean of that, less the median of the other turbines' same.</item>
/// <item>The farm's month is the median of its turbines' own monthly ratios.</item>
/// </list>
/// </summary>
internal sealed class FarmMonths
{
    public FarmMonths(IReadOnlyList<TurbineTwin> farm, Neighbours neighbours)
    {
        var usable = farm.ToDictionary(twin => twin, twin => neighbours.SoundlyMeasuredDays(twin, DayRange.All).ToList());
        var daily = new FarmTable<TurbineTwin>(farm, twin => usable[twin].Select(RatioOf));
        var months = farm.ToDictionary(twin => twin, twin => MonthsOf(usable[twin], daily).ToDictionary(month => month.Number));
        var monthly = new FarmTable<TurbineTwin>(
            farm,
            twin => months[twin].Values.Select(month => new DayValue(month.Number, month.AgainstMean)),
            AgeingLimits.TooFarApart
        );

        FarmMonth AsShare(TurbineTwin twin, DayValue month) =>
            new(LastDayOf(month.Day), months[twin][month.Day].Own with { Pct = 100 * Math.Exp(month.Value) });
        AgainstFarm = farm.ToDictionary(twin => twin, twin => monthly.AgainstPeers(twin).ConvertAll(month => AsShare(twin, month)));
        Shared =
        [
            .. months
                .Values.SelectMany(own => own.Values)
                .GroupBy(month => month.Number, month => month.Own)
                .OrderBy(all => all.Key)
                .Select(all => new MonthlyRatio(all.Average(own => own.Day), new Peers(all.Select(own => own.Pct)).Median)),
        ];
    }

    public List<MonthlyRatio> Shared { get; }

    /// <summary>For each turbine, as a percentage of the others' output.</summary>
    public Dictionary<TurbineTwin, List<FarmMonth>> AgainstFarm { get; }

    private static DayValue RatioOf(DaySummary day) => new(day.Day, DailyRatio.Of(day), day.Sums.PartialExpectedKwh);

    private static int LastDayOf(int month) => (int)Math.Ceiling((month + 1) * AgeingHistory.DaysPerMonth) - 1;

    private static IEnumerable<Month> MonthsOf(List<DaySummary> days, FarmTable<TurbineTwin> daily)
    {
        foreach (var month in days.GroupBy(day => (int)(day.Day / AgeingHistory.DaysPerMonth)))
        {
            if (MonthlyRatio.Of(month) is { } own)
            {
                yield return new Month(month.Key, own, month.Select(RatioOf).With(day => day.Value - daily.PeersOf(day).Farm).Mean());
            }
        }
    }

    private readonly record struct Month(int Number, MonthlyRatio Own, double AgainstMean);
}
