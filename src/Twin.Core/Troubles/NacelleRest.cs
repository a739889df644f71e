using Twin.Core.Telemetry;

namespace Twin.Core.Troubles;

/// <summary>
/// Where the nacelle has stood since its last move, and where the wind came from then. North is rarely the same for the two
/// signals, so the wind is compared with itself. One reading may be wild, so its direction is the median of the first three.
/// </summary>
internal record struct NacelleRest
{
    private const double StillWithinDeg = 2;

    private bool isKnown;
    private double nacelleDeg;
    private double firstWindDeg;
    private double secondWindDeg;
    private double windDeg;

    /// <summary>NaN until the wind's direction at rest is known.</summary>
    public readonly double WindTurnDeg(double windNowDeg) => Angle.Turn(windDeg, windNowDeg);

    /// <param name="windNowDeg">NaN where it is unknown, or the wind is too light to have a direction.</param>
    /// <returns>Whether the nacelle has moved.</returns>
    public bool Step(double nacelleNowDeg, double windNowDeg)
    {
        var moved = !isKnown || Math.Abs(Angle.Turn(nacelleDeg, nacelleNowDeg)) > StillWithinDeg;
        if (moved)
        {
            isKnown = true;
            nacelleDeg = nacelleNowDeg;
            firstWindDeg = secondWindDeg = windDeg = double.NaN;
        }

        if (double.IsNaN(firstWindDeg))
        {
            firstWindDeg = windNowDeg;
        }
        else if (double.IsNaN(secondWindDeg))
        {
            secondWindDeg = windNowDeg;
        }
        else if (double.IsNaN(windDeg) && !double.IsNaN(windNowDeg))
        {
            windDeg = Angle.Median([firstWindDeg, secondWindDeg, windNowDeg]);
        }

        return moved;
    }
}
