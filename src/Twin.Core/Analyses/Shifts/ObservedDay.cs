using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Performance;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Shifts;

/// <summary>
/// One day of one turbine, as <see cref="ShiftWatch"/> sees it. Figures are logarithms, so a difference is a relative change.
/// </summary>
internal sealed class ObservedDay
{
    public ObservedDay(DaySummary summary, double ratedKw)
    {
        ref readonly var sums = ref summary.Sums;
        var idleHours = sums.StateHours[(int)TurbineState.Stopped] + sums.StateHours[(int)TurbineState.Curtailed];
        var windKnown =
            sums.WindHours >= ShiftLimits.LeastWindHours
            && sums.MeanWindMs >= ShiftLimits.LeastWindMs
            && idleHours <= ShiftLimits.MostIdleHours;
        Summary = summary;
        Weight = DailyRatio.WeightOf(summary, ratedKw);
        Ratio = DailyRatio.Of(summary);
        Wind = windKnown ? Math.Log(sums.MeanWindMs) : double.NaN;
        Harmonics.FillYearly(summary.Day, Season);
        var windRun = summary.Spread.RoseWindRun;
        for (var sector = 0; sector < Angle.Sectors && windKnown; sector++)
        {
            Directions[sector] = windRun[sector] / sums.WindRun;
        }
    }

    public DaySummary Summary { get; }

    public int Day => Summary.Day;

    /// <summary>Actual over expected energy at partial load. NaN where the day says too little.</summary>
    public double Ratio { get; }

    public double Wind { get; }

    /// <summary>See <see cref="DailyRatio.WeightOf"/>.</summary>
    public double Weight { get; }

    public double[] Season { get; } = new double[Harmonics.YearlyTerms];

    public double[] Directions { get; } = new double[Angle.Sectors];

    public double FarmRatio { get; set; }

    public double FarmWind { get; set; }

    /// <summary>Against the other turbines, or <see cref="OwnDrop"/> for a turbine that is alone.</summary>
    public double Drop { get; set; }

    public double OwnDrop { get; set; }

    public double WindExcess { get; set; }

    public int Peers { get; set; }
}

/// <summary>Statistics of a run of days, in which a figure counts only where it is known.</summary>
internal static class ObservedDays
{
    public static double Mean(this List<ObservedDay> days, Func<ObservedDay, double> figure) => days.Values(figure).Mean();

    /// <summary>The days from the most likely start of a step up in the figure.</summary>
    public static List<ObservedDay> FromOnset(this List<ObservedDay> days, Func<ObservedDay, double> figure) =>
        days[Detector.LikeliestOnset([.. days.Values(figure)])..];

    private static IEnumerable<DayValue> Values(this List<ObservedDay> days, Func<ObservedDay, double> figure) =>
        days.Select(day => new DayValue(day.Day, figure(day), day.Weight));
}
