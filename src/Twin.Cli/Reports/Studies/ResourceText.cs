using System.Globalization;
using Twin.Core.Resource;
using static Twin.Cli.Reports.Studies.StudyText;

namespace Twin.Cli.Reports.Studies;

/// <summary>The terminal report of <c>twin resource</c>.</summary>
internal static class ResourceText
{
    private const int LongestBar = 40;
    private const int StrongestSectors = 3;

    public static void Print(ResourceReport report)
    {
        var text = new StudyText();
        text.Heading(
            $"{report.Name}: mean wind {report.MeanMs:0.00} m/s{(report.HeightM is { } heightM ? $" at {heightM} m" : "")}, "
                + $"SD {Number(report.StdMs, "0.00")} m/s"
        );
        text.Line($"{report.Readings:N0} readings, from {report.FirstDay:yyyy-MM-dd} to {report.LastDay:yyyy-MM-dd}");
        if (report.Roughness.Source != RoughnessSource.Assumed || report is { HeightM: not null, Turbines.Count: > 0 })
        {
            text.Line($"Roughness length {report.Roughness.LengthM:G3} m, {Origin(report.Roughness)}");
        }

        text.Table(
            report.Turbines,
            textColumns: 1,
            ("Turbine", turbine => turbine.Name),
            ("Hub m", turbine => $"{turbine.HubHeightM}"),
            ("Rated kW", turbine => $"{turbine.RatedKw:#,0.#}"),
            ("Hub m/s", turbine => $"{turbine.HubMeanMs:0.00}"),
            ("MWh/year", turbine => $"{turbine.AeyMwh:N0}"),
            ("Capacity factor", turbine => $"{turbine.CapacityFactor:0.000}")
        );
        if (report.Turbines.Count > 0)
        {
            text.Line("Yields are gross: before wakes, stops and electrical losses.");
        }

        (string Name, WeibullFit? Fit)[] fits = [("Least squares", report.Weibull), ("Likelihood", report.WeibullLikelihood)];
        text.Table(
            [.. fits.Where(method => method.Fit is not null)],
            textColumns: 1,
            ("Weibull fit", method => method.Name),
            ("k", method => Number(method.Fit?.K, "0.000")),
            ("c m/s", method => Number(method.Fit?.C, "0.000")),
            ("R2", method => Number(method.Fit?.R2, "0.000")),
            ("RMSE", method => Number(method.Fit?.Rmse, "0.0000"))
        );

        text.Table(
            [
                .. (report.Rose?.Sectors ?? [])
                    .Where(sector => sector.EnergyShare > 0)
                    .OrderByDescending(sector => sector.EnergyShare)
                    .Take(StrongestSectors),
            ],
            textColumns: 1,
            ("Most energy from", sector => $"{sector.FromDeg} to {sector.ToDeg} deg"),
            ("Energy", sector => Percent(sector.EnergyShare)),
            ("Time", sector => Percent(sector.Share)),
            ("Mean m/s", sector => Number(sector.MeanMs, "0.0"))
        );

        text.Table([report.Months], textColumns: 1, [("Month", _ => "m/s"), .. report.Months.Select(MonthColumn)]);

        text.Line();
        text.Line("  m/s     Time");
        foreach (var (bin, share) in report.Histogram.Index())
        {
            text.Line(
                (
                    $"{$"{bin}-{bin + 1}", 5}  {Percent(share), 7}  "
                    + new string('#', (int)Math.Round(LongestBar * share / report.Histogram.Max()))
                ).TrimEnd()
            );
        }
    }

    private static (string, Func<IReadOnlyList<MonthlyWind>, string>) MonthColumn(MonthlyWind month) =>
        (DateTimeFormatInfo.InvariantInfo.GetAbbreviatedMonthName(month.Month), _ => $"{month.MeanMs:0.0}");

    private static string Origin(Roughness roughness) =>
        roughness switch
        {
            { Source: RoughnessSource.TwoHeights, Heights: { } pair } =>
                $"from {pair.LowMeanMs:0.00} m/s at {pair.LowHeightM} m and {pair.HighMeanMs:0.00} m/s at {pair.HighHeightM} m",
            { Source: RoughnessSource.Given } => "as given",
            _ => "assumed",
        };
}
