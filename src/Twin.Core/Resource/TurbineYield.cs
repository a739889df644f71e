using Twin.Core.PowerCurves;
using Twin.Core.Telemetry;

namespace Twin.Core.Resource;

/// <summary>What a turbine would make of a wind series: gross, before wakes, stops and electrical losses.</summary>
/// <param name="AeyMwh">The annual energy yield: mean power over 8,760 hours.</param>
/// <param name="CapacityFactor">Mean power over rated power.</param>
internal sealed record TurbineYield(double HubMeanMs, double AeyMwh, double CapacityFactor)
{
    /// <summary>Each reading counts the same. Missing and impossible ones are passed over.</summary>
    /// <param name="hubSpeedRatio">The wind at the hub over the wind of the series.</param>
    public static TurbineYield Of(IPowerCurve curve, double ratedKw, IEnumerable<double> windSpeedsMs, double hubSpeedRatio = 1)
    {
        InputGuard.Require(ratedKw > 0, "A capacity factor needs a rated power above 0.");
        double[] atHubMs = [.. windSpeedsMs.Where(WindStatistics.IsReading).Select(speed => speed * hubSpeedRatio)];
        InputGuard.Require(atHubMs.Length > 0, "There are no wind speeds to compute a yield from.");
        var meanKw = atHubMs.Average(curve.PowerKw);
        return new(atHubMs.Average(), meanKw * (EventTime.DaysPerYear * TimeSpan.HoursPerDay) / 1000, meanKw / ratedKw);
    }
}
