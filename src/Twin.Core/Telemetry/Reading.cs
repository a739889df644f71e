using System.Runtime.CompilerServices;

namespace Twin.Core.Telemetry;

/// <summary>What the twin derives from an interval's signals. Each figure is NaN where they are missing.</summary>
internal static class Reading
{
    /// <summary>The wind's direction, or else the nacelle's, which follows it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double DirectionDeg(in Interval interval) =>
        double.IsNaN(interval[Signal.WindDirectionDeg]) ? interval[Signal.NacellePositionDeg] : interval[Signal.WindDirectionDeg];

    /// <summary>The wind's angle to the nacelle: the vane, or else the wind's direction less the nacelle's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double VaneDeg(in Interval interval) =>
        double.IsNaN(interval[Signal.VaneDeg])
            ? Angle.Turn(interval[Signal.NacellePositionDeg], interval[Signal.WindDirectionDeg])
            : interval[Signal.VaneDeg];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double TurbulenceIntensity(in Interval interval) =>
        interval[Signal.WindSpeedStdMs] / interval[Signal.WindSpeedMs] is > 0 and < 1 and var intensity ? intensity : double.NaN;
}
