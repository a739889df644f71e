using Twin.Core.Compare;

namespace Twin.Core.Analyses.Shifts;

/// <summary>What a day's drop must go beyond, and what such days must add up to. Both are relative changes.</summary>
internal readonly record struct StepLimits(double Allowance, double RaiseSum)
{
    public DetectorLimits Detector => ShiftLimits.Drop.ScaledTo(RaiseSum);

    /// <summary>Whether a mean drop is worth an alert.</summary>
    public bool IsLargeEnough(double meanDrop) =>
        meanDrop > Math.Min(ShiftLimits.LeastSizeInAllowances * Allowance, Allowance + ShiftLimits.SureSizeBeyondAllowance);
}

/// <summary>
/// Says how far a day lies from what is usual for the turbine within one reference period, and how far a sound day may.
/// With r the logarithm of the day's energy ratio:
/// <code>
/// drop by wind = median of the others' (r − usual r) − (r − usual r)
/// own drop     = the turbine's own usual r for the season − r
/// drop         = the mean of the drops by wind and by <see cref="PowerWitness"/>, each weighted by 1 / its variance
/// </code>
/// Each usual value is a <see cref="Baseline"/>, which measures that variance too.
/// </summary>
/// <param name="leastAllowance">The least drop that the operator wants to hear of.</param>
/// <param name="firstDay">The first day of the reference period.</param>
/// <param name="knowsAir">Whether the twin corrects for air temperature, which removes most of the season.</param>
/// <param name="knowsDirection">Whether it corrects for direction.</param>
internal sealed class ShiftEvidence(double leastAllowance, int firstDay, int neighbours, bool knowsAir, bool knowsDirection)
{
    private Baseline farmRatio = new(ShiftLimits.RatioAgainstFarm);
    private Baseline ownRatio = new(ShiftLimits.OwnRatio);
    private Baseline gap = new(PowerLimits.PowerAgainstNeighbours);
    private int daysAlone = ShiftLimits.AloneAfterDays;

    public PowerWitness Power { get; } = new(neighbours);

    /// <summary>The number of days from which the usual ratio is known.</summary>
    public int RatioDays => ownRatio.Count;

    /// <summary>The gap between the witnesses that a sound anemometer may show for weeks.</summary>
    public double GapAllowance => Math.Max(ShiftLimits.LeastDrift, Power.Noise.Margin(PowerLimits.PowerAgainstNeighbours.AllowanceSds));

    // A rotor's own wander shows in both witnesses, and does not average out between them.
    private double Correlation => Noise.Correlation(farmRatio.NoiseAgainst(), Power.Noise, gap.NoiseAgainst());

    /// <summary>The day's ratio less the turbine's usual offset from the farm.</summary>
    public double RatioLessOffset(ObservedDay day) => day.Ratio - farmRatio.Expected();

    /// <summary>Fills in how the day compares, and returns the limits for its drop.</summary>
    /// <param name="trustsWind">If not, the drop is that by power alone.</param>
    public StepLimits Compare(ObservedDay day, PeerView ratios, bool trustsWind)
    {
        day.FarmRatio = ratios.Farm;
        day.OwnDrop = ownRatio.Ready ? ownRatio.Expected(day.Season) - day.Ratio : double.NaN;
        day.Peers = farmRatio.Ready ? ratios.Count : 0;
        day.ByPower = Power.Compare(day);
        day.Weight = day.RatioWeight;
        if (!double.IsNaN(day.Ratio))
        {
            daysAlone = day.Peers > 0 ? 0 : daysAlone + 1;
        }

        if (day.Peers == 0)
        {
            day.ByWind = daysAlone > ShiftLimits.AloneAfterDays ? day.OwnDrop : double.NaN;
            day.Drop = trustsWind ? day.ByWind : double.NaN;
            return LoneLimits();
        }

        day.ByWind = ratios.Others - RatioLessOffset(day);
        day.Drop = trustsWind ? day.ByWind : double.NaN;
        var noise = Weigh(day, farmRatio.NoiseAgainst(day.Peers), trustsWind);
        var raiseSum = Math.Max(ShiftLimits.LeastRaiseSum, ShiftLimits.RaiseSumPerVariance * noise.Day * noise.Day);
        return new StepLimits(
            Math.Max(leastAllowance, noise.Margin(ShiftLimits.RatioAgainstFarm.AllowanceSds)),
            knowsDirection ? raiseSum : ShiftLimits.NoDirectionMultiple * raiseSum
        );
    }

    /// <summary>Takes the ratio of a day that has proved sound into what is usual.</summary>
    public void LearnRatio(ObservedDay day)
    {
        ownRatio.UsesFeatures = day.Day - firstDay >= ShiftLimits.SeasonKnownDays && ownRatio.Count >= ShiftLimits.SeasonKnownDays / 3;
        ownRatio.Add(day.Ratio, day.RatioWeight, day.Season);
        farmRatio.Add(day.Ratio - day.FarmRatio, day.RatioWeight);
        gap.Add(day.FarmRatio - day.Ratio - day.PowerShortfall, day.ByPower.Weight);
    }

    /// <summary>For an anemometer whose earlier reading was the odd one.</summary>
    public void ForgetRatios()
    {
        farmRatio = new Baseline(ShiftLimits.RatioAgainstFarm);
        ownRatio = new Baseline(ShiftLimits.OwnRatio);
        gap = new Baseline(PowerLimits.PowerAgainstNeighbours);
    }

    // Takes the second witness into the day's drop and weight, and returns the noise of the result.
    private Noise Weigh(ObservedDay day, Noise byWind, bool trustsWind)
    {
        var windVariance = byWind.VarianceOver(Baseline.SpellDays);
        var powerVariance = Power.Noise.VarianceOver(Baseline.SpellDays);
        if (double.IsNaN(day.ByPower.Value + day.ByWind))
        {
            // A day that lacks the second witness lacks that share of its evidence.
            day.Weight *= powerVariance > 0 ? powerVariance / (windVariance + powerVariance) : 1;
            return byWind;
        }

        windVariance /= day.RatioWeight;
        powerVariance /= day.ByPower.Weight;
        var powerShare = trustsWind && powerVariance > 0 ? windVariance / (windVariance + powerVariance) : 1;
        day.Drop = double.Lerp(day.ByWind, day.ByPower.Value, powerShare);
        day.Weight = double.Lerp(day.RatioWeight, day.ByPower.Weight, powerShare);
        return byWind.Mixed(Power.Noise, powerShare, Correlation);
    }

    private StepLimits LoneLimits()
    {
        var seasonKnown = ownRatio.UsesFeatures || knowsAir;
        var least = Math.Max(ShiftLimits.LoneMultiple * leastAllowance, seasonKnown ? 0 : ShiftLimits.UnknownSeasonAllowance);
        return new StepLimits(Math.Max(least, ownRatio.Allowance()), ShiftLimits.LoneRaiseSum);
    }
}
