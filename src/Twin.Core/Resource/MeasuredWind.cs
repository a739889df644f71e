namespace Twin.Core.Resource;

/// <summary>One moment of a wind series. NaN stands for a direction that is missing.</summary>
/// <param name="Time">On the clock by which the series is cut into years and months.</param>
internal readonly record struct WindReading(DateTime Time, double WindSpeedMs, double DirectionDeg);

/// <summary>The mean speeds of the same moments at two heights.</summary>
internal sealed record HeightPair(double LowHeightM, double LowMeanMs, double HighHeightM, double HighMeanMs)
{
    /// <summary>Over the moments that have a reading at both heights. Null where there are none.</summary>
    public static HeightPair? Of(double heightM, double otherHeightM, IEnumerable<(double SpeedMs, double OtherSpeedMs)> moments)
    {
        var both = moments
            .Where(moment => WindStatistics.IsReading(moment.SpeedMs) && WindStatistics.IsReading(moment.OtherSpeedMs))
            .ToList();
        if (both.Count == 0)
        {
            return null;
        }

        var (meanMs, otherMeanMs) = (both.Average(moment => moment.SpeedMs), both.Average(moment => moment.OtherSpeedMs));
        return heightM < otherHeightM ? new(heightM, meanMs, otherHeightM, otherMeanMs) : new(otherHeightM, otherMeanMs, heightM, meanMs);
    }
}

/// <summary>The wind of one site at one height.</summary>
/// <param name="Name">What to call the site, as a rule after its file.</param>
/// <param name="HeightM">Null where it is not known.</param>
/// <param name="Readings">At least one, in any order, each with a possible speed.</param>
/// <param name="Shear">Null where no second height was measured.</param>
internal sealed record MeasuredWind(string Name, double? HeightM, IReadOnlyList<WindReading> Readings, HeightPair? Shear = null);
