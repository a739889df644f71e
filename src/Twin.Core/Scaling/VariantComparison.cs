using MathNet.Numerics.Statistics;

namespace Twin.Core.Scaling;

/// <summary>
/// Two variants on one column, judged on rows that neither was fitted to. On its own rows, the variant with more
/// coefficients would always seem the better.
/// </summary>
/// <param name="Rows">The rows that both could predict.</param>
/// <param name="Closer">The rows on which <paramref name="Variant"/> comes closer to the actual value.</param>
internal sealed record VariantComparison(
    string Y, string Variant, string Baseline, int Rows, int Closer, int BaselineCloser, int Ties, double? MedianErrorPct, double? BaselineMedianErrorPct)
{
    /// <summary>Up to this many rows are left out one at a time. Larger tables go in as many groups, so that time grows only with their size.</summary>
    public const int MostFolds = 200;

    private const double RoundingErrorPct = 1e-9;

    /// <summary>Each variant against the baseline, column by column.</summary>
    public static IReadOnlyList<VariantComparison> Of(ScalingTable table, ScalingVariant baseline, IEnumerable<ScalingVariant> variants)
    {
        var baselineErrors = HeldOutErrorsPct(table, baseline);
        var others = variants.Where(variant => variant != baseline).Select(variant => (variant.Name, Errors: HeldOutErrorsPct(table, variant))).ToList();
        return [.. table.Columns.SelectMany((y, column) => others.Select(other => Count(y, other.Name, baseline.Name, other.Errors[column], baselineErrors[column])))];
    }

    private static VariantComparison Count(string y, string variant, string baseline, double?[] errorsPct, double?[] baselineErrorsPct)
    {
        var both = errorsPct.Zip(baselineErrorsPct).Where(pair => pair is (not null, not null)).ToList();
        var closer = both.Count(pair => pair.First < pair.Second - RoundingErrorPct);
        var baselineCloser = both.Count(pair => pair.Second < pair.First - RoundingErrorPct);
        return new(
            y, variant, baseline, both.Count, closer, baselineCloser, both.Count - closer - baselineCloser,
            both.Count > 0 ? both.Select(pair => pair.First).Median() : null,
            both.Count > 0 ? both.Select(pair => pair.Second).Median() : null);
    }

    /// <summary>By column and row. Every step of the variant is run anew without the row, the search for outliers too.</summary>
    private static double?[][] HeldOutErrorsPct(ScalingTable table, ScalingVariant variant)
    {
        double?[][] errorsPct = [.. table.Columns.Select(_ => new double?[table.Rows.Count])];
        var folds = Math.Min(table.Rows.Count, MostFolds);
        for (var fold = 0; fold < folds; fold++)
        {
            var model = ScalingModel.Fit(table with { Rows = [.. table.Rows.Where((_, row) => row % folds != fold)] }, variant);
            for (var row = fold; row < table.Rows.Count; row += folds)
            {
                for (var column = 0; column < table.Columns.Count; column++)
                {
                    errorsPct[column][row] = model.Columns[column].ErrorPct(table.Rows[row], column);
                }
            }
        }

        return errorsPct;
    }
}
