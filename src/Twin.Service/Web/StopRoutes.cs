using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Twin.Core;
using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Service.Live;

namespace Twin.Service.Web;

/// <summary>Lists the single stops of the turbines' timelines.</summary>
internal sealed class StopRoutes(Fleet fleet)
{
    private const int UsualListed = 1000;
    private const int MostListed = 100_000;

    public void Map(IEndpointRouteBuilder api) =>
        api.MapGet("/stops", (HttpRequest request) => List(ApiQuery.Of(request)))
            .Gives<List<SingleStop>>(
                "The stops that reach into the range, each whole and with one cause, the latest first.",
                [.. QueryParameter.Filters, QueryParameter.Limit(UsualListed, MostListed)]
            );

    // Takes one turbine at a time, so that the engine is never held up for a whole fleet.
    private IResult List(ApiQuery query)
    {
        var times = query.Times();
        var limit = query.Number("limit", UsualListed, MostListed);
        var groups = query.Text("category")?.Split(',') ?? StopCause.Groups;
        foreach (var group in groups)
        {
            InputGuard.Require(StopCause.Groups.Contains(group), $"There is no category of stops {SafeText.Quote(group)}.");
        }

        var turbines = fleet
            .Locked(() => fleet.Turbines.ToList())
            .Where(turbine => (query.Text("farm") ?? turbine.Id.Farm) == turbine.Id.Farm)
            .Where(turbine => (query.Text("turbine") ?? turbine.Id.Turbine) == turbine.Id.Turbine);
        List<SingleStop> stops = [];
        foreach (var turbine in turbines)
        {
            var found = fleet.Locked(() => LatestOf(turbine, times.At(turbine.Twin.Calendar), groups, limit));
            stops = [.. stops.Concat(found).OrderByDescending(stop => stop.Start).Take(limit)];
        }

        return ApiRoutes.Json(stops);
    }

    private List<SingleStop> LatestOf(LiveTurbine turbine, TimeRange times, IReadOnlyList<string> groups, int limit)
    {
        if (turbine.Retired)
        {
            return [];
        }

        var gaps = fleet.FarmOf(turbine).Gaps;
        return
        [
            .. Standstill
                .In(turbine.Twin, times, gaps.UntilMs(turbine.Twin))
                .Where(stop => groups.Contains(StopCause.GroupOf(stop.Cause)))
                .TakeLast(limit)
                .Select(stop => SingleStop.Of(gaps, turbine.Twin, stop)),
        ];
    }
}
