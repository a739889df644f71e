using Twin.Core;
using Twin.Core.Events;
using Twin.Core.Farm;
using Twin.Core.Packing;
using Twin.Core.Reports;
using Twin.Core.Windows;

namespace Twin.Cli.Analyze;

/// <param name="Twins">The judged farms, from which days and intervals can be read.</param>
internal sealed record AnalysisResults(
    SampleCounts Samples,
    EventCounts Events,
    IReadOnlyList<TurbineReport> Turbines,
    IReadOnlyList<FarmReport> Farms,
    IReadOnlyList<FarmTwin> Twins
)
{
    /// <param name="analysis">Has all its records, and has not been run.</param>
    public static AnalysisResults Of(BatchRun analysis)
    {
        var farms = analysis.Run();
        return new AnalysisResults(
            analysis.Samples,
            analysis.Events,
            [.. farms.SelectMany(ReportsOf)],
            [.. farms.Select(FarmReport.Of)],
            farms
        );
    }

    private static TurbineReport[] ReportsOf(FarmTwin farm)
    {
        var reports = new TurbineReport[farm.Turbines.Count];
        Cores.For(reports.Length, index =>
        {
            var twin = farm.Turbines[index];
            reports[index] = TurbineReport.Of(farm, twin, new RollingWindows(twin), farm.AlertsOf(twin));
        });
        return reports;
    }
}
