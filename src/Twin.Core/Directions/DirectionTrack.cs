using Twin.Core.Telemetry;

namespace Twin.Core.Directions;

/// <summary>A lasting step in a turbine's direction against its farm.</summary>
/// <param name="Day">Its first day.</param>
/// <param name="FoundDay">The day with whose end it became plain.</param>
/// <param name="SizeDeg">In whole degrees. Clockwise is positive.</param>
/// <param name="InPair">Whether the turbine has only one neighbour, which may be the one that jumped.</param>
/// <param name="WindFollowed">Whether the wind's direction jumped together with the nacelle's position.</param>
internal sealed record DirectionJump(int Day, int FoundDay, double SizeDeg, bool InPair, bool WindFollowed)
{
    /// <summary>
    /// The fall in the logarithm of output at partial load, had the rotor really turned so far out of the wind: that of cos².
    /// </summary>
    public double DropIfMisaligned =>
        -2 * Math.Log(Math.Cos(double.DegreesToRadians(Math.Min(Math.Abs(SizeDeg), DirectionLimits.LargestMisalignmentDeg))));

    /// <summary>That loss, for a sentence.</summary>
    public string LossInWords =>
        Math.Abs(SizeDeg) >= DirectionLimits.LargestMisalignmentDeg
            ? "most of its output"
            : FormattableString.Invariant($"{100 * (1 - Math.Exp(-DropIfMisaligned)):0.0} % of its output");
}

/// <summary>
/// How one turbine's direction has run against its farm, and the offsets that follow. A moved vane puts the reported
/// directions as far off as a reset encoder does, so every jump is taken out, whatever its cause.
/// </summary>
internal sealed class DirectionTrack
{
    private readonly List<(int Day, float Deg)> daily = [];

    // Before the first jump, and after each.
    private readonly List<DirectionOffset> offsets = [default];

    public DirectionTrack() { }

    /// <param name="startDeg">How far clockwise of its farm the turbine read at first.</param>
    public DirectionTrack(IReadOnlyList<DirectionJump> jumps, List<(int Day, float Deg)> daily, double startDeg)
    {
        Jumps = jumps;
        this.daily = daily;
        foreach (var jump in jumps)
        {
            var sizeDeg = jump.InPair ? 0 : jump.SizeDeg;
            offsets.Add(Sum(offsets[^1], sizeDeg, jump.WindFollowed ? sizeDeg : 0));
        }

        var nearest = offsets.MinBy(offset => Math.Abs(Angle.Turn(0, startDeg + offset.NacelleDeg)));
        if (
            Math.Abs(startDeg) > DirectionLimits.WrongNorthDeg
            && Math.Abs(Angle.Turn(0, startDeg + nearest.NacelleDeg)) < Math.Abs(startDeg) / 2
        )
        {
            offsets = offsets.ConvertAll(offset => Sum(offset, -nearest.NacelleDeg, -nearest.WindDeg));
        }
    }

    /// <summary>In order.</summary>
    public IReadOnlyList<DirectionJump> Jumps { get; } = [];

    public DirectionOffset OffsetOn(int day)
    {
        var passed = 0;
        while (passed < Jumps.Count && Jumps[passed].Day <= day)
        {
            passed++;
        }

        return offsets[passed];
    }

    /// <summary>
    /// The day's direction as it was received, against the others', less what was usual before any jump. NaN where it is unknown.
    /// </summary>
    public double AgainstFarmDeg(int day)
    {
        var index = ~daily.BinarySearch((day, float.NegativeInfinity));
        return index < daily.Count && daily[index].Day == day ? daily[index].Deg : double.NaN;
    }

    private static DirectionOffset Sum(DirectionOffset offset, double nacelleDeg, double windDeg) =>
        new(Whole(offset.NacelleDeg + nacelleDeg), Whole(offset.WindDeg + windDeg));

    private static int Whole(double degrees) =>
        Angle.Turn(0, degrees) is var turned && Math.Abs(turned) >= DirectionLimits.NoOffsetDeg ? (int)turned : 0;
}
