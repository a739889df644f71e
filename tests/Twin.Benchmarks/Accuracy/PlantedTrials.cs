using Twin.Core.Alerts;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Analyses.Shifts;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Telemetry;

namespace Twin.Benchmarks.Accuracy;

/// <summary>The drops and drifts of one turbine, 30 days after a fault was planted on it, that it would not have had anyway.</summary>
internal sealed record Trial(TurbineId Turbine, int OnsetDay, List<Alert> Alerts)
{
    public IEnumerable<Alert> Drops => Alerts.Where(alert => alert.Rule == ShiftAnalysis.Underperformance);
}

/// <summary>
/// Plants faults on each turbine of a real farm, from dates that are spread evenly over the days on which the farm ran. A large farm
/// gets a fault on every ninth turbine at once. A turbine that already has a drop on that date is left out.
/// </summary>
internal static class PlantedTrials
{
    private const int Days = 30;
    private const int LeastDaysBefore = 60;
    private const int OneIn = 9;

    /// <returns>For each kind of fault, its trials.</returns>
    public static List<Trial>[] Run(RealFarm farm, int dates, params Func<TurbineId, RealFarm.Fault>[] kinds)
    {
        var byDate = Onsets(farm.Untouched, dates).AsParallel().AsOrdered().Select(day => From(farm, day, kinds)).ToList();
        return [.. kinds.Select((_, kind) => byDate.SelectMany(trials => trials[kind]).ToList())];
    }

    private static List<Trial>[] From(RealFarm real, int onsetDay, Func<TurbineId, RealFarm.Fault>[] kinds)
    {
        var lastDay = onsetDay + Days - 1;
        var onsetMs = EventTime.StartOfDay(onsetDay);
        var farm = real.Until(lastDay);
        var anyway = farm.Turbines.ToDictionary(twin => twin.Id, farm.AlertsOf);
        var groups = farm
            .Turbines.Where(twin => !anyway[twin.Id].Exists(alert => alert.Rule == ShiftAnalysis.Underperformance && alert.Covers(onsetMs)))
            .Index()
            .GroupBy(one => one.Index % OneIn, one => one.Item)
            .Select(group => group.ToList())
            .ToList();

        List<Trial> Try(List<TurbineTwin> sound, Func<TurbineId, RealFarm.Fault> kind)
        {
            var faulty = sound.ConvertAll(twin => real.Twin(twin.Id, lastDay, onsetDay, kind(twin.Id)));
            faulty.ForEach(farm.Add);
            farm.Judge();
            var trials = faulty.ConvertAll(twin => new Trial(twin.Id, onsetDay, farm.AlertsOf(twin).FindAll(alert => IsNew(twin, alert))));
            sound.ForEach(farm.Add);
            return trials;
        }

        bool IsNew(TurbineTwin twin, Alert alert) =>
            alert.RaisedMs > onsetMs
            && !anyway[twin.Id]
                .Exists(known =>
                    (known.Rule, Math.Sign(known.SizePct)) == (alert.Rule, Math.Sign(alert.SizePct))
                    && (known.ClearedMs ?? long.MaxValue) > alert.OnsetMs
                    && known.OnsetMs < (alert.ClearedMs ?? long.MaxValue)
                );

        return [.. kinds.Select(kind => groups.SelectMany(group => Try(group, kind)).ToList())];
    }

    // A date counts if most turbines ran at partial load, in air too warm for ice, on half of the next 14 days and of the next 30.
    private static List<int> Onsets(FarmTwin farm, int dates)
    {
        var ran = farm
            .Turbines.SelectMany(twin => twin.FinishedDays.Where(DailyRatio.IsKnown))
            .CountBy(day => day.Day)
            .Where(day => 3 * day.Value > 2 * farm.Turbines.Count)
            .Select(day => day.Key)
            .Order()
            .ToList();
        bool RanOnHalf(int day, int next) => 2 * ran.Count(other => other >= day && other < day + next) >= next;
        var possible = ran.Skip(LeastDaysBefore).Where(day => day + Days <= ran[^1] && RanOnHalf(day, 14) && RanOnHalf(day, Days)).ToList();
        return [.. Enumerable.Range(0, dates).Select(date => possible[(int)((date + 0.5) * possible.Count / dates)])];
    }
}
