using Twin.Core.Numerics;

namespace Twin.Core.Scaling;

/// <summary>y = K·x^N, or as a surface y = K·x^N·density^M, fitted by least squares on the logarithms.</summary>
/// <param name="R2">In the logarithms. Null only for a class with a factor whose values are all the same.</param>
internal sealed record PowerLaw(double K, double N, double? M, double? R2, int Rows)
{
    /// <summary>One more than the coefficients: with fewer, any rows fit perfectly.</summary>
    public static int FewestRows(bool surface) => surface ? 4 : 3;

    /// <summary>Null where the rows, which must all be usable, do not settle the law.</summary>
    public static PowerLaw? Fit(IReadOnlyList<ScalingRow> rows, int column, bool surface)
    {
        var logY = Logarithms(rows, row => row.Values[column]);
        var logX = Logarithms(rows, row => row.X);
        var fit = surface ? LinearFit.Of(logY, logX, Logarithms(rows, row => row.Density)) : LinearFit.Of(logY, logX);
        return fit is not null && double.IsNormal(Math.Exp(fit.Intercept))
            ? new(Math.Exp(fit.Intercept), fit.Slopes[0], surface ? fit.Slopes[1] : null, fit.R2, rows.Count)
            : null;
    }

    /// <summary>The same exponents, with K times the geometric mean of actual / fit over these rows.</summary>
    public PowerLaw CorrectedFor(IReadOnlyList<ScalingRow> rows, int column)
    {
        var actual = Logarithms(rows, row => row.Values[column]);
        double[] fitted = [.. rows.Select(row => LogAt(row.X, row.Density))];
        var shift = actual.Average() - fitted.Average();
        return this with
        {
            K = K * Math.Exp(shift),
            R2 = LinearFit.R2Of([.. fitted.Select(value => value + shift)], actual),
            Rows = rows.Count,
        };
    }

    /// <summary>Null where x, or the density that a surface needs, is not above 0, or where the result is beyond all numbers.</summary>
    public double? At(double x, double density = double.NaN) => Math.Exp(LogAt(x, density)) is var y && double.IsNormal(y) ? y : null;

    private double LogAt(double x, double density) => Math.Log(K) + (N * Math.Log(x)) + (M is { } m ? m * Math.Log(density) : 0);

    private static double[] Logarithms(IReadOnlyList<ScalingRow> rows, Func<ScalingRow, double> value) =>
        [.. rows.Select(row => Math.Log(value(row)))];
}
