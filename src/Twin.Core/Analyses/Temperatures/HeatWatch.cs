namespace Twin.Core.Analyses.Temperatures;

/// <summary>A time in which one channel ran hot, or its sensor had failed, in days since 1970.</summary>
/// <param name="RaisedDay">The day that gave enough evidence.</param>
/// <param name="ClearedDay">The day that showed that it was over, or null.</param>
internal sealed record HeatEpisode(ComponentTrack Track, int OnsetDay, int RaisedDay, int? ClearedDay)
{
    /// <summary>The first day after it.</summary>
    public int UntilDay => ClearedDay + 1 ?? int.MaxValue;
}

/// <summary>
/// Finds the times in which a channel ran hot. A day's excess is the smaller of that over its model and that over the
/// neighbours, so weather that fools every model raises nothing. Page's cumulative sum adds up what lies beyond the allowance.
/// </summary>
internal static class HeatWatch
{
    // One wild day must not decide, and four that are far too hot do.
    private const double MostStepK = 3.25;
    private const double RaisingSumK = 10;

    // Two days that are this far beyond the allowance are enough. A real generator bearing has been seen 10 K beyond it for as long.
    private const double SevereK = 15;

    // A day counts in full with this many hours of running.
    private const double FullDayHours = 6;

    // A cooling fault hides in light wind, so such a day says little in the component's favour.
    private const double LightDayWeight = 0.25;

    // With no neighbour to say what the weather has done, the allowance is this much wider.
    private const double LoneK = 1;

    // An open alert lasts while the excess is above this share of the allowance.
    private const double ClearingShare = 0.6;

    // Evidence is this many days old at most when more is added to it.
    private const int LongestGapDays = 30;

    private const int FailedDays = 3;

    /// <param name="coldAirK">By day, how much colder than usual the turbine's thermometer reads beside its neighbours'. That makes every model expect too little.</param>
    public static IEnumerable<HeatEpisode> HotTimes(ComponentTrack track, IReadOnlyDictionary<int, double> coldAirK)
    {
        HeatEpisode? open = null;
        double sumK = 0;
        int onsetDay = 0,
            lastDay = 0;
        for (var index = 0; index < track.Count; index++)
        {
            var verdict = track[index];

            // The operator begins a new reference period after a repair, and the old model no longer speaks for the component.
            var isNewModel = verdict.State == ChannelState.Learning;
            if (isNewModel || (open is null && verdict.Day - lastDay > LongestGapDays))
            {
                sumK = 0;
            }

            var isLone = double.IsNaN(track.NeighboursK(index));
            if (verdict.State == ChannelState.Judged && (track.HasAir || !isLone))
            {
                var excessK = verdict.ExcessK - (isLone ? 0 : Math.Max(0, track.NeighboursK(index)));
                var allowanceK = verdict.AllowanceK + (isLone ? LoneK : 0) + coldAirK.GetValueOrDefault(verdict.Day);
                onsetDay = sumK == 0 ? verdict.Day : onsetDay;
                lastDay = verdict.Day;
                sumK = Math.Clamp(
                    sumK + StepK(verdict, excessK - (open is null ? allowanceK : ClearingShare * allowanceK)),
                    0,
                    RaisingSumK
                );
            }

            if (open is null && sumK == RaisingSumK)
            {
                open = new HeatEpisode(track, onsetDay, verdict.Day, null);
            }
            else if (open is not null && sumK == 0)
            {
                yield return open with
                {
                    ClearedDay = verdict.Day,
                };
                open = null;
            }
        }

        if (open is not null)
        {
            yield return open;
        }
    }

    /// <summary>A sensor that has never worked is most likely not fitted, and has none.</summary>
    public static IEnumerable<HeatEpisode> SensorFailures(ComponentTrack track)
    {
        HeatEpisode? open = null;
        var hasWorked = false;
        int failedDays = 0,
            soundDays = 0,
            onsetDay = 0;
        for (var index = 0; index < track.Count; index++)
        {
            var verdict = track[index];
            if (verdict.SensorFailed)
            {
                onsetDay = failedDays == 0 ? verdict.Day : onsetDay;
                failedDays++;
                soundDays = 0;
            }
            else if (verdict.State != ChannelState.Idle)
            {
                hasWorked |= verdict.State == ChannelState.Judged;
                failedDays = 0;
                soundDays++;
            }

            if (open is null && hasWorked && failedDays >= FailedDays)
            {
                open = new HeatEpisode(track, onsetDay, verdict.Day, null);
            }
            else if (open is not null && soundDays >= FailedDays)
            {
                yield return open with
                {
                    ClearedDay = verdict.Day,
                };
                open = null;
            }
        }

        if (open is not null)
        {
            yield return open;
        }
    }

    private static double StepK(ChannelVerdict verdict, double beyondK)
    {
        var weight = Math.Min(1, verdict.Hours / FullDayHours) * (beyondK < 0 && !verdict.IsLoaded ? LightDayWeight : 1);
        return weight * Math.Clamp(beyondK, -MostStepK, beyondK >= SevereK ? RaisingSumK / 2 : MostStepK);
    }
}
