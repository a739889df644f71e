namespace Twin.Core.Numerics;

/// <summary>
/// Σ weight × value / Σ weight, over the values that are known. It holds only sums, so two of them add up field by field.
/// </summary>
internal struct WeightedMean
{
    public double Weight { get; private set; }

    public double Sum { get; private set; }

    /// <summary>NaN with no known value.</summary>
    public readonly double Value => Sum / Weight;

    /// <summary>A negative weight takes a value out again.</summary>
    public void Add(double value, double weight)
    {
        if (!double.IsNaN(value))
        {
            Weight += weight;
            Sum += weight * value;
        }
    }
}
