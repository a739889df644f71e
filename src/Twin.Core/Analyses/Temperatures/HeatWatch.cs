using Twin.Core.Compare;

namespace Twin.Core.Analyses.Temperatures;

/// <summary>A time in which one channel's sensor had failed.</summary>
internal sealed record SensorFailure(ComponentTrack Track, Episode Days);

/// <summary>
/// Finds the times in which a channel ran hot. A day's excess is the smaller of that over its model and that over the
/// neighbours, so weather that fools every model raises nothing.
/// </summary>
internal static class HeatWatch
{
    /// <param name="coldAirK">
    /// By day, how much colder than usual the turbine's thermometer reads beside its neighbours'. That makes every model expect too little.
    /// </param>
    /// <param name="peers">Most channels are never hot, and need none.</param>
    public static IEnumerable<HotTime> HotTimes(
        ComponentTrack track,
        IReadOnlyDictionary<int, double> coldAirK,
        Lazy<PeerTemperatures> peers,
        double leastK
    )
    {
        var evidence = EvidenceOf(track, coldAirK).ToList();
        foreach (var found in Detector.Find(evidence, HeatLimits.Overheating))
        {
            var within = evidence.FindAll(day => day.Day >= found.OnsetDay && day.Day < found.UntilDay);
            yield return new HotTime(track, found, within, peers.Value, leastK);
        }
    }

    /// <summary>A sensor that has never worked is most likely not fitted, and has none.</summary>
    public static IEnumerable<SensorFailure> SensorFailures(ComponentTrack track)
    {
        var latch = new DailyLatch();
        foreach (
            var verdict in track.Verdicts.SkipWhile(day => day.State != ChannelState.Judged).Where(day => day.State != ChannelState.Idle)
        )
        {
            latch.Step(verdict.Day, bad: verdict.SensorFailed, HeatLimits.SensorFailure);
        }

        return latch.Episodes.Select(found => new SensorFailure(track, found));
    }

    private static IEnumerable<Evidence> EvidenceOf(ComponentTrack track, IReadOnlyDictionary<int, double> coldAirK)
    {
        foreach (var (index, verdict) in track.Verdicts.Index())
        {
            var isLone = double.IsNaN(track.NeighboursK(index));
            if (verdict.State == ChannelState.Learning)
            {
                // The operator begins a new reference period after a repair, and the old model no longer speaks for the component.
                yield return new Evidence { Day = verdict.Day, BeginsAnew = true };
            }
            else if (verdict.State == ChannelState.Judged && (track.HasAir || !isLone))
            {
                var excessK = track.RiseK(index);
                var allowanceK = verdict.AllowanceK + (isLone ? HeatLimits.LoneK : 0) + coldAirK.GetValueOrDefault(verdict.Day);
                var weight = Math.Min(1, verdict.Hours / HeatLimits.FullDayHours);
                yield return new Evidence(verdict.Day, excessK, allowanceK)
                {
                    Weight = excessK - allowanceK >= HeatLimits.SevereK ? weight * HeatLimits.SevereWeight : weight,
                    WeightAgainst = verdict.IsLoaded ? weight : weight * HeatLimits.LightDayWeight,
                };
            }
        }
    }
}
