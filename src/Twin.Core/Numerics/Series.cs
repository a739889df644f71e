namespace Twin.Core.Numerics;

/// <summary>Named columns of values at even steps. A step with no data holds NaN.</summary>
internal sealed record Series(long StartMs, long StepMs, IReadOnlyDictionary<string, double[]> Columns)
{
    /// <summary>Five digits are finer than any screen, and keep a page small.</summary>
    public static double Rounded(double value) =>
        double.IsFinite(value) && value != 0
            ? Math.Round(value, Math.Clamp(4 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 4))
            : value;
}
