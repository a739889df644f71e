using Twin.Core.Telemetry;

namespace Twin.Core.Yaw;

/// <summary>Where a turbine's yaw figures come from, from the most exact to the least.</summary>
internal enum YawSource
{
    None,
    Measured,
    IntervalMeans,
    WindDirection,
}

/// <summary>What the nacelle did in one interval.</summary>
/// <param name="Sizes">The moves whose size is known.</param>
internal readonly record struct YawStep(YawSource Source, double Moves, double TravelDeg, MoveCounts Sizes);

/// <summary>Follows the nacelle from one interval to the next, and is carried across days.</summary>
internal record struct YawTracker
{
    // A mean must get this far from where the nacelle last settled. Slow creep adds up and is counted once it does.
    private const double JitterDeg = 1;

    // An arithmetic mean of readings on both sides of north can be any angle at all. So a large jump away from north
    // waits for the next interval, and is dropped if that one is back.
    private const double NearNorthDeg = 30;
    private const double SpikeDeg = 20;
    private const int LongestSpike = 6;

    // Wind that hovers on a sector's edge has not changed sector.
    private const double SectorMarginDeg = 2;

    private long previousEndMs;
    private bool hasNacelle;
    private bool anchored;
    private double anchorDeg;
    private int doubtfulRun;
    private double doubtfulDeg;
    private double doubtfulTravelDeg;

    /// <summary>The direction of a move that began in the last interval, and may show in this one's mean as well.</summary>
    private int openMove;

    public YawStep Step(in Interval interval)
    {
        var nacelleDeg = interval[Signal.NacellePositionDeg];
        var positionDeg = hasNacelle || !double.IsNaN(nacelleDeg) ? nacelleDeg : interval[Signal.WindDirectionDeg];
        if (double.IsNaN(positionDeg))
        {
            var counted = interval[Signal.YawCount];
            return counted >= 0 ? new YawStep(YawSource.IntervalMeans, counted, 0, default) : default;
        }

        if (!interval.FollowsOn(previousEndMs) || hasNacelle == double.IsNaN(nacelleDeg))
        {
            this = new YawTracker { hasNacelle = !double.IsNaN(nacelleDeg) };
        }

        previousEndMs = interval.EndMs;
        if (interval.Marks.HasFlag(IntervalMarks.YawMeasured))
        {
            (anchored, anchorDeg, doubtfulRun, openMove) = (true, positionDeg, 0, 0);
            var moves = 0;
            foreach (var count in interval.YawMoves)
            {
                moves += count;
            }

            return new YawStep(YawSource.Measured, moves, interval.YawTravelDeg, interval.YawMoves);
        }

        if (!anchored)
        {
            (anchored, anchorDeg) = (true, positionDeg);
        }

        var step = hasNacelle ? FromMeans(positionDeg) : FromSectors(interval, positionDeg);
        return interval[Signal.YawCount] >= 0 ? step with { Moves = interval[Signal.YawCount] } : step;
    }

    private YawStep FromMeans(double positionDeg)
    {
        var pendingDeg = 0.0;
        if (IsDoubtful(positionDeg, ref pendingDeg))
        {
            return new YawStep(YawSource.IntervalMeans, 0, 0, default);
        }

        var turnDeg = Angle.Turn(anchorDeg, positionDeg);
        var turned = Math.Abs(turnDeg) >= JitterDeg;
        var begins = pendingDeg > 0 || (turned && Math.Sign(turnDeg) != openMove);
        openMove = begins && turned ? Math.Sign(turnDeg) : 0;
        anchorDeg = turned ? positionDeg : anchorDeg;
        return Of(YawSource.IntervalMeans, begins, pendingDeg + (turned ? Math.Abs(turnDeg) : 0));
    }

    private YawStep FromSectors(in Interval interval, double directionDeg)
    {
        var pendingDeg = 0.0;
        var centreDeg = (Angle.Sector(anchorDeg) + 0.5) * Angle.SectorWidthDeg;

        // A turbine does not follow the wandering vane of a calm.
        var stays =
            interval[Signal.WindSpeedMs] < Settings.TurbineSettings.UsualCutInMs / 2
            || Math.Abs(Angle.Turn(centreDeg, directionDeg)) < (Angle.SectorWidthDeg / 2) + SectorMarginDeg;
        var from = anchorDeg;
        if (stays && doubtfulRun == 0)
        {
            return new YawStep(YawSource.WindDirection, 0, 0, default);
        }

        if (IsDoubtful(directionDeg, ref pendingDeg))
        {
            return new YawStep(YawSource.WindDirection, 0, 0, default);
        }

        var travelDeg = SectorTurnDeg(from, anchorDeg) + SectorTurnDeg(anchorDeg, directionDeg);
        anchorDeg = directionDeg;
        return Of(YawSource.WindDirection, travelDeg > 0, travelDeg);
    }

    // While a jump from north may be a spike, nothing is counted. If it proves real, the anchor moves to where the
    // jump led and its travel is handed back.
    private bool IsDoubtful(double positionDeg, ref double provenDeg)
    {
        var nearNorth = Math.Abs(Angle.Turn(0, anchorDeg)) <= NearNorthDeg;
        var away = nearNorth && Math.Abs(Angle.Turn(anchorDeg, positionDeg)) > SpikeDeg;
        if (doubtfulRun == 0)
        {
            if (away)
            {
                (doubtfulRun, doubtfulDeg, doubtfulTravelDeg) = (1, positionDeg, Math.Abs(Angle.Turn(anchorDeg, positionDeg)));
            }

            return away;
        }

        var erratic = Math.Abs(Angle.Turn(doubtfulDeg, positionDeg)) > SpikeDeg;
        if (erratic && Math.Abs(Angle.Turn(0, positionDeg)) <= NearNorthDeg)
        {
            doubtfulRun = 0;
            return false;
        }

        if (erratic && doubtfulRun < LongestSpike)
        {
            (doubtfulRun, doubtfulTravelDeg, doubtfulDeg) = (
                doubtfulRun + 1,
                doubtfulTravelDeg + Math.Abs(Angle.Turn(doubtfulDeg, positionDeg)),
                positionDeg
            );
            return true;
        }

        (provenDeg, anchorDeg, doubtfulRun) = (doubtfulTravelDeg, doubtfulDeg, 0);
        return false;
    }

    private static double SectorTurnDeg(double fromDeg, double toDeg) =>
        Math.Abs(Angle.Turn(Angle.Sector(fromDeg) * Angle.SectorWidthDeg, Angle.Sector(toDeg) * Angle.SectorWidthDeg));

    private static YawStep Of(YawSource source, bool begins, double travelDeg)
    {
        MoveCounts sizes = default;
        sizes[MoveSizes.ClassOf(travelDeg)] = (byte)(begins ? 1 : 0);
        return new YawStep(source, begins ? 1 : 0, travelDeg, sizes);
    }
}
