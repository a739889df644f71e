using System.Runtime.CompilerServices;
using Twin.Core.Plausibility;
using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>
/// The mean of one signal's readings, each weighted by how long it lasts. That of an angle is circular. Impossible readings are left out.
/// Where there are no others, one of them stands for the mean, so that the sensor can be named.
/// </summary>
internal struct SignalMean(Signal signal)
{
    private readonly bool isAngle = signal.IsAngle();
    private readonly ReadingRange possible = Plausible.RangeOf(signal);
    private long soundMs;
    private long impossibleMs;
    private double impossible = double.NaN;
    private double first;
    private double offsets;
    private double squares;
    private double east;
    private double north;
    private double last;
    private (double Sin, double Cos) direction = (0, 1);

    public readonly long CoveredMs => soundMs > 0 ? soundMs : impossibleMs;

    /// <summary>NaN with no reading.</summary>
    public readonly double Value =>
        soundMs == 0 ? impossible : first + (isAngle ? double.RadiansToDegrees(Math.Atan2(east, north)) : offsets / soundMs);

    /// <summary>Not for angles.</summary>
    public readonly double Variance => Math.Max(0, (squares / soundMs) - (offsets / soundMs * (offsets / soundMs)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, long durationMs)
    {
        if (!possible.Holds(value))
        {
            impossible = value;
            impossibleMs += durationMs;
            return;
        }

        // Summing offsets from the first reading keeps the mean of a constant signal exact.
        first = soundMs == 0 ? value : first;
        var offset = value - first;
        soundMs += durationMs;
        offsets += durationMs * offset;
        squares += durationMs * offset * offset;
        if (isAngle)
        {
            direction = offset == last ? direction : Math.SinCos(double.DegreesToRadians(offset));
            last = offset;
            east += durationMs * direction.Sin;
            north += durationMs * direction.Cos;
        }
    }
}
