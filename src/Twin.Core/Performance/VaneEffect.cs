using System.Runtime.CompilerServices;
using Twin.Core.Telemetry;

namespace Twin.Core.Performance;

/// <summary>
/// What the wind's angle to the nacelle does to power. With z the vane's distance from its usual reading, and
/// s = v × dP/dv the power that a relative change in wind is worth:
/// <code>
/// correction = s × (a × z + b × (z² − usual z²))
/// </code>
/// The twin allows only for the scatter that a sound controller leaves. The correction fades out between 20 and 30°, so a
/// larger angle stays a loss. A nacelle anemometer responds to the angle too, so a and b describe the rotor only roughly.
/// </summary>
/// <param name="UsualDeg">The mean reading. It is far from 0 where it is the difference of two directions whose norths differ.</param>
/// <param name="UsualSquare">The mean of z² in the reference period.</param>
/// <param name="SensitivityKw">s, over wind.</param>
internal sealed record VaneEffect(double UsualDeg, double UsualSquare, double PerDeg, double PerSquareDeg, double[] SensitivityKw)
{
    public const double UsualRangeDeg = 20;

    private const double FadeDeg = 10;

    // A reading that scatters less than this is a copy of the nacelle's position, and no vane.
    private const double LeastSquare = 0.25;

    /// <summary>Whether the twin allows for it, which it does only where that helps on held-out days.</summary>
    public bool IsUsed { get; init; }

    /// <summary>The usual reading and scatter, with no effect yet. Null where the intervals have no vane.</summary>
    public static VaneEffect? Unfitted(ReadOnlySpan<Interval> intervals, List<int> normal, double[] sensitivityKw)
    {
        AngleMean usual = default;
        foreach (var i in normal)
        {
            usual.Add(Reading.VaneDeg(intervals[i]));
        }

        var effect = new VaneEffect(usual.Degrees, 0, 0, 0, sensitivityKw);
        Numerics.WeightedMean square = default;
        foreach (var i in normal)
        {
            var errorDeg = effect.ErrorDeg(intervals[i]);
            square.Add(errorDeg * errorDeg, Math.Abs(errorDeg) <= UsualRangeDeg ? 1 : 0);
        }

        return square.Value >= LeastSquare ? effect with { UsualSquare = square.Value } : null;
    }

    /// <summary>How much of the correction applies at this angle, from 1 down to 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ShareAt(double errorDeg) => Math.Clamp(1 - ((Math.Abs(errorDeg) - UsualRangeDeg) / FadeDeg), 0, 1);

    /// <summary>z. NaN with no vane, and at a standstill, where the nacelle does not follow the wind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ErrorDeg(in Interval interval) =>
        interval[Signal.PowerKw] > 0 ? Angle.Turn(UsualDeg, Reading.VaneDeg(interval)) : double.NaN;

    /// <summary>The two values that a and b are multiplied by, per unit of s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Linear, double Square) TermsAt(double errorDeg)
    {
        var share = ShareAt(errorDeg);
        var heldDeg = Math.Clamp(errorDeg, -UsualRangeDeg, UsualRangeDeg);
        return (share * heldDeg, share * ((heldDeg * heldDeg) - UsualSquare));
    }

    /// <summary>The correction per unit of s.</summary>
    public double At(double errorDeg)
    {
        var terms = TermsAt(errorDeg);
        return (PerDeg * terms.Linear) + (PerSquareDeg * terms.Square);
    }
}

/// <summary>
/// The vane's mean over the last hours. A sound controller keeps that near 0, so an angle that lasts is a fault, however
/// small it is, and the twin must not allow for it.
/// </summary>
internal record struct LastingYawError
{
    private const double MemoryHours = 6;

    // The twin's allowance fades out between this and twice this.
    private const double UsualDeg = 4;

    // Single precision forgets a late sample within days.
    private float meanDeg;

    /// <summary>How much of the vane's correction applies, from 1 down to 0.</summary>
    public readonly double Share => Math.Clamp(2 - (Math.Abs(meanDeg) / UsualDeg), 0, 1);

    public void Step(double errorDeg, double hours)
    {
        if (!double.IsNaN(errorDeg))
        {
            var heldDeg = Math.Clamp(errorDeg, -VaneEffect.UsualRangeDeg, VaneEffect.UsualRangeDeg);
            meanDeg += (float)((heldDeg - meanDeg) * Math.Min(1, hours / MemoryHours));
        }
    }
}
