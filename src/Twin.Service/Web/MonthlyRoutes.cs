using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Twin.Core;
using Twin.Core.Reports;
using Twin.Service.Live;

namespace Twin.Service.Web;

/// <summary>A farm's monthly report.</summary>
internal sealed class MonthlyRoutes(Fleet fleet)
{
    public void Map(IEndpointRouteBuilder api) =>
        api.MapGet("/monthly", (HttpRequest request) => Answer(ApiQuery.Of(request)))
            .Gives<MonthlyReport>(
                "A farm's report for one month.",
                new("farm", "The farm's name.") { Required = true },
                new("month", "Such as 2024-05.") { Required = true },
                new("format", "json, which is the default, or html or csv.")
            )
            .Produces<MonthlyReport>(StatusCodes.Status200OK, "application/json", "text/html", "text/csv");

    private IResult Answer(ApiQuery query)
    {
        var month = MonthlyReport.MonthIn(query.Required("month")) ?? throw new InputException("month must be written as 2024-05.");
        if (ReportOf(query.Required("farm"), month) is not { } report)
        {
            return ApiRoutes.NotFound("farm");
        }

        return query.Text("format") switch
        {
            null or "json" => ApiRoutes.Json(report),
            "html" => Results.Text(MonthlyPage.Of(report), "text/html; charset=utf-8"),
            "csv" => Results.File(
                Encoding.UTF8.GetBytes(MonthlyCsv.Of(report)),
                "text/csv; charset=utf-8",
                $"{MonthlyCsv.FileNameOf(report)}.csv"
            ),
            _ => throw new InputException("format must be json, html or csv."),
        };
    }

    private MonthlyReport? ReportOf(string name, DateOnly month)
    {
        lock (fleet.Gate)
        {
            if (
                fleet.Farms.FirstOrDefault(candidate => candidate.Name == name) is not { } farm
                || MonthlyReport.MonthsOf(farm) is not [_, ..] months
            )
            {
                return null;
            }

            InputGuard.Require(
                months.Contains(month),
                FormattableString.Invariant($"The farm's data runs from {months[0]:yyyy-MM} to {months[^1]:yyyy-MM}.")
            );
            fleet.Judge(farm);
            return MonthlyReport.Of(farm, month, twin =>
                fleet.Find(twin.Id)!.Alerts(farm).Select(alert => AlertReport.Of(farm, twin, alert))
            );
        }
    }
}
