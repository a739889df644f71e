using System.Text.Json;
using Twin.Core.Days;
using Twin.Core.Reports;
using Twin.Core.Reports.Charts;
using Twin.Core.Telemetry;
using Twin.Service.Web;

namespace Twin.Cli.Analyze;

/// <summary>
/// What <c>twin analyze --html</c> writes: the findings, then the console's overview and turbine pages, drawn by the console's scripts.
/// </summary>
internal static class HtmlReport
{
    // A page takes up to about 130 KB whatever the length of the record, so this many stay under the 10 MB that mail
    // servers commonly accept.
    private const int MostTurbinePages = 40;
    private const int MostRanked = 1000;
    private const int MostFindings = 200;
    private const int MostAlertPages = 60;
    private const int RecentDays = 30;

    public static string Of(AnalysisResults results)
    {
        var reports = results.Turbines.ToDictionary(report => new TurbineId(report.Farm, report.Turbine));
        var turbines = results
            .Twins.SelectMany(farm => farm.Turbines.Select(twin => (Farm: farm, Twin: twin)))
            .ToDictionary(pair => pair.Twin.Id);
        var coverage = turbines.Values.Select(pair => Coverage.Of(pair.Twin)).Aggregate((all, one) => all.With(one));
        IEnumerable<TurbineAlert> AlertsOf(TurbineId id) =>
            reports[id].Alerts.Select(alert => new TurbineAlert(id.Farm, id.Turbine, null, alert));

        View ViewOf(string name, int days)
        {
            var builder = new FleetPage.Builder(coverage.Dates.Last(days), coverage, turbines.Count);
            foreach (var (id, (farm, twin)) in turbines)
            {
                builder.Add(farm, twin, AlertsOf(id));
            }

            var fleet = builder.Build("", MostRanked);
            return new View(
                name,
                fleet,
                [
                    .. fleet
                        .Ranking.Take(MostTurbinePages)
                        .Select(row => turbines[new TurbineId(row.Farm, row.Turbine)])
                        .Select(pair =>
                            TurbinePage.Of(
                                pair.Farm,
                                pair.Twin,
                                reports[pair.Twin.Id],
                                AlertsOf(pair.Twin.Id),
                                Coverage.Of(pair.Twin).Dates.Last(days)
                            )
                        ),
                ]
            );
        }

        List<View> views = [ViewOf("all", int.MaxValue)];
        if (coverage.Dates.Days > 2 * RecentDays && 2 * turbines.Count <= MostTurbinePages)
        {
            views.Insert(0, ViewOf(FormattableString.Invariant($"{RecentDays}"), RecentDays));
        }

        var findings = Findings
            .Of(results.Turbines, report => results.Farms.Count > 1 ? $"{report.Farm}/{report.Turbine}" : report.Turbine)
            .ToList();
        // Those with a diagnosis come first, and then the rest while there is room.
        var alerts = TurbineAlert
            .ByUrgency(turbines.Keys.SelectMany(AlertsOf))
            .OrderBy(listed => listed.Alert.Evidence.Count == 0)
            .Take(MostAlertPages)
            .Select(listed =>
            {
                var (farm, twin) = turbines[new TurbineId(listed.Farm, listed.Turbine)];
                return new { Listed = listed, Pictures = farm.FindingsOf(twin).Pictures(listed.Alert.Id) };
            });
        var data = new
        {
            Findings = findings.Take(MostFindings),
            FindingCount = findings.Count,
            results.Samples,
            Farms = results.Farms.Select(farm => farm.Farm),
            Zones = FarmZones.Of(results.Twins),
            Views = views,
            Alerts = alerts,
        };
        return new StandalonePage($"Twin report: {Subject(results)}", JsonSerializer.Serialize(data, ReportJson.Options))
        {
            Styles = ["console.css"],
            Scripts = [.. WebAssets.ViewScripts, "report.js"],
        }.ToHtml();
    }

    private static string Subject(AnalysisResults results) =>
        results switch
        {
            { Turbines: [var only] } => only.Turbine,
            { Farms: [{ Farm: not TurbineId.DefaultFarm } only] } => only.Farm,
            _ => FormattableString.Invariant($"{results.Turbines.Count:#,0} turbines"),
        };

    /// <param name="Days">The range, as the page's address names it.</param>
    private sealed record View(string Days, FleetPage Fleet, IReadOnlyList<TurbinePage> Turbines);
}
