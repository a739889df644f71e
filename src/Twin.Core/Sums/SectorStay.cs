using Twin.Core.Telemetry;
using Twin.Core.Yaw;

namespace Twin.Core.Sums;

/// <summary>The nacelle's current stay in one of the 16 sectors. A gap in the data ends it.</summary>
internal record struct SectorStay
{
    private int sector;
    private double hours;
    private long endMs;
    private double windDeg;

    /// <summary>Returns how far the wind turned since the last interval, or 0 where that is unknown.</summary>
    public double Step(in Interval interval, YawSource source, ref Distributions spread)
    {
        var headingDeg = interval[source == YawSource.WindDirection ? Signal.WindDirectionDeg : Signal.NacellePositionDeg];
        if (double.IsNaN(headingDeg))
        {
            return 0;
        }

        var follows = interval.FollowsOn(endMs);
        var now = Angle.Sector(headingDeg);
        if (hours > 0 && (now != sector || !follows))
        {
            // A sum of sixths falls a hair short of the whole hour that it is.
            var found = Distributions.StayFromHours.BinarySearch(hours + 1e-9);
            spread.StayLengths[found < 0 ? ~found - 1 : found]++;
            hours = 0;
        }

        spread.SectorStays[now] += hours == 0 ? 1 : 0;
        spread.SectorHours[now] += (float)interval.Hours;
        var windTurnDeg = Math.Abs(Angle.Turn(windDeg, interval[Signal.WindDirectionDeg]));
        (sector, hours, endMs, windDeg) = (now, hours + interval.Hours, interval.EndMs, interval[Signal.WindDirectionDeg]);
        return follows && !double.IsNaN(windTurnDeg) ? windTurnDeg : 0;
    }
}
