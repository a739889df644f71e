using Twin.Core.Telemetry;

namespace Twin.Core.Directions;

/// <summary>
/// Finds the jumps in one turbine's direction against its farm. Two cumulative sums, one for each way round, add up
/// <code>
/// S = max(0, S + min(1, hours / 12) × clamp(±excess − allowance, −4°, 4°))
/// </code>
/// with an allowance of 4°, or twice the days' own scatter if that is more. At 10°, and once three days in a row agree, there is
/// a jump, whose size is the median excess of its first two weeks. A drift of less than about a degree a week is absorbed into the usual offset.
/// </summary>
internal sealed class DirectionWatch(bool isPair)
{
    private const double LeastAllowanceDeg = 4;
    private const double AllowanceInSds = 2;
    private const double LargestStepDeg = 4;
    private const double RaiseSumDeg = 10;
    private const double FullDayHours = 12;
    private const int SizingDays = 14;

    // The first days bring turbines with different norths into line, and each replaces what the one before said.
    private const int AligningDays = 3;
    private const int SettlingDays = 7;
    private const int MemoryDays = 30;
    private const double LargestLessonDeg = 4;

    private readonly List<DirectionJump> jumps = [];
    private readonly List<(int Day, float Deg)> daily = [];

    // The days that may yet turn out to be the start of a jump, and those that size the last one, against the offset before it.
    private readonly List<Seen> pending = [];
    private readonly List<Seen> sizing = [];
    private double clockwiseSum;
    private double anticlockwiseSum;
    private int daysSeen;
    private double meanSquareDeg;
    private double startDeg;
    private double jumpedDeg;
    private double windLessHeadingDeg = double.NaN;
    private double windLessHeadingBeforeJumpDeg;

    /// <summary>How far clockwise of the farm the turbine usually reads.</summary>
    public double UsualDeg { get; private set; }

    public bool IsSettled => daysSeen >= SettlingDays;

    /// <param name="deviationDeg">From the farm with the turbine itself, against which its usual offset is learned.</param>
    /// <param name="excessDeg">From the others. NaN where they are too few.</param>
    public void Step(int day, double todaysWindLessHeadingDeg, double deviationDeg, double excessDeg, int hours)
    {
        if (!IsSettled)
        {
            daysSeen++;
            UsualDeg += deviationDeg / Math.Max(1, daysSeen - AligningDays + 1);
            startDeg = Angle.Turn(0, UsualDeg);
            windLessHeadingDeg = todaysWindLessHeadingDeg;
            return;
        }

        if (double.IsNaN(excessDeg))
        {
            return;
        }

        daily.Add((day, (float)Angle.Turn(0, jumpedDeg + excessDeg)));
        var seen = new Seen(day, excessDeg, todaysWindLessHeadingDeg);
        var allowanceDeg = Math.Max(LeastAllowanceDeg, AllowanceInSds * Math.Sqrt(meanSquareDeg));
        var weight = Math.Min(1, hours / FullDayHours);

        // Half a turn has no way round, so it keeps the one that it began with.
        var wayDeg = pending.Count > 0 && Math.Abs(excessDeg) > 90 ? Math.CopySign(excessDeg, pending[^1].ExcessDeg) : excessDeg;
        clockwiseSum = Added(clockwiseSum, wayDeg - allowanceDeg, weight);
        anticlockwiseSum = Added(anticlockwiseSum, -wayDeg - allowanceDeg, weight);
        pending.Add(seen with { ExcessDeg = wayDeg });
        if (Math.Max(clockwiseSum, anticlockwiseSum) >= RaiseSumDeg && LastDaysAgree(allowanceDeg))
        {
            Jump(day);
        }
        else if (clockwiseSum + anticlockwiseSum == 0)
        {
            Learn(seen, deviationDeg);
        }
    }

    public DirectionTrack Finish() => new(jumps, daily, startDeg);

    private static double Added(double sum, double beyondDeg, double weight) =>
        Math.Clamp(sum + (weight * Math.Clamp(beyondDeg, -LargestStepDeg, LargestStepDeg)), 0, RaiseSumDeg);

    private bool LastDaysAgree(double withinDeg) =>
        pending
            .TakeLast(AligningDays)
            .All(seen =>
                Math.Abs(Angle.Turn(seen.ExcessDeg, pending[^1].ExcessDeg)) <= 2 * withinDeg && Math.Abs(seen.ExcessDeg) > withinDeg
            );

    private void Jump(int today)
    {
        // The last days are surely part of it. It begins with the first of the run that lies nearer to them than to the past.
        var latestDeg = Angle.Median(pending.TakeLast(AligningDays).Select(seen => seen.ExcessDeg).ToArray());
        var onset = pending.FindIndex(seen => Math.Abs(Angle.Turn(latestDeg, seen.ExcessDeg)) <= Math.Abs(seen.ExcessDeg));
        sizing.Clear();
        sizing.AddRange(pending[Math.Max(0, onset)..]);
        jumps.Add(new DirectionJump(sizing[0].Day, today, 0, isPair, WindFollowed: true));
        windLessHeadingBeforeJumpDeg = windLessHeadingDeg;
        Resize();
        pending.Clear();
        clockwiseSum = 0;
        anticlockwiseSum = 0;
    }

    private void Learn(Seen today, double deviationDeg)
    {
        if (sizing.Count is > 0 and < SizingDays)
        {
            sizing.AddRange(pending.Select(seen => seen with { ExcessDeg = seen.ExcessDeg + jumps[^1].SizeDeg }));
            Resize();
        }
        else
        {
            UsualDeg += Math.Clamp(deviationDeg, -LargestLessonDeg, LargestLessonDeg) / Math.Min(MemoryDays, daysSeen);
        }

        // A wild day counts too, or a site whose turbines disagree in some winds would never get a wider allowance.
        foreach (var seen in pending)
        {
            daysSeen++;
            var heldDeg = Math.Min(Math.Abs(seen.ExcessDeg), RaiseSumDeg);
            meanSquareDeg += ((heldDeg * heldDeg) - meanSquareDeg) / Math.Min(2 * MemoryDays, daysSeen - SettlingDays);
        }

        windLessHeadingDeg = today.WindLessHeadingDeg;
        pending.Clear();
    }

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

    private readonly record struct Seen(int Day, double ExcessDeg, double WindLessHeadingDeg);
}
