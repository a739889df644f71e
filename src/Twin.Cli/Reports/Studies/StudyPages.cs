using System.Text.Json;
using Twin.Core.Reports;
using Twin.Core.Resource;
using Twin.Core.Scaling;
using Twin.Service.Web;

namespace Twin.Cli.Reports.Studies;

/// <summary>What <c>--html</c> writes for <c>twin resource</c> and <c>twin scaling</c>.</summary>
internal static class StudyPages
{
    public static string Resource(ResourceReport report) =>
        new StandalonePage($"Wind resource: {report.Name}", JsonSerializer.Serialize(report, ReportJson.Options))
        {
            Styles = ["resource-page.css"],
            Scripts = ["resource-page.js"],
        }.ToHtml();

    public static string Scaling(string name, ScalingReport report, ScalingTable table, ScalingModel model)
    {
        var points = model.Columns.Select(
            (fit, column) =>
            {
                var fitted = fit.Rows.Select(row => (row.Name, row.X)).ToHashSet();
                var leftOut = table.Rows.Where(row => row.IsUsable(column, surface: false) && !fitted.Contains((row.Name, row.X)));
                Point PointOf(ScalingRow row, bool isFitted) => new(row.Name, row.X, row.Values[column], row.Density, row.Class, isFitted);
                return fit.Rows.Select(row => PointOf(row, true)).Concat(leftOut.Select(row => PointOf(row, false)));
            }
        );
        return new StandalonePage($"Scaling: {name}", JsonSerializer.Serialize(new { report, points }, ReportJson.Options))
        {
            Styles = ["scaling-page.css"],
            Scripts = ["scaling-page.js"],
        }.ToHtml();
    }

    private sealed record Point(string Name, double X, double Y, double Density, string? Class, bool Fitted);
}
