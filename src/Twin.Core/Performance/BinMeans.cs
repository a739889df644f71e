using System.Runtime.CompilerServices;

namespace Twin.Core.Performance;

/// <summary>The mean wind and the mean of a value in each wind bin.</summary>
internal sealed class BinMeans
{
    private readonly (int Count, double WindMs, double Value)[] sums = new (int, double, double)[WindGrid.Points];

    public int Count { get; private set; }

    /// <summary>Ignores a value that is not known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double windSpeedMs, double value)
    {
        if (double.IsNaN(value))
        {
            return;
        }

        ref var bin = ref sums[WindGrid.Bin(windSpeedMs)];
        bin.Count++;
        bin.WindMs += windSpeedMs;
        bin.Value += value;
        Count++;
    }

    /// <summary>The bins that hold enough, in order of wind.</summary>
    public List<(double WindSpeedMs, double Value)> Points(int leastCount) =>
        [.. sums.Where(bin => bin.Count >= leastCount).Select(bin => (bin.WindMs / bin.Count, bin.Value / bin.Count))];

    /// <summary>Straight lines through those bins, at each point of the <see cref="WindGrid"/>. Null where there is none.</summary>
    public double[]? Curve(int leastCount) =>
        Points(leastCount) is { Count: > 0 } points ? WindGrid.Sample(windMs => WindGrid.Between(points, windMs)) : null;
}
