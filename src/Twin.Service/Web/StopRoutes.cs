using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Twin.Core;
using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Reports;
using Twin.Core.Reports.Charts;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Service.Live;
using Twin.Service.Storage;

namespace Twin.Service.Web;

/// <summary>Lists the single stops of the turbines' timelines, for the API and for the console's page.</summary>
internal sealed class StopRoutes(Fleet fleet, Store store)
{
    private const int UsualListed = 1000;
    private const int MostListed = 100_000;
    private const int UsualShown = 100;
    private const int MostShown = 1000;

    public void Map(IEndpointRouteBuilder api) =>
        api.MapGet("/stops", (HttpRequest request) => List(ApiQuery.Of(request)))
            .Gives<List<SingleStop>>(
                "The stops that reach into the range, each whole and with one cause, the latest first.",
                [.. QueryParameter.Filters, QueryParameter.Limit(UsualListed, MostListed)]
            );

    public IResult Page(HttpRequest request)
    {
        var query = new ConsoleQuery(request.Query, "farm", "turbine", "category", "search", "minutes", "order", "limit");
        var list = new StopList(GroupsIn(query), query.Number("limit", UsualShown, MostShown))
        {
            Order = OrderIn(query),
            Search = query.Text("search")?.Trim() ?? "",
            LeastMinutes = query.Number("minutes", 0, int.MaxValue, least: 0),
        };
        var known = fleet.Locked(() =>
            fleet
                .Turbines.Where(turbine => turbine.Twin.Days.Count > 0)
                .ToDictionary(turbine => turbine, turbine => Coverage.Of(turbine.Twin))
        );
        var ofFarm = known.Keys.Where(turbine => Admits(query, "farm", turbine.Id.Farm)).ToList();
        var chosen = ofFarm.FindAll(turbine => Admits(query, "turbine", turbine.Id.Turbine));
        if (chosen.Count == 0)
        {
            return known.Count == 0 ? ApiRoutes.Json(null) : ApiRoutes.NotFound(ofFarm.Count == 0 ? "farm" : "turbine");
        }

        var coverage = ofFarm.Select(turbine => known[turbine]).Aggregate((all, one) => all.With(one));
        var dates = query.RangeOf(coverage);
        Fill(list, chosen, twin =>
        {
            var period = Period.AtSiteOf(twin, dates);
            return new TimeRange(period.FromMs, period.UntilMs);
        });
        var lastAction = store.Actions.Find(fleet.Locked(() => OverrideActions.InForce(chosen)).DefaultIfEmpty().Max());
        return ApiRoutes.Json(
            new
            {
                Range = coverage.Showing(dates),
                Farms = known.Keys.Select(turbine => turbine.Id.Farm).Distinct(),
                Turbines = ofFarm.Select(turbine => turbine.Id.Turbine).Distinct(),
                list.Counts,
                list.Matching,
                list.Stops,
                LastAction = lastAction is null ? null : ActionReport.Of(lastAction, hasOverrides: true),
            }
        );
    }

    private static bool Admits(ApiQuery query, string parameter, string name) => (query.Text(parameter) ?? name) == name;

    private static IReadOnlyList<string> GroupsIn(ApiQuery query)
    {
        var groups = query.Text("category")?.Split(',') ?? StopCause.Groups;
        foreach (var group in groups)
        {
            InputGuard.Require(StopCause.Groups.Contains(group), $"There is no category of stops {SafeText.Quote(group)}.");
        }

        return groups;
    }

    private static StopOrder OrderIn(ApiQuery query) =>
        query.Text("order") switch
        {
            null or "latest" => StopOrder.Latest,
            "costliest" => StopOrder.Costliest,
            "longest" => StopOrder.Longest,
            _ => throw new InputException("order must be latest, costliest or longest."),
        };

    private IResult List(ApiQuery query)
    {
        var times = query.Times();
        var limit = query.Number("limit", UsualListed, MostListed);
        var list = new StopList(GroupsIn(query), limit);
        var turbines = fleet
            .Locked(() => fleet.Turbines.ToList())
            .FindAll(turbine => Admits(query, "farm", turbine.Id.Farm) && Admits(query, "turbine", turbine.Id.Turbine));
        Fill(list, turbines, twin => times.At(twin.Calendar));
        return ApiRoutes.Json(list.Stops);
    }

    // Takes one turbine at a time, so that the engine is never held up for a whole fleet.
    private void Fill(StopList list, List<LiveTurbine> turbines, Func<TurbineTwin, TimeRange> timesOf)
    {
        foreach (var turbine in turbines)
        {
            lock (fleet.Gate)
            {
                if (!turbine.Retired)
                {
                    list.Add(fleet.FarmOf(turbine).Gaps, turbine.Twin, timesOf(turbine.Twin));
                }
            }
        }
    }
}
