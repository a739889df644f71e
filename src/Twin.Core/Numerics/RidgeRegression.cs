using MathNet.Numerics.LinearAlgebra;

namespace Twin.Core.Numerics;

/// <summary>Least squares that pulls each coefficient towards 0, so that one with little data behind it stays small.</summary>
/// <param name="penalties">For each coefficient, a positive weight on its square.</param>
internal sealed class RidgeRegression(double[] penalties)
{
    private readonly int size = penalties.Length;
    private readonly double[] products = new double[penalties.Length * penalties.Length];
    private readonly double[] targets = new double[penalties.Length];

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

    public double[] Solve()
    {
        var matrix = Matrix<double>.Build.Dense(size, size, (i, j) =>
            products[(Math.Min(i, j) * size) + Math.Max(i, j)] + (i == j ? penalties[i] : 0)
        );
        return matrix.LU().Solve(Vector<double>.Build.Dense(targets)).ToArray();
    }
}
