using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Performance;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Reports;

/// <summary>The energy of some of a farm's turbines, with their curtailment by kind, which takes the whole farm to judge.</summary>
internal static class FarmEnergy
{
    /// <param name="sums">Of those turbines in that period, from their timelines.</param>
    public static EnergyReport Of(in PeriodSums sums, FarmTwin farm, IEnumerable<TurbineTwin> twins, Period period)
    {
        var energy = EnergyReport.Of(sums);
        return energy with { CurtailedBy = CurtailedBy.Of(energy.Lost.Curtailed, twins.SelectMany(twin => PartsOf(farm, twin, period))) };
    }

    // What a logged stop has lost within a run is no longer curtailment.
    private static IEnumerable<(CurtailmentKind Kind, double LostKwh)> PartsOf(FarmTwin farm, TurbineTwin twin, Period period)
    {
        var stopped = twin
            .Stops.MovingLosses(period)
            .Where(stretch => stretch.State == TurbineState.Curtailed)
            .ToLookup(stretch => EventTime.Day(stretch.FromMs));
        foreach (var (run, kind) in farm.FindingsOf(twin).Curtailments(period.UtcDays))
        {
            var within = stopped[EventTime.Day(run.FromMs)].Where(stretch => stretch.FromMs >= run.FromMs && stretch.FromMs < run.UntilMs);
            yield return (kind, LostKwhIn(period, twin, run) - within.Sum(stretch => stretch.LostKwh));
        }
    }

    // A run ends with its UTC day, so the site's midnight may cut one at each edge of the period.
    private static double LostKwhIn(Period period, TurbineTwin twin, CurtailedRun run)
    {
        var within = new TimeRange(Math.Max(run.FromMs, period.FromMs), Math.Min(run.UntilMs, period.UntilMs));
        if (within.FromMs >= within.UntilMs)
        {
            return 0;
        }

        if (within == new TimeRange(run.FromMs, run.UntilMs))
        {
            return run.LostKwh;
        }

        var day = EventTime.Day(run.FromMs);
        var rows = Array.FindAll(twin.Rows(day).ToArray(), row => within.Holds(row.Interval.TimeMs));
        return CurtailedRun.In(rows, twin.ModelOn(day)).Sum(part => part.LostKwh);
    }
}
