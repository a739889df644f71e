using Twin.Core.Telemetry;

namespace Twin.Simulator.Physics;

/// <summary>
/// A slow series, stepped every 10 minutes, whose yearly means have variance 1. It is red noise smoothed once more,
/// because real years differ much more than the fortnights within a season do.
/// </summary>
internal sealed class Wander
{
    private const double CorrelationDays = 90;
    private const double CorrelationSlots = CorrelationDays * EventTime.SlotsPerDay;
    private const double Spans = EventTime.DaysPerYear / CorrelationDays;

    // Over partial load as a whole, the knee of the power curve absorbs a tenth of a change in yield.
    private const double OutputPerYield = 0.9;

    // The smoothed series has the covariance ½(1 + t/τ)·exp(−t/τ); this is its double integral over a year.
    private static readonly double Scale = Spans / Math.Sqrt((2 * Spans) - 3 + ((Spans + 3) * Math.Exp(-Spans)));

    private readonly RedNoise rough;
    private double smooth;

    public Wander(RandomStream random)
    {
        rough = new RedNoise(random, CorrelationSlots);

        // Drawn from the steady state, so that the first year wanders as much as any other.
        smooth = (rough.Value + random.Normal()) / 2;
    }

    /// <summary>The deviation of yield that gives this share of the variance of output at partial load.</summary>
    public static double YieldDeviation(double outputPct, double varianceShare) =>
        outputPct / 100 * Math.Sqrt(varianceShare) / OutputPerYield;

    public double Next()
    {
        smooth += (rough.Next() - smooth) / CorrelationSlots;
        return Scale * smooth;
    }
}
