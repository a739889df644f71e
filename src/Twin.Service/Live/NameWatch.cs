using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Service.Health;

namespace Twin.Service.Live;

/// <summary>Notices that one turbine's records seem to come under two names. Call it with the fleet's gate held.</summary>
internal static class NameWatch
{
    private const int MostNamed = 5;
    private const string Advice = "If that is another name of a turbine, merge the two with twin rename.";

    public static void Review(Fleet fleet, ServiceStatus status)
    {
        var settled = fleet.Turbines.Where(turbine => !turbine.Stale && !turbine.Failed);
        var withoutDays = settled.Where(turbine => turbine.Twin.Days.Count == 0).ToList();
        status.Set(
            Part.Events,
            "",
            Problem(withoutDays.Where(turbine => turbine.Twin.Events.InOrder.Count > 0), names =>
                $"Events have come for {names}, but no telemetry, so they explain nothing. {Advice}"
            )
        );
        status.Set(
            Part.Events,
            "temperatures",
            Problem(withoutDays.Where(turbine => turbine.Twin.Channels.Names.Count > 0), names =>
                $"Component temperatures have come for {names}, but no other signal, so they are not judged. {Advice}"
            )
        );

        var spellings = fleet.Farms.ToLookup(farm => farm.Name, farm => farm.Name, StringComparer.OrdinalIgnoreCase);
        bool IsLiveElsewhere(TurbineId id)
        {
            var farms =
                id.Farm == TurbineId.DefaultFarm ? fleet.Farms.Select(farm => farm.Name) : spellings[id.Farm].Append(TurbineId.DefaultFarm);
            return farms.Any(farm => fleet.Find(id with { Farm = farm }) is { Progress.WasLive: true });
        }

        status.Set(
            Part.Events,
            "history",
            Problem(
                fleet.Turbines.Where(turbine => !turbine.Progress.WasLive && turbine.Twin.Days.Count > 0 && IsLiveElsewhere(turbine.Id)),
                names =>
                    $"There is only history for {names}, while live data comes for the same turbine name in a farm that differs only in case, or in being called {TurbineId.DefaultFarm}. "
                    + "If they are one turbine, merge the two with twin rename. If not, give one of them a name of its own."
            )
        );
    }

    private static string? Problem(IEnumerable<LiveTurbine> turbines, Func<string, string> describe)
    {
        List<string> names = [.. turbines.Select(turbine => turbine.Id.ToString())];
        return names.Count == 0 ? null : describe(SafeText.QuoteSome(names, MostNamed));
    }
}
