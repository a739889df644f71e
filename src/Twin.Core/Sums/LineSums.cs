using Twin.Core.Telemetry;

namespace Twin.Core.Sums;

/// <summary>The sums of a least-squares line of y over time in years. Those of two periods add up to those of both.</summary>
internal struct LineSums
{
    // Time counts from the middle of the era in use, which keeps the squares small enough for a one-day window.
    private const double OriginYear = 55;

    // Rounding alone can spread the times this far, which is about two minutes.
    private const double LeastVariance = 1e-11;

    public double Count;
    private double x;
    private double y;
    private double xx;
    private double xy;

    public readonly double Mean => y / Count;

    /// <summary>NaN unless there are points at two different times.</summary>
    public readonly double SlopePerYear =>
        (xx / Count) - (x / Count * (x / Count)) is > LeastVariance and var variance
            ? ((xy / Count) - (x / Count * Mean)) / variance
            : double.NaN;

    public void Add(long timeMs, double value)
    {
        var years = Years(timeMs);
        Count++;
        x += years;
        y += value;
        xx += years * years;
        xy += years * value;
    }

    public readonly double ValueAt(long timeMs) => Mean + (SlopePerYear * (Years(timeMs) - (x / Count)));

    private static double Years(long timeMs) => (timeMs / (EventTime.DayMs * EventTime.DaysPerYear)) - OriginYear;
}
