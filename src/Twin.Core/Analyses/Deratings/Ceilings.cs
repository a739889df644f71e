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
internal sealed record Ceiling(string Channel, double LevelC, double SpreadK, double UsualPeakC)
{
    /// <summary>Whether it is only the hottest of many parts that warmed together, none of which has a fault of its own.</summary>
    public bool IsOneOfMany { get; init; }
}

/// <summary>
/// Finds the temperature for which a controller has held the power down. Less power leaves every component cooler than
/// at full load, so one that stands steady above its usual peak is the cause. Under an operator's limit a hot day could do
/// that. So where the power is flat, the whole farm is held down, or other turbines got hotter that day, the part must have an
/// overheating warning as well.
/// </summary>
/// <param name="overheating">The turbine's warnings of that rule.</param>
internal sealed class Ceilings(TurbineTwin twin, IReadOnlyList<TurbineTwin> farm, List<Alert> overheating)
{
    private readonly Dictionary<string, List<(int Day, double PeakC)>> peaks = [];

    /// <summary>Of the spell's first day that shows one, or null.</summary>
    public Ceiling? In(Spell spell, Func<bool> isFarmWide) =>
        spell
            .Days.DaysOf(twin)
            .Where(day => day.Heat is not null && day.Curtailed.Sum(run => run.UntilMs - run.FromMs) >= DeratingLimits.LeastHeldMs)
            .Select(day => On(day, isFarmWide))
            .FirstOrDefault(ceiling => ceiling is not null);

    // Bearings follow the oil that is held at its ceiling, but less steadily, and they were nearer to their peak before.
    private static double Likelihood(Ceiling ceiling) =>
        (ceiling.LevelC - ceiling.UsualPeakC) / (ceiling.SpreadK + DeratingLimits.SensorNoiseK);

    private Ceiling? On(DaySummary day, Func<bool> isFarmWide)
    {
        var atPeak = day.Heat!.Channels.Select(channel => AtPeak(day, channel)).OfType<Ceiling>().ToList();
        var above = atPeak.FindAll(ceiling => IsSteadyAbovePeak(ceiling, day.Day));
        var overheated = above.FindAll(ceiling => IsOverheating(ceiling.Channel, day.Day));
        if (overheated.Count > 0)
        {
            return overheated.MaxBy(Likelihood);
        }

        above.RemoveAll(ceiling => OthersGotHotter(ceiling, day.Day));
        if (above.Count == 0 || day.Heat.Setting.CurtailedSpread < DeratingLimits.FlatLoad || isFarmWide())
        {
            return null;
        }

        // Hot air lifts every cabinet above its peak. Taking power back does little for those, and most for what is hottest.
        return above.DistinctBy(ceiling => PartOf(ceiling.Channel)).Count() >= DeratingLimits.ManyParts
            ? atPeak.MaxBy(ceiling => ceiling.LevelC)! with
            {
                IsOneOfMany = true,
            }
            : above.MaxBy(Likelihood);
    }

    // Null unless the channel stayed about as hot as it gets at high load, or hotter.
    private Ceiling? AtPeak(DaySummary day, ChannelDay channel)
    {
        var figures = channel.Figures;
        var isSound = figures is { Jumps: 0, ImpossibleHours: 0 } && figures.HighC - figures.LowC > HeatLimits.StuckWithinK;

        // A winding far above the air moves by kelvins with every few percent of power.
        var withinK = double.MaxNumber(DeratingLimits.SteadyK, DeratingLimits.SteadyShare * (figures.CurtailedC - day.Heat!.Setting.AirC));
        if (!isSound || float.IsNaN(figures.CurtailedC) || figures.CurtailedSpreadK > withinK)
        {
            return null;
        }

        var own = OwnPeaksC(channel.Name, day.Day);
        var usualC = own.Length > 0 ? Quantile.Of(own, DeratingLimits.PeakQuantile) : NeighboursPeaks(channel.Name, day.Day).Median;
        var aboveK = figures.CurtailedC - usualC;
        return aboveK >= -withinK && aboveK < HeatLimits.AbsurdK
            ? new Ceiling(channel.Name, figures.CurtailedC, figures.CurtailedSpreadK, usualC)
            : null;
    }

    private bool IsSteadyAbovePeak(Ceiling ceiling, int day)
    {
        var leastK = OwnPeaksC(ceiling.Channel, day).Length > 0 ? DeratingLimits.AboveOwnK : DeratingLimits.AboveNeighboursK;
        return ceiling.SpreadK <= DeratingLimits.SteadyK && ceiling.LevelC - ceiling.UsualPeakC >= leastK;
    }

    // Like turbines have the same ceiling, so a level that the hottest of them went well beyond is none.
    private bool OthersGotHotter(Ceiling ceiling, int day)
    {
        var highsC = farm.Where(other => other != twin)
            .Select(other => HighC(other.SummaryOn(day), ceiling.Channel))
            .Where(double.IsFinite)
            .ToArray();
        return Quantile.Of(highsC, DeratingLimits.PeakQuantile) > ceiling.LevelC + DeratingLimits.SteadyK;
    }

    private bool IsOverheating(string channel, int day) =>
        overheating.Exists(alert => alert.Covers(EventTime.StartOfDay(day)) && PartOf(alert.Component!) == PartOf(channel));

    private Part PartOf(string channel) => Part.Of(channel, twin.Channels.Names);

    // Empty where the days before are too few.
    private double[] OwnPeaksC(string channel, int day)
    {
        var own = PeaksOf(channel).TakeWhile(peak => peak.Day < day).Select(peak => peak.PeakC).ToArray();
        return own.Length >= DeratingLimits.LeastPeakDays ? own : [];
    }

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
        return counts ? HighC(day, channel) : double.NaN;
    }

    private static double HighC(DaySummary? day, string channel) =>
        day?.Heat?.Find(channel)?.Figures is { Jumps: 0 } figures ? figures.HighC : double.NaN;
}
