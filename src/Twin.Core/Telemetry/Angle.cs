using System.Runtime.CompilerServices;

namespace Twin.Core.Telemetry;

/// <summary>Compass arithmetic in degrees. Inputs may lie in any turn, such as −180 to 180.</summary>
internal static class Angle
{
    public const int Sectors = 16;
    public const double SectorWidthDeg = 360.0 / Sectors;

    /// <summary>The same direction in [0, 360).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Normalize(double degrees)
    {
        if (degrees is >= 0 and < 360)
        {
            return degrees;
        }

        var turned = degrees - (360 * Math.Floor(degrees / 360));
        return turned is >= 360 or < 0 ? 0 : turned;
    }

    /// <summary>The signed turn along the shorter arc, in [−180, 180). Clockwise is positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Turn(double fromDeg, double toDeg) =>
        toDeg - fromDeg is >= -180 and < 180 ? toDeg - fromDeg : Normalize(toDeg - fromDeg + 180) - 180;

    /// <summary>
    /// The median of at least one known angle, in [−180, 180). It leaves in their place the turns to them from one angle in their
    /// midst.
    /// </summary>
    public static double Median(Span<double> degrees)
    {
        // The circle is cut opposite to where most of them lie. The first will do for that, unless it lies far from another.
        var centreDeg = degrees[0];
        AngleMean mean = default;
        var far = false;
        foreach (var angle in degrees)
        {
            far |= Math.Abs(Turn(centreDeg, angle)) > 90;
        }

        for (var i = 0; far && i < degrees.Length; i++)
        {
            mean.Add(degrees[i]);
        }

        centreDeg = double.IsNaN(mean.Degrees) ? centreDeg : mean.Degrees;
        foreach (ref var angle in degrees)
        {
            angle = Turn(centreDeg, angle);
        }

        return Turn(0, centreDeg + Numerics.Quantile.Median(degrees));
    }

    /// <summary>Sector 0 is [0°, 22.5°), and the rest follow clockwise.</summary>
    public static int Sector(double degrees) => (int)(Normalize(degrees) / SectorWidthDeg);
}
