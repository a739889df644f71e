using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace Twin.Core.Numerics;

/// <summary>Least squares that pulls each coefficient towards 0, so that one with little data behind it stays small.</summary>
/// <param name="penalties">For each coefficient, a positive weight on its square.</param>
internal sealed class RidgeRegression(double[] penalties)
{
    private readonly double[] penalties = penalties;
    private readonly int size = penalties.Length;
    private readonly double[] products = new double[penalties.Length * penalties.Length];
    private readonly double[] targets = new double[penalties.Length];

    /// <summary>One with the rows of them all. They must have the same penalties.</summary>
    public static RidgeRegression Joined(RidgeRegression[] parts)
    {
        var joined = new RidgeRegression(parts[0].penalties);
        foreach (var part in parts)
        {
            LinearAlgebraControl.Provider.AddArrays(joined.products, part.products, joined.products);
            LinearAlgebraControl.Provider.AddArrays(joined.targets, part.targets, joined.targets);
        }

        return joined;
    }

    /// <summary>Adds a row that is 0 outside the given columns, which must be in rising order.</summary>
    public void Add(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, double target)
    {
        for (var i = 0; i < columns.Length; i++)
        {
            targets[columns[i]] += values[i] * target;
            var row = products.AsSpan(columns[i] * size, size);
            for (var j = i; j < columns.Length; j++)
            {
                row[columns[j]] += values[i] * values[j];
            }
        }
    }

    public void Add(ReadOnlySpan<double> values, double target)
    {
        // Zeros add nothing, and a day's wind leaves most sectors empty.
        Span<int> columns = stackalloc int[size];
        Span<double> kept = stackalloc double[size];
        var count = 0;
        for (var i = 0; i < size; i++)
        {
            (columns[count], kept[count]) = (i, values[i]);
            count += values[i] != 0 ? 1 : 0;
        }

        Add(columns[..count], kept[..count], target);
    }

    /// <param name="leftOut">Columns whose coefficients stay 0.</param>
    public double[] Solve(params Range[] leftOut)
    {
        int[] all = [.. Enumerable.Range(0, size)];
        int[] used = [.. all.Except(leftOut.SelectMany(range => all[range])).Where(column => Product(column, column) > 0)];
        var coefficients = new double[size];
        if (used.Length > 0)
        {
            var matrix = Matrix<double>.Build.Dense(used.Length, used.Length, (i, j) =>
                Product(used[i], used[j]) + (i == j ? penalties[used[i]] : 0)
            );
            var solved = matrix.LU().Solve(Vector<double>.Build.Dense(used.Length, i => targets[used[i]]));
            for (var i = 0; i < used.Length; i++)
            {
                coefficients[used[i]] = solved[i];
            }
        }

        return coefficients;
    }

    /// <summary>By how much those coefficients lower the sum of the squared errors of its rows.</summary>
    public double GainOf(double[] coefficients)
    {
        double gain = 0;
        for (var i = 0; i < size; i++)
        {
            gain += 2 * coefficients[i] * targets[i];
            for (var j = 0; j < size; j++)
            {
                gain -= coefficients[i] * coefficients[j] * Product(i, j);
            }
        }

        return gain;
    }

    private double Product(int i, int j) => products[(Math.Min(i, j) * size) + Math.Max(i, j)];
}
