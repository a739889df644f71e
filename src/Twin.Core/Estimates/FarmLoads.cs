using Twin.Core.Numerics;
using Twin.Core.Sums;

namespace Twin.Core.Estimates;

/// <summary>For each hour of one day, the loads of the turbines that have an expectation in it.</summary>
internal sealed class FarmLoads
{
    private readonly WeightedMean[] means = new WeightedMean[Distributions.HoursPerDay];
    private readonly List<Distributions.ByHour> turbines = [];
    private double[]? medians;

    public void Add(in Distributions day, double ratedKw)
    {
        Distributions.ByHour loads = default;
        for (var hour = 0; hour < Distributions.HoursPerDay; hour++)
        {
            var load = day.ExpectedKwIn(hour) / ratedKw;
            means[hour].Add(load, 1);
            loads[hour] = (float)load;
        }

        turbines.Add(loads);
    }

    public WeightedMean Mean(int hour) => means[hour];

    /// <summary>To be asked once all turbines are added. NaN where none has a load.</summary>
    public double Median(int hour)
    {
        medians ??= [.. Enumerable.Range(0, Distributions.HoursPerDay).Select(MedianOf)];
        return medians[hour];
    }

    private double MedianOf(int hour) => Quantile.Median([.. turbines.Select(loads => (double)loads[hour]).Where(double.IsFinite)]);
}
