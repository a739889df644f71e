using System.Runtime.CompilerServices;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Performance;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Shifts;

/// <summary>
/// One day of one turbine, as <see cref="ShiftWatch"/> sees it. Figures are logarithms, so a difference is a relative change.
/// </summary>
internal sealed class ObservedDay
{
    /// <summary>Those of the compass, and one for an unknown direction.</summary>
    public const int Sectors = Angle.Sectors + 1;

    private readonly HourlyLoads loads;
    private readonly float[] logLoads = new float[Distributions.HoursPerDay];
    private readonly byte[] sectors = new byte[Distributions.HoursPerDay];

    public ObservedDay(DaySummary summary, double ratedKw)
    {
        Summary = summary;
        Ratio = DailyRatio.Of(summary);
        RatioWeight = DailyRatio.WeightOf(summary, ratedKw);
        Harmonics.FillYearly(summary.Day, Season);
        loads = summary.Loads;
        for (var hour = 0; hour < Distributions.HoursPerDay; hour++)
        {
            var directionDeg = summary.Headings[hour] - summary.Offset.NacelleDeg;
            logLoads[hour] = MathF.Log((float)loads[hour]);
            sectors[hour] = (byte)(double.IsNaN(directionDeg) ? Angle.Sectors : Angle.Sector(directionDeg));
        }
    }

    public DaySummary Summary { get; }

    public int Day => Summary.Day;

    /// <summary>Actual over expected energy at partial load. NaN where the day says too little.</summary>
    public double Ratio { get; }

    public double RatioWeight { get; }

    public double[] Season { get; } = new double[Harmonics.YearlyTerms];

    /// <summary>The same day of each of the turbine's neighbours, or null for one that does not count.</summary>
    public ObservedDay?[] Neighbours { get; set; } = [];

    public double FarmRatio { get; set; }

    /// <summary>Before the turbine's usual one is taken off.</summary>
    public double PowerShortfall { get; set; }

    /// <summary>The number of other turbines that the ratio was set against.</summary>
    public int Peers { get; set; }

    /// <summary>Of the ratio, against the turbine's own past.</summary>
    public double OwnDrop { get; set; }

    /// <summary>The drop by the first witness: the ratio against the others, or <see cref="OwnDrop"/> for a lone turbine.</summary>
    public double ByWind { get; set; }

    /// <summary>The drop by the second: see <see cref="PowerWitness"/>.</summary>
    public DayValue ByPower { get; set; }

    /// <summary>What the first witness shows and the second does not, which is how an anemometer's error looks.</summary>
    public double Gap => ByWind - ByPower.Value;

    /// <summary>The part of <see cref="ByWind"/> that an open drift of the anemometer had shown before this day.</summary>
    public double KnownDrift { get; set; }

    /// <summary>Likewise the part that an open drop had shown.</summary>
    public double KnownDrop { get; set; }

    /// <summary>By both witnesses, each weighed by its noise.</summary>
    public double Drop { get; set; }

    /// <summary>That of <see cref="Drop"/>, where 1 is a usual day.</summary>
    public double Weight { get; set; }

    /// <summary>For a day of what was taken for a drift, and has turned out to be a loss.</summary>
    public void TrustWind()
    {
        KnownDrift = 0;
        Drop = ByWind;
    }

    public int SectorIn(int hour) => sectors[hour];

    /// <summary>Its load over the other's, and their mean. Null unless both ran normally, and together at partial load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Ratio, double Load)? Beside(ObservedDay other, int hour)
    {
        var load = (loads[hour] + other.loads[hour]) / 2;
        var ratio = Math.Clamp(logLoads[hour] - other.logLoads[hour], -PowerLimits.DeepestWake, PowerLimits.DeepestWake);
        return OperatingRange.IsPartialLoad(load, 1) ? (ratio, load) : null;
    }
}

/// <summary>Statistics of a run of days, in which a figure counts only where it is known.</summary>
internal static class ObservedDays
{
    public static double Mean(this List<ObservedDay> days, Func<ObservedDay, double> figure) => days.Values(figure).Mean();

    /// <summary>The days from the most likely start of a step up in the figure.</summary>
    public static List<ObservedDay> FromOnset(this List<ObservedDay> days, Func<ObservedDay, double> figure) =>
        days[Detector.LikeliestOnset([.. days.Values(figure)])..];

    public static IEnumerable<DayValue> Values(this List<ObservedDay> days, Func<ObservedDay, double> figure) =>
        days.Select(day => new DayValue(day.Day, figure(day), day.Weight));
}
