using System.Buffers;
using Twin.Core.Numerics;
using Twin.Core.Settings;
using Twin.Core.Telemetry;

namespace Twin.Core.Performance;

/// <summary>What a reference period shows of a turbine before there is a curve. Each figure is NaN where it shows too little.</summary>
internal static class ReferenceEstimates
{
    /// <summary>A bin with fewer intervals says nothing.</summary>
    public const int LeastPerBin = 3;

    private const double HighShare = 0.95;
    private const double MostPerHigh = 4;
    private const double TopShare = 0.998;
    private const int Spikes = 2;
    private const double NearTop = 0.97;
    private const double RunningShare = 0.2;

    // No turbine starts later than this.
    private const double LatestCutInMs = 6.5;

    /// <summary>
    /// The median of the readings that come within 3 % of the top. The top is the 99.8th percentile, and at most the third
    /// highest reading. Readings of over four times the 95th percentile are not this turbine's power.
    /// </summary>
    public static double RatedKw(ReferenceSet reference)
    {
        var buffer = ArrayPool<double>.Shared.Rent(reference.Intervals.Length);
        var powersKw = buffer.AsSpan(0, reference.Intervals.Length);
        for (var i = 0; i < powersKw.Length; i++)
        {
            powersKw[i] = reference.Intervals[i][Signal.PowerKw];
        }

        powersKw = Within(powersKw, 0, double.PositiveInfinity);
        var mostKw = MostPerHigh * Quantile.Of(powersKw, HighShare);
        powersKw = Within(powersKw, 0, mostKw);
        var topKw = Quantile.Of(powersKw, Math.Clamp(1 - (Spikes / (powersKw.Length - 1.0)), 0, TopShare));
        var ratedKw = Quantile.Median(Within(powersKw, NearTop * topKw, mostKw));
        ArrayPool<double>.Shared.Return(buffer);
        return ratedKw;
    }

    /// <summary>
    /// The upper edge of the last wind bin in which the turbine runs for under a fifth of the time, or else the usual cut-in.
    /// </summary>
    public static double CutInMs(ReferenceSet reference, double ratedKw)
    {
        var running = new BinMeans();
        foreach (ref readonly var interval in reference.Intervals)
        {
            running.Add(interval[Signal.WindSpeedMs], interval[Signal.PowerKw] > OperatingRange.StandstillBelow * ratedKw ? 1 : 0);
        }

        var idle = running.Points(LeastPerBin).FindAll(bin => bin.WindSpeedMs < LatestCutInMs && bin.Value < RunningShare);
        return idle.Count == 0 ? TurbineSettings.UsualCutInMs : (WindGrid.Bin(idle[^1].WindSpeedMs) + 0.5) * WindGrid.StepMs;
    }

    public static double StoodShare(ReferenceSet reference, double ratedKw, double cutInMs)
    {
        WeightedMean stood = default;
        foreach (ref readonly var interval in reference.Intervals)
        {
            if (interval[Signal.WindSpeedMs] >= OperatingRange.SureWindPerCutIn * cutInMs)
            {
                stood.Add(interval[Signal.PowerKw] <= OperatingRange.StandstillBelow * ratedKw ? 1 : 0, 1);
            }
        }

        return stood.Value;
    }

    /// <summary>The median pitch at partial load.</summary>
    public static double FinePitchDeg(ReferenceSet reference, double ratedKw)
    {
        foreach (ref readonly var interval in reference.Intervals)
        {
            if (OperatingRange.IsPartialLoad(interval[Signal.PowerKw], ratedKw) && !double.IsNaN(interval[Signal.PitchDeg]))
            {
                reference.Mark(0, interval[Signal.PitchDeg]);
            }
        }

        return reference.Overall(LeastPerBin, 0.5);
    }

    /// <summary>The mean of each signal that at least half of the intervals have.</summary>
    public static TypicalAir Air(ReferenceSet reference)
    {
        WeightedMean temperature = default,
            pressure = default,
            humidity = default;
        foreach (ref readonly var interval in reference.Intervals)
        {
            temperature.Add(interval[Signal.TemperatureC], 1);
            pressure.Add(interval[Signal.PressureHpa], 1);
            humidity.Add(interval[Signal.HumidityPct], 1);
        }

        double IfUsual(WeightedMean mean) => 2 * mean.Weight >= reference.Intervals.Length ? mean.Value : double.NaN;
        return new TypicalAir(IfUsual(temperature), IfUsual(pressure), IfUsual(humidity));
    }

    // Moves the readings in the range to the front, and returns those.
    private static Span<double> Within(Span<double> powersKw, double aboveKw, double mostKw)
    {
        var count = 0;
        foreach (var powerKw in powersKw)
        {
            powersKw[count] = powerKw;
            count += powerKw > aboveKw & powerKw <= mostKw ? 1 : 0;
        }

        return powersKw[..count];
    }
}
