using Twin.Core.Analyses.Comparisons;
using Twin.Core.Numerics;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Shifts;

/// <summary>
/// How a turbine's power has stood to one neighbour's, by the wind's sector, over the hours in which both ran normally at partial
/// load. With x the logarithm of their ratio, and each hour weighted by its load, a sector has a usual x and a scatter. Both are
/// shrunk towards those of all sectors. An hour in the neighbour's wake scatters widely, and so counts for little.
/// </summary>
internal sealed class PowerPair
{
    private readonly Moments[] sectors = new Moments[ObservedDay.Sectors];
    private Moments all;

    /// <summary>How far the turbine's power lies under what the neighbour's gives. Its value is NaN where that is unknown.</summary>
    public Shortfall Compare(ObservedDay own, ObservedDay theirs)
    {
        WeightedMean shortfall = default,
            loads = default;
        var usual = all.Mean;
        var variance = Math.Max(all.SquaresAbout(usual) / all.Hours, PowerLimits.LeastHourSd * PowerLimits.LeastHourSd);
        for (var hour = 0; hour < Distributions.HoursPerDay && all.Hours >= Distributions.HoursPerDay; hour++)
        {
            if (own.Beside(theirs, hour) is var (ratio, load))
            {
                ref readonly var sector = ref sectors[own.SectorIn(hour)];
                var unseen = PowerLimits.SectorHours / (PowerLimits.SectorHours + sector.Hours);
                var usualThere = sector.Hours > 0 ? double.Lerp(sector.Mean, usual, unseen) : usual;
                var scatter = sector.Hours > 0 ? sector.SquaresAbout(usualThere) / sector.Hours : 0;

                // Where the wind has seldom come from, the usual ratio is itself in doubt.
                var varianceThere = double.Lerp(scatter, PowerLimits.UnseenSectorVariances * variance, unseen);
                var below = Math.Clamp(usualThere - ratio, -PowerLimits.MostHourShortfall, PowerLimits.MostHourShortfall);
                shortfall.Add(below, load / varianceThere);
                loads.Add(load, 1);
            }
        }

        // A day says less while the sectors are still being learned, and less in a sector that scatters more than the rest.
        var maturity = all.Hours / (all.Hours + (Angle.Sectors * PowerLimits.SectorHours));
        var weight = maturity * DailyRatio.WeightOf(loads.Weight, loads.Value) * Math.Min(1, shortfall.Weight * variance / loads.Sum);
        return new Shortfall(loads.Weight >= OutputLimits.LeastHours ? shortfall.Value : double.NaN, shortfall.Weight, weight);
    }

    /// <summary>Older days fade, since two turbines do not age alike.</summary>
    public void Learn(ObservedDay own, ObservedDay theirs)
    {
        var kept = 1 - (1.0 / PowerLimits.PowerAgainstNeighbours.MemoryDays);
        all.Fade(kept);
        foreach (ref var sector in sectors.AsSpan())
        {
            sector.Fade(kept);
        }

        for (var hour = 0; hour < Distributions.HoursPerDay; hour++)
        {
            if (own.Beside(theirs, hour) is var (ratio, load))
            {
                sectors[own.SectorIn(hour)].Add(ratio, load);
                all.Add(ratio, load);
            }
        }
    }

    /// <param name="Precision">The inverse of its variance, if hours were independent.</param>
    /// <param name="Weight">See <see cref="DailyRatio.WeightOf(double, double)"/>. It is less on a day in a poor sector.</param>
    internal readonly record struct Shortfall(double Value, double Precision, double Weight);

    private struct Moments
    {
        private double weight;
        private double sum;
        private double squares;

        public double Hours { get; private set; }

        public readonly double Mean => sum / weight;

        public readonly double SquaresAbout(double level) => squares - (2 * level * sum) + (level * level * weight);

        public void Fade(double kept)
        {
            Hours *= kept;
            weight *= kept;
            sum *= kept;
            squares *= kept;
        }

        public void Add(double ratio, double load)
        {
            Hours++;
            weight += load;
            sum += load * ratio;
            squares += load * ratio * ratio;
        }
    }
}
