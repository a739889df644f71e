using Twin.Core.Compare;

namespace Twin.Core.Analyses.Shifts;

/// <summary>What a day's drop must go beyond, and what such days must add up to. Both are relative changes.</summary>
internal readonly record struct StepLimits(double Allowance, double RaiseSum)
{
    public DetectorLimits Detector => ShiftLimits.Drop with { RaiseSum = RaiseSum };

    /// <summary>Whether a mean drop is worth an alert.</summary>
    public bool IsLargeEnough(double meanDrop) =>
        meanDrop > Math.Min(ShiftLimits.LeastSizeInAllowances * Allowance, Allowance + ShiftLimits.SureSizeBeyondAllowance);
}

/// <summary>
/// Says how far a day lies from what is usual for the turbine within one reference period, and how far a sound day may.
/// With r the logarithm of the day's energy ratio and w that of its mean wind:
/// <code>
/// drop        = median of the others' (r − usual r) − (r − usual r)
/// own drop    = the turbine's own usual r for the season − r
/// wind excess = (w − usual w for the day's directions) − median of the others' same
/// </code>
/// Each usual value is a <see cref="Baseline"/>.
/// </summary>
/// <param name="leastAllowance">The least drop that the operator wants to hear of.</param>
/// <param name="firstDay">The first day of the reference period.</param>
/// <param name="knowsAir">Whether the twin corrects for air temperature, which removes most of the season.</param>
/// <param name="knowsDirection">Whether it corrects for direction.</param>
internal sealed class ShiftEvidence(double leastAllowance, int firstDay, bool knowsAir, bool knowsDirection)
{
    private readonly Baseline farmRatio = new(ShiftLimits.RatioAgainstFarm with { LeastAllowance = leastAllowance });
    private readonly Baseline ownRatio = new(ShiftLimits.OwnRatio with { LeastAllowance = ShiftLimits.LoneMultiple * leastAllowance });
    private readonly Baseline farmWind = new(ShiftLimits.WindAgainstFarm);

    /// <summary>The wind excess that a sound anemometer may show for weeks.</summary>
    public double WindAllowance => farmWind.Allowance();

    /// <summary>The day's ratio less the turbine's usual offset from the farm.</summary>
    public double RatioLessOffset(ObservedDay day) => day.Ratio - farmRatio.Expected();

    /// <summary>The day's wind less the turbine's usual offset from the farm in those directions.</summary>
    public double WindLessOffset(ObservedDay day) => day.Wind - farmWind.Expected(day.Directions);

    /// <summary>Fills in how the day compares. Its drop stays unknown where it has no peers.</summary>
    public void Compare(ObservedDay day, PeerView ratios, PeerView winds)
    {
        day.FarmRatio = ratios.Farm;
        day.FarmWind = winds.Farm;
        day.OwnDrop = ownRatio.Ready ? ownRatio.Expected(day.Season) - day.Ratio : double.NaN;
        day.WindExcess = farmWind.Ready ? WindLessOffset(day) - winds.Others : double.NaN;
        day.Peers = farmRatio.Ready ? ratios.Count : 0;
        day.Drop = day.Peers > 0 ? ratios.Others - RatioLessOffset(day) : double.NaN;
    }

    public StepLimits LimitsWith(int peers)
    {
        if (peers > 0)
        {
            var raiseSum = Math.Max(ShiftLimits.Drop.RaiseSum, ShiftLimits.RaiseSumPerVariance * farmRatio.DayVariance(peers));
            return new StepLimits(farmRatio.Allowance(peers), knowsDirection ? raiseSum : ShiftLimits.NoDirectionMultiple * raiseSum);
        }

        var seasonKnown = ownRatio.UsesFeatures || knowsAir;
        return new StepLimits(
            Math.Max(ownRatio.Allowance(), seasonKnown ? 0 : ShiftLimits.UnknownSeasonAllowance),
            ShiftLimits.LoneRaiseSum
        );
    }

    /// <summary>The mean wind excess that those days may show by chance. It is wider for fewer than two weeks of them.</summary>
    public double WindMarginOver(List<ObservedDay> days)
    {
        var knownDays = days.Count(day => !double.IsNaN(day.WindExcess));
        var shortness = Math.Max(1, (double)Baseline.SpellDays / knownDays);
        return farmWind.Margin(ShiftLimits.WindAgainstFarm.AllowanceSds * Math.Sqrt(shortness), Math.Max(1, days.Mean(day => day.Peers)));
    }

    /// <summary>Takes a day that has proved sound into what is usual.</summary>
    public void Learn(ObservedDay day)
    {
        ownRatio.UsesFeatures = day.Day - firstDay >= ShiftLimits.SeasonKnownDays && ownRatio.Count >= ShiftLimits.SeasonKnownDays / 3;
        ownRatio.Add(day.Ratio, day.Weight, day.Season);
        farmRatio.Add(day.Ratio - day.FarmRatio, day.Weight);
        farmWind.Add(day.Wind - day.FarmWind, day.Weight, day.Directions);
    }
}
