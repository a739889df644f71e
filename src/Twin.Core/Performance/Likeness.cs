namespace Twin.Core.Performance;

/// <summary>Tells from two learned curves whether their turbines can be of one type, where no setting says so.</summary>
internal static class Likeness
{
    // Anemometers of one type differ by up to 10 %, which is 30 % of power. A smaller rotor is further off than that.
    private const double LeastRatio = 0.7;

    // Makers sell one rotor with ratings down to two thirds of its highest.
    private const double CapBelowShare = 0.6;

    /// <summary>Whether one curve follows another at the end of its own rise.</summary>
    public static bool Follows(Calibration one, Calibration other)
    {
        var windMs = Math.Min(RisesUpToMs(one), RisesUpToMs(other));
        return WindGrid.At(one.PowerKw, windMs) / WindGrid.At(other.PowerKw, windMs) is >= LeastRatio and <= 1 / LeastRatio;
    }

    /// <summary>Whether one curve follows another, and then flattens far below what the other reaches.</summary>
    public static bool IsCappedBeside(Calibration one, Calibration other) =>
        one.Plateau is { } plateau && plateau.IsCapBelow(CapBelowShare * other.HighestKw) && Follows(one, other);

    /// <summary>Whether one curve is only a standing turbine's meter, which reads a little above 0.</summary>
    public static bool NeverRanBeside(Calibration one, Calibration other) => one.RatedKw < OperatingRange.NeverRanBelow * other.RatedKw;

    private static double RisesUpToMs(Calibration curve) =>
        Math.Min(curve.KnownUpToMs - WindGrid.StepMs, curve.Plateau?.FromMs ?? double.PositiveInfinity);
}
