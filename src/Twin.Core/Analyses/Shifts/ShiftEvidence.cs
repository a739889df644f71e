using Twin.Core.Compare;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Shifts;

/// <summary>What a day must show, and days must add up to, before they count as a shift. All are relative changes.</summary>
/// <param name="Allowance">The drop in the energy ratio that a sound turbine may show for weeks.</param>
/// <param name="RaiseSum">The sum of drops beyond the allowance that is a step.</param>
internal readonly record struct StepLimits(double Allowance, double RaiseSum);

/// <summary>
/// Says how far a day lies from what is usual for the turbine within one reference period, and how far a sound day may.
/// With r the logarithm of the day's energy ratio and w that of its mean wind:
/// <code>
/// drop        = median of the others' (r − usual r) − (r − usual r)
/// own drop    = the turbine's own usual r for the season − r
/// wind excess = (w − usual w for the day's directions) − median of the others' same
/// </code>
/// Each usual value is a <see cref="Baseline"/>. Its weakness is that it follows a loss that is slow enough.
/// </summary>
/// <param name="leastAllowance">The least drop that the operator wants to hear of.</param>
/// <param name="firstDay">The first day of the reference period.</param>
/// <param name="knowsAir">Whether the twin corrects for air temperature, which removes most of the season.</param>
/// <param name="knowsDirection">Whether it corrects for direction.</param>
internal sealed class ShiftEvidence(double leastAllowance, int firstDay, bool knowsAir, bool knowsDirection)
{
    /// <summary>With no peers the weather is not removed, so the allowance is this many times as wide, and a day says that much less.</summary>
    public const double LoneMultiple = 2;

    // The rate of false alarms of a CUSUM depends on its threshold over the variance, so noisy farms get a higher one.
    public const double LeastRaiseSum = 0.2;
    private const double RaiseSumPerVariance = 280;

    // A wind that stays in one direction for days moves a ratio that is not corrected for direction as a drop does.
    private const double NoDirectionMultiple = 1.7;
    private const double LoneRaiseSum = 0.9;

    // An allowance is at least this many SDs of the turbine's own two-week means.
    private const double FarmSds = 1;
    private const double LoneSds = 2.5;
    private const double WindSds = 2.5;
    private const double LeastWindAllowance = 0.015;

    // With no peers and no thermometer, a season of ±7 % stays in the ratio until a year has shown it.
    private const double UnknownSeasonAllowance = 0.10;
    private const int SeasonKnownDays = 330;

    private readonly Baseline farmRatio = new(memoryDays: 365, featureCount: 0, levelDays: 60);
    private readonly Baseline ownRatio = new(memoryDays: 730, ObservedDay.SeasonTerms, levelDays: 60);
    private readonly Baseline farmWind = new(memoryDays: 730, Angle.Sectors, levelDays: 730);

    /// <summary>The wind excess that a sound anemometer may show for weeks.</summary>
    public double WindAllowance => Math.Max(LeastWindAllowance, farmWind.Margin(WindSds));

    /// <summary>The day's ratio less the turbine's usual offset from the farm.</summary>
    public double RatioLessOffset(ObservedDay day) => day.Ratio - farmRatio.Expected([]);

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
            var allowance = Math.Max(leastAllowance, farmRatio.Margin(FarmSds, peers));
            var raiseSum = Math.Max(LeastRaiseSum, RaiseSumPerVariance * farmRatio.DayVariance(peers));
            return new StepLimits(allowance, knowsDirection ? raiseSum : NoDirectionMultiple * raiseSum);
        }

        var seasonKnown = ownRatio.UsesFeatures || knowsAir;
        var least = Math.Max(LoneMultiple * leastAllowance, seasonKnown ? 0 : UnknownSeasonAllowance);
        return new StepLimits(Math.Max(least, ownRatio.Margin(LoneSds)), LoneRaiseSum);
    }

    /// <summary>The mean wind excess that those days may show by chance. It is wider for fewer than two weeks of them.</summary>
    public double WindMarginOver(List<ObservedDay> days)
    {
        var knownDays = days.Count(day => !double.IsNaN(day.WindExcess));
        var shortness = Math.Max(1, (double)Baseline.SpellDays / knownDays);
        return farmWind.Margin(WindSds * Math.Sqrt(shortness), Math.Max(1, days.Mean(day => day.Peers)));
    }

    /// <summary>Takes a day that has proved sound into what is usual.</summary>
    public void Learn(ObservedDay day)
    {
        ownRatio.UsesFeatures = day.Day - firstDay >= SeasonKnownDays && ownRatio.Count >= SeasonKnownDays / 3;
        ownRatio.Add(day.Ratio, day.Season, day.Weight);
        farmRatio.Add(day.Ratio - day.FarmRatio, [], day.Weight);
        farmWind.Add(day.Wind - day.FarmWind, day.Directions, day.Weight);
    }
}
