namespace Twin.Core.Scaling;

/// <summary>
/// Two variants on one column, judged on rows that neither was fitted to. On its own rows, the variant with more
/// coefficients would always seem the better.
/// </summary>
/// <param name="Rows">The rows that both could predict.</param>
/// <param name="Closer">The rows on which <paramref name="Variant"/> comes closer to the actual value.</param>
internal sealed record VariantComparison(
    string Y,
    string Variant,
    string Baseline,
    int Rows,
    int Closer,
    int BaselineCloser,
    int Ties,
    double? MedianErrorPct,
    double? BaselineMedianErrorPct
)
{
    private const double RoundingErrorPct = 1e-9;

    public static VariantComparison Of(ScalingTable table, int column, HeldOutErrors variant, HeldOutErrors baseline)
    {
        var both = variant.Pct[column].Zip(baseline.Pct[column]).Where(pair => pair is (not null, not null)).ToList();
        var closer = both.Count(pair => pair.First < pair.Second - RoundingErrorPct);
        var baselineCloser = both.Count(pair => pair.Second < pair.First - RoundingErrorPct);
        return new(
            table.Columns[column],
            variant.Variant.Name,
            baseline.Variant.Name,
            both.Count,
            closer,
            baselineCloser,
            both.Count - closer - baselineCloser,
            HeldOutErrors.MedianOf(both.Select(pair => pair.First)),
            HeldOutErrors.MedianOf(both.Select(pair => pair.Second))
        );
    }
}
