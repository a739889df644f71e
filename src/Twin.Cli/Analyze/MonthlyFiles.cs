using Twin.Core;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Service.Web;

namespace Twin.Cli.Analyze;

/// <summary>What <c>twin analyze --monthly</c> writes: a page and a table for each farm and month.</summary>
internal static class MonthlyFiles
{
    /// <param name="only">Null for every month.</param>
    public static void Write(string folder, DateOnly? only, AnalysisResults results)
    {
        var alerts = results.Turbines.ToDictionary(report => new TurbineId(report.Farm, report.Turbine), report => report.Alerts);
        var wanted = results
            .Twins.SelectMany(farm =>
                MonthlyReport.MonthsOf(farm).Where(month => month == (only ?? month)).Select(month => (Farm: farm, Month: month))
            )
            .ToList();
        InputGuard.Require(wanted.Count > 0, FormattableString.Invariant($"--month: the data does not reach {only:yyyy-MM}."));
        Directory.CreateDirectory(folder);
        foreach (var (farm, month) in wanted)
        {
            var report = MonthlyReport.Of(farm, month, twin => alerts[twin.Id]);
            var path = Path.Combine(folder, MonthlyCsv.FileNameOf(report));
            File.WriteAllText($"{path}.html", MonthlyPage.Of(report));
            File.WriteAllText($"{path}.csv", MonthlyCsv.Of(report));
        }

        Console.Error.WriteLine(
            FormattableString.Invariant(
                $"Wrote {wanted.Count:#,0} monthly {(wanted.Count == 1 ? "report" : "reports")} to {SafeText.ForTerminal(folder)}"
            )
        );
    }
}
