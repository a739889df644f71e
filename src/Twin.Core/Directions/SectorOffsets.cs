using System.Runtime.CompilerServices;
using Twin.Core.Compare;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Core.Directions;

/// <summary>How far a turbine's direction lay from what is usual for it on one day, against the farm with the turbine itself.</summary>
internal struct DayDeviation
{
    /// <summary>The median of the hours. NaN where they are too few, or disagree.</summary>
    public double Deg;

    public int Hours;

    /// <summary>The mean in each sector of the farm's wind, with its hours as the weight.</summary>
    public SectorMeans BySector;
}

[InlineArray(Angle.Sectors)]
internal struct SectorMeans
{
    private WeightedMean first;
}

/// <summary>
/// By how much hills and wakes turn the wind at one turbine, in each sector of the farm's wind, and how well that is known.
/// Each sector is a Kalman filter of one number. With P its variance, and R that of the hours that a day spent in it,
/// <code>
/// gain = P / (P + R),   offset += gain × deviation,   P −= gain × P
/// </code>
/// So a wind that is new is learned within a day or two. Its weakness is that a small jump in such a wind is taken for terrain,
/// until a known wind returns.
/// </summary>
internal sealed class SectorOffsets
{
    private readonly double[] offsetsDeg = new double[Angle.Sectors];
    private readonly double[] variances = [.. Enumerable.Repeat(DirectionLimits.UnknownVariance, Angle.Sectors)];

    // Counted in the days that were learned, so that a standstill makes no wind a thing of the past.
    private readonly int[] lastSeen = [.. Enumerable.Repeat(int.MinValue, Angle.Sectors)];
    private int daysLearned;

    public double this[int sector] => offsetsDeg[sector];

    /// <summary>Of the offsets that were taken out of the day's hours.</summary>
    public double VarianceOn(in DayDeviation day)
    {
        WeightedMean variance = default;
        for (var sector = 0; sector < Angle.Sectors; sector++)
        {
            variance.Add(variances[sector], day.BySector[sector].Weight);
        }

        return variance.Value;
    }

    /// <param name="noiseVariance">Of a full day in a wind that is known.</param>
    public void Learn(in DayDeviation day, double noiseVariance)
    {
        daysLearned++;
        for (var sector = 0; sector < Angle.Sectors; sector++)
        {
            var seen = day.BySector[sector];
            if (seen.Weight > 0)
            {
                var seenVariance = noiseVariance * Math.Max(1, DirectionLimits.FullDayHours / seen.Weight);
                var mostDeg = DirectionLimits.AllowanceInSds * Math.Sqrt(variances[sector] + seenVariance);
                var gain = variances[sector] / (variances[sector] + seenVariance);
                offsetsDeg[sector] += gain * Math.Clamp(seen.Value, -mostDeg, mostDeg);
                variances[sector] = Math.Max(variances[sector] * (1 - gain), noiseVariance / DirectionLimits.MemoryDays);
                lastSeen[sector] = daysLearned;
            }
        }
    }

    /// <summary>
    /// A small jump that came with a change of wind may be an error in what was learned, so each wind in which it did not show must
    /// be seen again. Without that, one wrong offset would make a jump of every change of wind.
    /// </summary>
    public void NoteJump(IReadOnlyList<DayDeviation> days, double sizeDeg)
    {
        var sectors = Enumerable.Range(0, Angle.Sectors);
        double[] hours = [.. sectors.Select(sector => days.Sum(day => day.BySector[sector].Weight))];
        var hoursInRecentWinds = sectors.Where(sector => lastSeen[sector] > daysLearned - Baseline.LeastDays).Sum(sector => hours[sector]);
        if (Math.Abs(sizeDeg) > DirectionLimits.MostTerrainDeg || hoursInRecentWinds > hours.Sum() / 2)
        {
            return;
        }

        foreach (var sector in sectors.Where(sector => hours[sector] < DirectionLimits.LeastHours))
        {
            variances[sector] = Math.Max(variances[sector], sizeDeg * sizeDeg);
        }
    }
}
