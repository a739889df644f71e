namespace Twin.Core.Scaling;

/// <summary>The power laws of all columns of a table, fitted in one way.</summary>
/// <param name="Columns">In the order of the table's columns.</param>
/// <param name="Outliers">The rows that a second pass dropped.</param>
internal sealed record ScalingModel(IReadOnlyList<ColumnFit> Columns, IReadOnlyList<ScalingRow> Outliers)
{
    public static ScalingModel Fit(ScalingTable table, ScalingVariant variant)
    {
        ColumnFit[] FitColumns(ScalingRow[] rows) =>
            [.. table.Columns.Select((_, column) => ColumnFit.Of(table with { Rows = rows }, column, variant))];

        ScalingRow[] kept = [.. table.Rows.Where(row => variant.Excluded?.Contains(row.Name) != true)];
        var firstPass = FitColumns(kept);
        if (variant.Outliers is not { } rule)
        {
            return new(firstPass, []);
        }

        var isOutlier = kept.ToLookup(row =>
            firstPass.Where((fit, column) => fit.ErrorPct(row, column) > rule.ErrorPct).Count() > rule.Columns
        );
        return new(FitColumns([.. isOutlier[false]]), [.. isOutlier[true]]);
    }
}
