using Twin.Core.Performance;

namespace Twin.Core.Sums;

/// <summary>
/// Tells a source that sends only the rows in which the turbine produces from one with a poor link. The first has no
/// standstill at all, and its gaps end as the wind picks up. The counts are whole numbers, so they add and subtract exactly.
/// </summary>
internal struct GapTally
{
    private const int LeastGaps = 5;
    private const double LightLoadBelow = 0.25;

    // A filter on power above 0 keeps the few intervals in which the turbine all but stands.
    private const double MostUnpoweredShare = 0.001;
    private const double MostIdleShare = 0.1;

    private double intervals;
    private double unpowered;
    private double idle;
    private double gaps;
    private double gapsIntoLightWind;

    public readonly bool OmitsStandstills =>
        gapsIntoLightWind >= Math.Max(LeastGaps, gaps / 2)
        && unpowered <= MostUnpoweredShare * intervals
        && idle <= MostIdleShare * intervals;

    /// <param name="previousEndMs">The end of the data before the row, or 0.</param>
    public void Add(in AssessedInterval row, long previousEndMs, double ratedKw)
    {
        intervals += double.IsNaN(row.PowerKw) ? 0 : 1;
        unpowered += row.PowerKw <= 0 ? 1 : 0;
        idle += row.State is TurbineState.Calm or TurbineState.Stopped ? 1 : 0;
        if (previousEndMs > 0 && !row.Interval.FollowsOn(previousEndMs))
        {
            gaps++;
            gapsIntoLightWind += row.PowerKw < LightLoadBelow * ratedKw ? 1 : 0;
        }
    }

    /// <param name="times">1 to add the other, or −1 to take it out again.</param>
    public void Add(in GapTally other, int times)
    {
        intervals += times * other.intervals;
        unpowered += times * other.unpowered;
        idle += times * other.idle;
        gaps += times * other.gaps;
        gapsIntoLightWind += times * other.gapsIntoLightWind;
    }
}
