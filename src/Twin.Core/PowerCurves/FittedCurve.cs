namespace Twin.Core.PowerCurves;

/// <summary>
/// A polynomial fitted to a turbine's own bin means. A polynomial runs wild outside its data, so this one is held flat
/// above the winds that it saw and falls with the cube of the wind below them.
/// </summary>
/// <param name="Coefficients">In kW, from the constant term upwards.</param>
internal sealed record FittedCurve(double[] Coefficients, double FromMs, double ToMs, double CutInMs, double CutOutMs, double RatedKw)
    : IPowerCurve
{
    private const int Degree = 5;

    // Left in, a long plateau bends the polynomial away from the slope below it, where the energy is.
    private const double PlateauShare = 0.99;
    private const double PlateauKeptMs = 1;

    // A deviation divides by the curve, so the curve steps from this share of rated power straight to 0.
    private const double LeastShare = 0.005;

    /// <param name="bins">Mean wind and mean power per bin, in order of wind.</param>
    /// <returns>Null with fewer than three bins above cut-in.</returns>
    public static FittedCurve? Fit(
        IReadOnlyList<(double WindSpeedMs, double PowerKw)> bins,
        double cutInMs,
        double cutOutMs,
        double ratedKw
    )
    {
        var running = bins.Where(bin => bin.WindSpeedMs > cutInMs && bin.WindSpeedMs <= cutOutMs).ToList();
        if (running.Count < 3)
        {
            return null;
        }

        var peakKw = running.Max(bin => bin.PowerKw);
        var plateauMs = running.First(bin => bin.PowerKw >= Math.Min(peakKw, PlateauShare * peakKw)).WindSpeedMs;
        var used = running.Where((bin, index) => index < 3 || bin.WindSpeedMs <= plateauMs + PlateauKeptMs).ToList();
        var coefficients = MathNet.Numerics.Fit.Polynomial(
            [.. used.Select(bin => bin.WindSpeedMs)],
            [.. used.Select(bin => bin.PowerKw)],
            Math.Min(Degree, used.Count - 2)
        );
        return new FittedCurve(coefficients, used[0].WindSpeedMs, used[^1].WindSpeedMs, cutInMs, cutOutMs, ratedKw);
    }

    public double PowerKw(double windSpeedMs)
    {
        if (windSpeedMs <= CutInMs || windSpeedMs > CutOutMs)
        {
            return 0;
        }

        var powerKw = PolynomialCurve.Evaluate(Coefficients, Math.Clamp(windSpeedMs, FromMs, ToMs));
        if (windSpeedMs < FromMs)
        {
            powerKw *= CubeLawShare(windSpeedMs, CutInMs, FromMs);
        }

        return powerKw < LeastShare * RatedKw ? 0 : Math.Min(powerKw, RatedKw);
    }

    /// <summary>Rises with the cube of the wind from 0 at cut-in to 1 at the known wind.</summary>
    public static double CubeLawShare(double windSpeedMs, double cutInMs, double knownMs) =>
        windSpeedMs <= cutInMs ? 0 : (Math.Pow(windSpeedMs, 3) - Math.Pow(cutInMs, 3)) / (Math.Pow(knownMs, 3) - Math.Pow(cutInMs, 3));
}
