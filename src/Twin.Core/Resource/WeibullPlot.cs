using MathNet.Numerics.Distributions;
using Twin.Core.Numerics;

namespace Twin.Core.Resource;

/// <summary>A Weibull distribution of wind speed, and how well it matches the readings.</summary>
/// <param name="K">The shape.</param>
/// <param name="C">The scale, in m/s.</param>
/// <param name="R2">On the <see cref="WeibullPlot"/>.</param>
/// <param name="Rmse">Between the density at the middle of each 1 m/s bin and the bin's share.</param>
internal sealed record WeibullFit(double K, double C, double R2, double Rmse);

/// <summary>
/// ln(−ln(1 − F)) against ln v at v = 1, 2, 3 … m/s, where F is the share of readings below v. A Weibull distribution is a
/// straight line there. Every point weighs the same, so rare calms and storms pull the line more than they pull the likelihood.
/// </summary>
internal sealed class WeibullPlot
{
    private readonly IReadOnlyList<double> histogram;
    private readonly double[] x;
    private readonly double[] y;

    /// <param name="histogram">Shares of 1 m/s bins from 0, the last of which is not empty.</param>
    public WeibullPlot(IReadOnlyList<double> histogram)
    {
        this.histogram = histogram;
        var points = new List<(double X, double Y)>();
        var below = 0.0;
        for (var speedMs = 1; speedMs < histogram.Count; speedMs++)
        {
            below += histogram[speedMs - 1];
            var height = Math.Log(-Math.Log(1 - below));
            if (double.IsFinite(height))
            {
                points.Add((Math.Log(speedMs), height));
            }
        }

        x = [.. points.Select(point => point.X)];
        y = [.. points.Select(point => point.Y)];
    }

    public WeibullFit? LeastSquares() =>
        LinearFit.Of(y, x) is { Slopes: [> 0 and var k] } line ? Judge(k, Math.Exp(-line.Intercept / k)) : null;

    /// <summary>Null where the parameters are beyond what can be computed with.</summary>
    public WeibullFit? Judge(double k, double c)
    {
        if (!double.IsNormal(c) || LinearFit.R2Of([.. x.Select(logSpeed => k * (logSpeed - Math.Log(c)))], y) is not { } r2)
        {
            return null;
        }

        var rmse = Math.Sqrt(histogram.Select((share, bin) => Math.Pow(Weibull.PDF(k, c, bin + 0.5) - share, 2)).Average());
        return double.IsFinite(rmse) ? new(k, c, r2, rmse) : null;
    }
}
