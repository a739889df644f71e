using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Performance;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Reports;

/// <summary>The energy of some of a farm's turbines, with their curtailment by kind, which takes the whole farm to judge.</summary>
internal static class FarmEnergy
{
    /// <param name="sums">Of those turbines in that range, from their timelines.</param>
    public static EnergyReport Of(in PeriodSums sums, FarmTwin farm, IEnumerable<TurbineTwin> twins, DayRange range)
    {
        var energy = EnergyReport.Of(sums);
        return energy with { CurtailedBy = CurtailedBy.Of(energy.Lost.Curtailed, twins.SelectMany(twin => PartsOf(farm, twin, range))) };
    }

    // What a logged stop has lost within a run is no longer curtailment.
    private static IEnumerable<(CurtailmentKind Kind, double LostKwh)> PartsOf(FarmTwin farm, TurbineTwin twin, DayRange range)
    {
        var stopped = twin
            .Stops.MovingLosses(range)
            .Where(stretch => stretch.State == TurbineState.Curtailed)
            .ToLookup(stretch => EventTime.Day(stretch.FromMs));
        foreach (var (run, kind) in farm.FindingsOf(twin).Curtailments(range))
        {
            var within = stopped[EventTime.Day(run.FromMs)].Where(stretch => stretch.FromMs >= run.FromMs && stretch.FromMs < run.UntilMs);
            yield return (kind, run.LostKwh - within.Sum(stretch => stretch.LostKwh));
        }
    }
}
