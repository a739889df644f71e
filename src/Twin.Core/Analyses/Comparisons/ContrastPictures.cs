using Twin.Core.Alerts;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Performance;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Comparisons;

/// <summary>The pictures of before and after that several analyses share.</summary>
internal static class ContrastPictures
{
    // The curves are drawn from intervals, which have to be read.
    private const int CurveDays = 30;
    private const int LeastPerBin = 6;

    public static Picture Output(BeforeAndAfter sides)
    {
        var contrast = Contrast.OfOutput(sides);
        return OverTime(
            $"Output against {contrast.Against}",
            "Each day's output below rated power, over the twin's. Zero is the level before.",
            "%",
            contrast,
            InPct
        );
    }

    /// <summary>Null for a turbine whose direction cannot be compared.</summary>
    public static Picture? Direction(BeforeAndAfter sides)
    {
        List<DayValue> Side(List<DaySummary> days) =>
            [
                .. days.Select(day => new DayValue(day.Day, sides.Twin.Directions.AgainstFarmDeg(day.Day), 1))
                    .Where(day => !double.IsNaN(day.Value)),
            ];

        var contrast = new Contrast(Side(sides.Before), Side(sides.After), Alone: false);
        return contrast.After.Count == 0
            ? null
            : OverTime(
                "Direction against the other turbines",
                "Each day's nacelle position plus vane, as it was sent. Zero is what was usual at first.",
                "°",
                contrast,
                deg => deg
            );
    }

    /// <summary>A change in a logarithm as a percentage.</summary>
    public static double InPct(double logChange) => 100 * (Math.Exp(logChange) - 1);

    public static Picture OverTime(string title, string caption, string unit, Contrast contrast, Func<double, double> shown)
    {
        List<DayValue> days = [.. contrast.Before, .. contrast.After];
        double[] Side(List<DayValue> side) => [.. days.Select(day => side.Contains(day) ? Series.Rounded(shown(day.Value)) : double.NaN)];
        return new Picture(
            title,
            caption,
            null,
            [.. days.Select(day => (double)EventTime.StartOfDay(day.Day))],
            unit,
            [new("Before", Side(contrast.Before)), new("Since", Side(contrast.After))]
        );
    }

    public static Picture PowerCurves(BeforeAndAfter sides)
    {
        var before = CurveOf(sides.Twin, sides.Before.TakeLast(CurveDays));
        var after = CurveOf(sides.Twin, sides.After.TakeLast(CurveDays));
        int[] bins = [.. before.Keys.Union(after.Keys).Order()];
        double[] Line(Dictionary<int, double> curve) =>
            Array.ConvertAll(bins, bin => Series.Rounded(curve.GetValueOrDefault(bin, double.NaN)));
        return new Picture(
            "Power curve before and since",
            FormattableString.Invariant(
                $"Mean power in normal running, over up to {CurveDays} days of each. Wind is corrected for air density."
            ),
            "Wind, m/s",
            Array.ConvertAll(bins, bin => bin * WindGrid.StepMs),
            "kW",
            [new("Before", Line(before)), new("Since", Line(after))]
        );
    }

    private static Dictionary<int, double> CurveOf(TurbineTwin twin, IEnumerable<DaySummary> days)
    {
        var means = new BinMeans();
        foreach (var day in days)
        {
            foreach (ref readonly var row in twin.Rows(day.Day))
            {
                if (row.State == TurbineState.Normal && !double.IsNaN(row.NormalWindMs))
                {
                    means.Add(row.NormalWindMs, row.PowerKw);
                }
            }
        }

        var points = means.Points(LeastPerBin);
        return points
            .Select(point => WindGrid.Bin(point.WindSpeedMs))
            .Distinct()
            .ToDictionary(bin => bin, bin => WindGrid.Between(points, bin * WindGrid.StepMs));
    }
}
