namespace Twin.Core.Telemetry;

/// <summary>The mean of the known angles, as the direction of the sum of their unit vectors.</summary>
internal struct AngleMean
{
    private double east;
    private double north;

    /// <summary>From −180 to 180. NaN with no known angle.</summary>
    public readonly double Degrees => east == 0 && north == 0 ? double.NaN : double.RadiansToDegrees(Math.Atan2(east, north));

    public void Add(double degrees)
    {
        if (!double.IsNaN(degrees))
        {
            var (sine, cosine) = float.SinCos((float)double.DegreesToRadians(degrees));
            east += sine;
            north += cosine;
        }
    }
}
