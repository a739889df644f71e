using System.Runtime.CompilerServices;
using Twin.Core.Alerts;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Ageing;

/// <summary>The <c>degradation</c> section of a turbine's report.</summary>
internal sealed record AgeingReport(double PctPerYear, double Low, double High, Verdict Verdict, double ProjectionPct, double HorizonYears)
{
    public static AgeingReport Of(AgeingRate rate, double horizonYears) =>
        new(rate.PctPerYear, rate.Low, rate.High, rate.Verdict, horizonYears * rate.PctPerYear, horizonYears);

    /// <summary>The rate against the other turbines, in which shared weather cancels, and so does ageing that they share.</summary>
    public AgeingRate AgainstFarm { get; init; } = AgeingRate.Unknown;

    /// <summary>Whether the rate can be told from 0. Only then do reports carry it into the future.</summary>
    public bool HasTrend() => Verdict is Verdict.Degrading or Verdict.Improving;
}

/// <summary>Answers "is it ageing?" from a turbine's monthly output against its twin. <see cref="AgeingRate"/> has the method.</summary>
internal sealed class AgeingAnalysis(Neighbours neighbours) : Analysis
{
    /// <summary>The rule, and the key of the section.</summary>
    public const string Degradation = "degradation";

    public const string RateField = "degradation_pct_per_year";

    private const string LowField = "degradation_low";
    private const string HighField = "degradation_high";
    private const string ProjectionField = "degradation_projection_pct";
    private const string LimitField = "degradation_limit";
    private const string AgainstFarmField = "degradation_against_farm_pct_per_year";

    private readonly ConditionalWeakTable<TurbineTwin, AgeingHistory> histories = [];
    private readonly ConditionalWeakTable<TurbineTwin, RateCache> againstFarmCaches = [];
    private Dictionary<TurbineTwin, List<FarmMonth>> againstFarm = [];
    private AgeingRate farmRate = AgeingRate.Unknown;

    public override string Name => "ageing";

    public override IReadOnlyList<string> Rules => [Degradation];

    public override IReadOnlyList<string> DailyFields => [RateField, LowField, HighField, ProjectionField, LimitField, AgainstFarmField];

    public override IReadOnlyDictionary<string, object> FarmSections => new Dictionary<string, object> { [Degradation] = farmRate };

    public override void Compare(IReadOnlyList<TurbineTwin> farm)
    {
        againstFarm = [];
        farmRate = AgeingRate.Unknown;
        var running = farm.Where(twin => twin.Days.Count > 0).ToList();
        if (!running.Exists(twin => twin.Span.LastDay - twin.Span.FirstDay >= AgeingLimits.LeastDays))
        {
            return;
        }

        var months = new FarmMonths(farm, neighbours);
        againstFarm = months.AgainstFarm;

        // A new reference period learns the loss so far away, so the farm's rate begins where most turbines' do.
        var firstDay = running.Select(FirstDayOf).Order().ElementAt(running.Count / 2);
        if (running.Max(twin => twin.Span.LastDay) - firstDay > AgeingLimits.LeastDays)
        {
            farmRate = AgeingRate.Fit(
                [.. months.Shared.Where(month => month.Day >= firstDay)],
                running.Max(twin => twin.Settings.WanderPct)
            );
        }
    }

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier)
    {
        var history = histories.GetOrCreateValue(twin);
        history.Update(twin, distrusted: day => neighbours.IsDrifting(twin, day));
        var relative = RatesAgainstFarm(twin);

        AgeingRate RateOn(int day) => day == twin.Days[^1].Day ? history.Current : history.RateOn(day);
        return new Finding
        {
            Alerts = [.. history.Alerts],
            Sections = SectionsOf(twin, history.Current, relative[^1].Rate),
            Daily = new Dictionary<string, Func<int, double>>
            {
                [RateField] = day => RateOn(day).PctPerYear,
                [LowField] = day => RateOn(day).Low,
                [HighField] = day => RateOn(day).High,
                [ProjectionField] = day => RateOn(day).PctPerYear * twin.Settings.HorizonYears,
                [LimitField] = _ => -twin.Settings.Alerts.DegradationPctPerYear,
                [AgainstFarmField] = day =>
                    (day == twin.Days[^1].Day ? relative[^1] : relative.FindLast(rate => rate.Day <= day)).Rate.PctPerYear,
            },
        };
    }

    public override Finding Unknown(TurbineTwin twin) => new() { Sections = SectionsOf(twin, AgeingRate.Unknown, AgeingRate.Unknown) };

    public override object Chart(TurbineTwin twin, DayRange range) => AgeingChart.Of(twin, histories.GetOrCreateValue(twin));

    public override IReadOnlyList<Picture> Pictures(TurbineTwin twin, Alert alert)
    {
        var ratio = AgeingChart.Of(twin, histories.GetOrCreateValue(twin)).Ratio;
        var everyNth = (ratio.Columns["month_pct"].Length / Picture.MostPoints) + 1;
        double[] Thinned(IEnumerable<double> values) => [.. values.Where((_, step) => step % everyNth == 0)];
        List<Picture> pictures =
        [
            new(
                "Output against the twin",
                "In normal running at partial load. Zero is what the twin expects.",
                null,
                Thinned(ratio.Columns["month_pct"].Select((_, step) => (double)(ratio.StartMs + (step * ratio.StepMs)))),
                "%",
                [new("Last 30 days", Thinned(ratio.Columns["month_pct"])), new("Last year", Thinned(ratio.Columns["year_pct"]))]
            ),
        ];
        if (againstFarm.GetValueOrDefault(twin) is { Count: > 0 } months)
        {
            pictures.Add(
                new Picture(
                    "Output against the other turbines",
                    "By month. Weather that they share cancels.",
                    null,
                    [.. months.Select(month => (double)EventTime.StartOfDay((int)month.Ratio.Day))],
                    "%",
                    [new("Month", [.. months.Select(month => Series.Rounded(month.Ratio.Pct - 100))])]
                )
            );
        }

        return pictures;
    }

    private static Dictionary<string, object> SectionsOf(TurbineTwin twin, AgeingRate rate, AgeingRate relative) =>
        new() { [Degradation] = AgeingReport.Of(rate, twin.Settings.HorizonYears) with { AgainstFarm = relative } };

    private static int FirstDayOf(TurbineTwin twin) => Math.Max(twin.Epochs[^1].FromDay, twin.Span.FirstDay);

    // As it stood after each month of the latest reference period's reach. The first is unknown, and holds for all days before.
    private List<(int Day, AgeingRate Rate)> RatesAgainstFarm(TurbineTwin twin)
    {
        List<(int Day, AgeingRate Rate)> rates = [(int.MinValue, AgeingRate.Unknown)];
        var cache = againstFarmCaches.GetOrCreateValue(twin);
        var months = new List<MonthlyRatio>();
        var firstDay = FirstDayOf(twin);
        cache.Rewind();
        foreach (var month in againstFarm.GetValueOrDefault(twin, []).Where(month => month.Ratio.Day >= firstDay))
        {
            months.Add(month.Ratio);
            var longEnough = Math.Min(month.LastDay, twin.Span.LastDay - 1) - firstDay >= AgeingLimits.LeastDays;
            rates.Add((month.LastDay, cache.Next(months, longEnough, AgeingLimits.FarmWanderShare * twin.Settings.WanderPct)));
        }

        return rates;
    }
}
