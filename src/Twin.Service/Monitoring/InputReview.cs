using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Service.Health;
using Twin.Service.Live;

namespace Twin.Service.Monitoring;

/// <summary>
/// Shows in the status what seems wrong with the turbines' input: a faulty clock, or one turbine's records under two names.
/// </summary>
internal sealed class InputReview(Fleet fleet, ServiceStatus status)
{
    private const int MostNamed = 5;
    private const string Advice = "If that is another name of a turbine, merge the two with twin rename.";

    /// <summary>Call it with the fleet's gate held.</summary>
    public void Run(long nowMs)
    {
        ReviewClocks(nowMs);
        ReviewTurbinesWithoutTelemetry();
        ReviewHistoryInOtherFarms();
    }

    private void ReviewClocks(long nowMs)
    {
        foreach (var turbine in fleet.Turbines)
        {
            var problem = turbine.Clock.Problem(turbine.Id, turbine.Progress.EarlyFromMs, nowMs);
            if (problem != turbine.Clock.Reported)
            {
                turbine.Clock.Reported = problem;
                status.Set(Part.Clock, turbine.Id.ToString(), problem);
            }
        }
    }

    private void ReviewTurbinesWithoutTelemetry()
    {
        var turbines = fleet.Turbines.Where(turbine => !turbine.Stale && !turbine.Failed && turbine.Twin.Days.Count == 0).ToList();
        Report("", turbines.Where(turbine => turbine.Twin.Events.InOrder.Count > 0), names =>
            $"Events have come for {names}, but no telemetry, so they explain nothing. {Advice}"
        );
        Report("temperatures", turbines.Where(turbine => turbine.Twin.Channels.Names.Count > 0), names =>
            $"Component temperatures have come for {names}, but no other signal, so they are not judged. {Advice}"
        );
    }

    private void ReviewHistoryInOtherFarms()
    {
        var spellings = fleet.Farms.ToLookup(farm => farm.Name, farm => farm.Name, StringComparer.OrdinalIgnoreCase);
        IEnumerable<string> FarmsLike(string name) =>
            name == TurbineId.DefaultFarm ? fleet.Farms.Select(farm => farm.Name) : spellings[name].Append(TurbineId.DefaultFarm);
        bool IsLiveElsewhere(TurbineId id) =>
            FarmsLike(id.Farm).Any(farm => fleet.Find(id with { Farm = farm }) is { Progress.WasLive: true });

        var histories = fleet.Turbines.Where(turbine => !turbine.Progress.WasLive && turbine.Twin.Days.Count > 0);
        Report("history", histories.Where(turbine => IsLiveElsewhere(turbine.Id)), names =>
            $"There is only history for {names}, while live data comes for the same turbine name in a farm that differs only in case, "
            + $"or in being called {TurbineId.DefaultFarm}. If they are one turbine, merge the two with twin rename. "
            + "If not, give one of them a name of its own."
        );
    }

    private void Report(string subject, IEnumerable<LiveTurbine> turbines, Func<string, string> describe)
    {
        List<string> names = [.. turbines.Select(turbine => turbine.Id.ToString())];
        status.Set(Part.Events, subject, names.Count == 0 ? null : describe(SafeText.QuoteSome(names, MostNamed)));
    }
}
