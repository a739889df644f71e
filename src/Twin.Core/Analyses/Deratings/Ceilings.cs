using Twin.Core.Alerts;
using Twin.Core.Analyses.Temperatures;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;
using Twin.Core.Thermal;

namespace Twin.Core.Analyses.Deratings;

/// <summary>A temperature that sat at its ceiling while the power was held down.</summary>
/// <param name="UsualPeakC">What it reaches on a windy day otherwise.</param>
internal sealed record Ceiling(string Channel, double LevelC, double SpreadK, double UsualPeakC);

/// <summary>
/// Finds the temperature for which a controller has held the power down. Less power leaves every component cooler than
/// at full load, so one that stands steady above its usual peak is the cause. Under an operator's limit a hot day could do
/// that. So where the power is flat, or the whole farm is held down, the part must have an overheating alert as well.
/// </summary>
/// <param name="overheating">The turbine's alerts of that rule.</param>
internal sealed class Ceilings(TurbineTwin twin, IReadOnlyList<TurbineTwin> farm, List<Alert> overheating)
{
    private readonly Dictionary<string, List<(int Day, double PeakC)>> peaks = [];

    /// <summary>Of the spell's first day that shows one, or null.</summary>
    public Ceiling? In(Spell spell, Func<bool> isFarmWide) =>
        spell
            .Days.DaysOf(twin)
            .Where(day => day.Heat is not null && day.Curtailed.Sum(run => run.UntilMs - run.FromMs) >= DeratingLimits.LeastHeldMs)
            .Select(day => day.Heat!.Channels.Select(channel => CeilingOf(day, channel, isFarmWide)).OfType<Ceiling>().MaxBy(Likelihood))
            .FirstOrDefault(ceiling => ceiling is not null);

    // Bearings follow the oil that is held at its ceiling, but less steadily, and they were nearer to their peak before.
    private static double Likelihood(Ceiling ceiling) =>
        (ceiling.LevelC - ceiling.UsualPeakC) / (ceiling.SpreadK + DeratingLimits.SensorNoiseK);

    private Ceiling? CeilingOf(DaySummary day, ChannelDay channel, Func<bool> isFarmWide)
    {
        var figures = channel.Figures;
        var isSound = figures is { Jumps: 0, ImpossibleHours: 0 } && figures.HighC - figures.LowC > HeatLimits.StuckWithinK;
        if (!isSound || float.IsNaN(figures.CurtailedC) || figures.CurtailedSpreadK > DeratingLimits.SteadyK)
        {
            return null;
        }

        var own = PeaksOf(channel.Name).TakeWhile(peak => peak.Day < day.Day).Select(peak => peak.PeakC).ToArray();
        var hasOwn = own.Length >= DeratingLimits.LeastPeakDays;
        var usualC = hasOwn ? Quantile.Of(own, DeratingLimits.PeakQuantile) : NeighboursPeaks(channel.Name, day.Day).Median;
        var aboveK = figures.CurtailedC - usualC;
        if (aboveK.IsBelowOrUnknown(hasOwn ? DeratingLimits.AboveOwnK : DeratingLimits.AboveNeighboursK) || aboveK >= HeatLimits.AbsurdK)
        {
            return null;
        }

        var looksLikeLimit = day.Heat!.Setting.CurtailedSpread < DeratingLimits.FlatLoad || isFarmWide();
        return looksLikeLimit && !IsOverheating(channel.Name, day.Day)
            ? null
            : new Ceiling(channel.Name, figures.CurtailedC, figures.CurtailedSpreadK, usualC);
    }

    private bool IsOverheating(string channel, int day) =>
        overheating.Exists(alert =>
            alert.Covers(EventTime.StartOfDay(day))
            && Part.Of(alert.Component!, twin.Channels.Names) == Part.Of(channel, twin.Channels.Names)
        );

    private Peers NeighboursPeaks(string channel, int day) =>
        new(farm.Where(other => other != twin).Select(other => PeakOn(other, other.SummaryOn(day), channel)));

    private List<(int Day, double PeakC)> PeaksOf(string channel) =>
        peaks.GetValueOrDefault(channel)
        ?? (
            peaks[channel] = [
                .. twin
                    .FinishedDays.Select(day => (day.Day, PeakC: PeakOn(twin, day, channel)))
                    .Where(peak => double.IsFinite(peak.PeakC))
                    .Take(DeratingLimits.MostPeakDays),
            ]
        );

    // NaN for a day that says nothing of a usual peak.
    private static double PeakOn(TurbineTwin turbine, DaySummary? day, string channel)
    {
        var counts =
            day is { Heat: not null }
            && day.Received.PeakKw >= DeratingLimits.HighLoad * turbine.RatedKwOn(day.Day)
            && day.Curtailed.Sum(run => run.UntilMs - run.FromMs) < DeratingLimits.LeastHeldMs;
        return counts && day!.Heat!.Find(channel)?.Figures is { Jumps: 0 } figures ? figures.HighC : double.NaN;
    }
}
