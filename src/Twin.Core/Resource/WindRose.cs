using Twin.Core.Telemetry;

namespace Twin.Core.Resource;

/// <summary>The wind that came from [FromDeg, ToDeg). Shares are of all the wind that has a direction.</summary>
/// <param name="EnergyShare">By the cube of the speed; null where there is only calm.</param>
/// <param name="BandShares">The share of the time in each of <see cref="WindRose.BandsFromMs"/>.</param>
internal sealed record RoseSector(
    double FromDeg,
    double ToDeg,
    double Share,
    double? MeanMs,
    double? EnergyShare,
    IReadOnlyList<double> BandShares
);

/// <summary>How often and how hard the wind blows from each of the 16 sectors.</summary>
/// <param name="BandsFromMs">The lower edges of the speed bands. The last band has no upper edge.</param>
internal sealed record WindRose(IReadOnlyList<double> BandsFromMs, IReadOnlyList<RoseSector> Sectors)
{
    private const double BandWidthMs = 4;
    private const int Bands = 5;

    /// <summary>Null where no reading has both a speed and a direction.</summary>
    public static WindRose? Of(IEnumerable<(double WindSpeedMs, double DirectionDeg)> readings)
    {
        var bySector = readings
            .Where(reading => WindStatistics.IsReading(reading.WindSpeedMs) && double.IsFinite(reading.DirectionDeg))
            .ToLookup(reading => Angle.Sector(reading.DirectionDeg), reading => reading.WindSpeedMs);
        double count = bySector.Sum(speeds => speeds.Count());
        var cubes = bySector.Sum(SumOfCubes);

        RoseSector Summarise(int sector)
        {
            var speeds = bySector[sector];
            return new(
                sector * Angle.SectorWidthDeg,
                (sector + 1) * Angle.SectorWidthDeg,
                speeds.Count() / count,
                speeds.Any() ? speeds.Average() : null,
                cubes > 0 ? SumOfCubes(speeds) / cubes : null,
                [
                    .. Enumerable
                        .Range(0, Bands)
                        .Select(band => speeds.Count(speed => Math.Min((int)(speed / BandWidthMs), Bands - 1) == band) / count),
                ]
            );
        }

        return count > 0
            ? new(
                [.. Enumerable.Range(0, Bands).Select(band => band * BandWidthMs)],
                [.. Enumerable.Range(0, Angle.Sectors).Select(Summarise)]
            )
            : null;
    }

    private static double SumOfCubes(IEnumerable<double> speedsMs) => speedsMs.Sum(speed => speed * speed * speed);
}
