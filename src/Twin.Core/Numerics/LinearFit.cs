using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Twin.Core.Numerics;

/// <summary>Ordinary least squares of one variable on a few others, which refuses what the data cannot settle.</summary>
/// <param name="Slopes">One for each predictor, in their order.</param>
internal sealed record LinearFit(double Intercept, IReadOnlyList<double> Slopes, double R2)
{
    // Below these, what is left of a spread or of a predictor's independence is rounding error.
    private const double LeastRelativeSpread = 1e-12;
    private const double LeastCorrelationDeterminant = 1e-10;

    /// <summary>
    /// Null where the rows do not outnumber the coefficients, where a variable is constant, or where a predictor follows
    /// from the others.
    /// </summary>
    public static LinearFit? Of(double[] y, params double[][] predictors)
    {
        if (y.Length <= predictors.Length + 1 || !Varies(y) || !predictors.All(Varies))
        {
            return null;
        }

        // Solving in correlations makes the test for dependence blind to units, which here differ by many powers of ten.
        var among = Correlation.PearsonMatrix(predictors);
        if (among.Determinant().IsAtMostOrUnknown(LeastCorrelationDeterminant))
        {
            return null;
        }

        var withY = Vector<double>.Build.Dense(predictors.Length, i => Correlation.Pearson(predictors[i], y));
        var standardised = among.Solve(withY);
        var spreadOfY = y.StandardDeviation();
        double[] slopes = [.. predictors.Select((x, i) => standardised[i] * spreadOfY / x.StandardDeviation())];
        var intercept = y.Mean() - predictors.Select((x, i) => slopes[i] * x.Mean()).Sum();
        return double.IsFinite(intercept) ? new(intercept, slopes, Math.Clamp(standardised * withY, 0, 1)) : null;
    }

    public static bool Varies(double[] values) =>
        values.Length > 1 && values.StandardDeviation() > LeastRelativeSpread * values.MaximumAbsolute();

    /// <summary>R² of values that were predicted in some other way. It is negative where their mean does better.</summary>
    public static double? R2Of(double[] predicted, double[] actual) =>
        Varies(actual) ? GoodnessOfFit.CoefficientOfDetermination(predicted, actual) : null;
}
