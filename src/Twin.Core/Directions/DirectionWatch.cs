using Twin.Core.Compare;
using Twin.Core.Telemetry;

namespace Twin.Core.Directions;

/// <summary>
/// Finds the jumps in one turbine's direction against its farm, with a <see cref="Detector"/> for each way round. Once one has
/// enough, and three days in a row agree, there is a jump, whose size is the median excess of its first two weeks. A drift of
/// less than about a degree a week is absorbed into the usual offset. The allowance follows from the turbine's measured noise, and
/// from how well its offsets in the day's winds are known.
/// </summary>
internal sealed class DirectionWatch(bool isPair)
{
    private readonly List<DirectionJump> jumps = [];
    private readonly List<(int Day, float Deg)> daily = [];

    // The days that may yet turn out to be the start of a jump, and those that size the last one, against the offset before it.
    private readonly List<Seen> pending = [];
    private readonly List<Seen> sizing = [];
    private Detector clockwise;
    private Detector anticlockwise;
    private int daysSeen;
    private double noiseVariance;
    private double noiseDays;
    private double startDeg;
    private double jumpedDeg;
    private double windLessHeadingDeg = double.NaN;
    private double windLessHeadingBeforeJumpDeg;

    /// <summary>How far clockwise of the farm the turbine usually reads.</summary>
    public double UsualDeg { get; private set; }

    /// <summary>What each wind adds to that.</summary>
    public SectorOffsets Sectors { get; } = new();

    public bool IsSettled => daysSeen >= Baseline.LeastDays;

    // The first few days may agree by chance, and must not make a sector seem better known than it is.
    private double LearningVariance =>
        Math.Max(noiseVariance, Math.Pow(DirectionLimits.LeastAllowanceDeg / DirectionLimits.AllowanceInSds, 2));

    /// <param name="deviation">From the farm with the turbine itself, against which its offsets are learned.</param>
    /// <param name="excessDeg">From the others. NaN where they are too few.</param>
    public void Step(int day, double todaysWindLessHeadingDeg, in DayDeviation deviation, double excessDeg)
    {
        if (!IsSettled)
        {
            daysSeen++;
            UsualDeg += deviation.Deg / Math.Max(1, daysSeen - DirectionLimits.AligningDays + 1);
            startDeg = Angle.Turn(0, UsualDeg);
            windLessHeadingDeg = todaysWindLessHeadingDeg;
            return;
        }

        if (double.IsNaN(excessDeg))
        {
            return;
        }

        daily.Add((day, (float)Angle.Turn(0, jumpedDeg + excessDeg)));
        var seen = new Seen(day, excessDeg, todaysWindLessHeadingDeg, deviation);
        var sdDeg = Math.Sqrt(noiseVariance + Sectors.VarianceOn(deviation));
        var allowanceDeg = Math.Max(DirectionLimits.LeastAllowanceDeg, DirectionLimits.AllowanceInSds * sdDeg);
        var weight = Math.Min(1, deviation.Hours / DirectionLimits.FullDayHours);

        // Half a turn has no way round, so it keeps the one that it began with.
        var wayDeg = pending.Count > 0 && Math.Abs(excessDeg) > 90 ? Math.CopySign(excessDeg, pending[^1].ExcessDeg) : excessDeg;
        var turnedClockwise = clockwise.Add(new Evidence(day, wayDeg, allowanceDeg, weight), DirectionLimits.Jump);
        var turnedAnticlockwise = anticlockwise.Add(new Evidence(day, -wayDeg, allowanceDeg, weight), DirectionLimits.Jump);
        pending.Add(seen with { ExcessDeg = wayDeg });
        if ((turnedClockwise || turnedAnticlockwise) && LastDaysAgree(allowanceDeg))
        {
            Jump(day);
        }
        else if (clockwise.IsQuiet && anticlockwise.IsQuiet)
        {
            Learn(seen);
        }
    }

    public DirectionTrack Finish() => new(jumps, daily, startDeg);

    private bool LastDaysAgree(double withinDeg) =>
        pending
            .TakeLast(DirectionLimits.AligningDays)
            .All(seen =>
                Math.Abs(Angle.Turn(seen.ExcessDeg, pending[^1].ExcessDeg)) <= 2 * withinDeg && Math.Abs(seen.ExcessDeg) > withinDeg
            );

    private void Jump(int today)
    {
        // The last days are surely part of it. It begins with the first of the run that lies nearer to them than to the past.
        var latestDeg = Angle.Median(pending.TakeLast(DirectionLimits.AligningDays).Select(seen => seen.ExcessDeg).ToArray());
        var onset = pending.FindIndex(seen => Math.Abs(Angle.Turn(latestDeg, seen.ExcessDeg)) <= Math.Abs(seen.ExcessDeg));
        sizing.Clear();
        sizing.AddRange(pending[Math.Max(0, onset)..]);
        jumps.Add(new DirectionJump(sizing[0].Day, today, 0, isPair, WindFollowed: true));
        windLessHeadingBeforeJumpDeg = windLessHeadingDeg;
        Resize();
        Sectors.NoteJump(sizing.ConvertAll(seen => seen.Deviation), jumps[^1].SizeDeg);
        pending.Clear();
        clockwise = default;
        anticlockwise = default;
    }

    private void Learn(in Seen today)
    {
        var isSizing = sizing.Count is > 0 and < DirectionLimits.SizingDays;
        if (isSizing)
        {
            sizing.AddRange(pending.Select(seen => seen with { ExcessDeg = seen.ExcessDeg + jumps[^1].SizeDeg }));
            Resize();
        }
        else
        {
            var heldDeg = Math.Clamp(today.Deviation.Deg, -DirectionLimits.Jump.MostStep, DirectionLimits.Jump.MostStep);
            UsualDeg += KnownShareOf(today) * heldDeg / Math.Min(DirectionLimits.MemoryDays, daysSeen);
        }

        // A wild day counts too, or a site whose turbines disagree in some winds would never get a wider allowance.
        foreach (var seen in pending)
        {
            daysSeen++;
            var heldDeg = Math.Min(Math.Abs(seen.ExcessDeg), DirectionLimits.Jump.RaiseSum);
            var share = KnownShareOf(seen);
            noiseDays = Math.Min(2 * DirectionLimits.MemoryDays, noiseDays + share);
            noiseVariance += share * ((heldDeg * heldDeg) - noiseVariance) / Math.Max(1, noiseDays);

            // While a jump is sized, what is left in a known wind belongs to its size.
            if (!isSizing || share < 0.5)
            {
                Sectors.Learn(seen.Deviation, LearningVariance);
            }
        }

        windLessHeadingDeg = today.WindLessHeadingDeg;
        pending.Clear();
    }

    // A day in a new wind tells of that wind, and little of the usual offset or of the noise.
    private double KnownShareOf(in Seen day) => LearningVariance / (LearningVariance + Sectors.VarianceOn(day.Deviation));

    private void Resize()
    {
        var sizeDeg = Math.Round(Angle.Median(sizing.Select(seen => seen.ExcessDeg).ToArray()));
        var growthDeg = Angle.Turn(jumps[^1].SizeDeg, sizeDeg);
        jumpedDeg += growthDeg;
        UsualDeg += isPair ? growthDeg / 2 : growthDeg;

        // A wind direction from a sensor of its own stays behind when the nacelle's position jumps.
        AngleMean windLessHeading = default;
        sizing.ForEach(seen => windLessHeading.Add(seen.WindLessHeadingDeg));
        var laggedDeg = Angle.Turn(windLessHeading.Degrees, windLessHeadingBeforeJumpDeg);
        var stayedBehind = Math.Abs(Angle.Turn(sizeDeg, laggedDeg)) < Math.Abs(laggedDeg);
        jumps[^1] = jumps[^1] with { SizeDeg = sizeDeg, WindFollowed = !stayedBehind };
    }

    private readonly record struct Seen(int Day, double ExcessDeg, double WindLessHeadingDeg, DayDeviation Deviation);
}
