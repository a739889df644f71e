using System.Runtime.CompilerServices;
using Twin.Core.Numerics;
using Twin.Core.Performance;
using Twin.Core.Telemetry;

namespace Twin.Core.Sums;

/// <summary>
/// A day's mean power in each hour of normal running, as a share of the rating, so that turbines can be set side by side with no
/// anemometer. Like the day's ratio, it leaves out air that is cold enough for ice.
/// </summary>
internal struct HourlyLoads
{
    private const double StepsPerRating = 40_000;

    // Two turbines that ran in different parts of an hour did not have the same wind.
    private const double LeastShareOfHour = 0.9;

    private ByHour steps;

    /// <summary>NaN unless the turbine ran normally throughout.</summary>
    public readonly double this[int hour] => steps[hour] == 0 ? double.NaN : steps[hour] / StepsPerRating;

    public static HourlyLoads Of(ReadOnlySpan<AssessedInterval> rows, double ratedKw)
    {
        Span<WeightedMean> means = stackalloc WeightedMean[Distributions.HoursPerDay];
        foreach (ref readonly var row in rows)
        {
            if (row.State == TurbineState.Normal && row.Interval[Signal.TemperatureC].IsAtLeastOrUnknown(IcingDetector.IcingBelowC))
            {
                // A coarse mean fills each hour that it covers.
                var first = (int)(row.Interval.TimeMs % EventTime.DayMs / EventTime.HourMs);
                for (var hour = first; hour < Math.Min(means.Length, first + row.Interval.Hours); hour++)
                {
                    means[hour].Add(row.PowerKw / ratedKw, Math.Min(1, row.Interval.Hours));
                }
            }
        }

        HourlyLoads loads = default;
        for (var hour = 0; hour < means.Length; hour++)
        {
            if (means[hour] is { Weight: >= LeastShareOfHour, Value: > OperatingRange.NeverRanBelow })
            {
                loads.steps[hour] = (ushort)Math.Min(ushort.MaxValue, StepsPerRating * means[hour].Value);
            }
        }

        return loads;
    }

    [InlineArray(Distributions.HoursPerDay)]
    private struct ByHour
    {
        private ushort first;
    }
}
