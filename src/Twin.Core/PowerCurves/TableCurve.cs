namespace Twin.Core.PowerCurves;

/// <summary>
/// A power curve that runs straight between the points of a table. It is 0 outside the table, at or below cut-in and
/// above cut-out. Makers' tables often stop once the curve is flat, so the last value holds up to a given cut-out.
/// </summary>
internal sealed class TableCurve : IPowerCurve
{
    private const int BucketsPerPoint = 2;

    private readonly double[] speedsMs;
    private readonly double[] powersKw;
    private readonly double cutInMs;
    private readonly double cutOutMs;

    // Equal slices of the table's range, each with a point at or below it, so that a look-up needs no search.
    private readonly int[] pointOfBucket;
    private readonly double bucketsPerMs;

    /// <param name="points">In any order. Two points at one wind speed make a step.</param>
    public TableCurve(IReadOnlyList<(double WindSpeedMs, double PowerKw)> points, double? cutInMs = null, double? cutOutMs = null)
    {
        Check(points);
        var sorted = points.OrderBy(point => point.WindSpeedMs).ToArray();
        speedsMs = [.. sorted.Select(point => point.WindSpeedMs)];
        powersKw = [.. sorted.Select(point => point.PowerKw)];
        PeakKw = powersKw.Max();
        this.cutInMs = cutInMs ?? double.NegativeInfinity;
        this.cutOutMs = cutOutMs ?? speedsMs[^1];
        InputGuard.Require(this.cutInMs < this.cutOutMs, $"The cut-in ({cutInMs} m/s) must lie below the cut-out ({this.cutOutMs} m/s).");

        pointOfBucket = new int[(speedsMs.Length * BucketsPerPoint) + 1];
        bucketsPerMs = (pointOfBucket.Length - 1) / (speedsMs[^1] - speedsMs[0]);
        for (int bucket = 0, point = 0; bucket < pointOfBucket.Length; bucket++)
        {
            while (point + 1 < speedsMs.Length && Bucket(speedsMs[point + 1]) < bucket)
            {
                point++;
            }

            pointOfBucket[bucket] = point;
        }
    }

    /// <summary>The highest power in the table, which may lie above the nameplate rating.</summary>
    public double PeakKw { get; }

    public double PowerKw(double windSpeedMs)
    {
        if (double.IsNaN(windSpeedMs))
        {
            return double.NaN;
        }

        if (windSpeedMs <= cutInMs || windSpeedMs > cutOutMs || windSpeedMs < speedsMs[0])
        {
            return 0;
        }

        if (windSpeedMs > speedsMs[^1])
        {
            return Math.Max(0, powersKw[^1]);
        }

        var low = pointOfBucket[Bucket(windSpeedMs)];
        while (speedsMs[low + 1] < windSpeedMs)
        {
            low++;
        }

        var widthMs = speedsMs[low + 1] - speedsMs[low];
        var along = widthMs > 0 ? (windSpeedMs - speedsMs[low]) / widthMs : 0;
        return Math.Max(0, double.Lerp(powersKw[low], powersKw[low + 1], along));
    }

    private int Bucket(double windSpeedMs) => (int)((windSpeedMs - speedsMs[0]) * bucketsPerMs);

    private static void Check(IReadOnlyList<(double WindSpeedMs, double PowerKw)> points)
    {
        foreach (var (windSpeedMs, powerKw) in points)
        {
            InputGuard.Require(
                double.IsFinite(windSpeedMs) && windSpeedMs >= 0 && double.IsFinite(powerKw),
                "Each point of a power curve needs a wind speed of 0 or more and a power."
            );
        }

        InputGuard.Require(
            points.Any(point => point.WindSpeedMs != points[0].WindSpeedMs),
            "A power curve needs points at two or more wind speeds."
        );
        InputGuard.Require(points.Any(point => point.PowerKw > 0), "The power curve has no power above 0.");
    }
}
