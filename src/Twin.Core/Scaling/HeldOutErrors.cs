using MathNet.Numerics.Statistics;

namespace Twin.Core.Scaling;

/// <summary>How far a variant misses each row when it is fitted without that row.</summary>
/// <param name="Pct">|actual − fit| / actual, by column and row. Null where there is no value or no fit.</param>
internal sealed record HeldOutErrors(ScalingVariant Variant, double?[][] Pct)
{
    /// <summary>Up to this many rows are left out one at a time, which takes time by the square of their number.</summary>
    public const int MostRowsOneByOne = 200;

    /// <summary>A larger table is left out in this many groups; the nine tenths that remain fit almost as the whole does.</summary>
    public const int Groups = 10;

    /// <summary>Every step of the variant is run anew without the row, the search for outliers too.</summary>
    public static HeldOutErrors Of(ScalingTable table, ScalingVariant variant)
    {
        double?[][] errorsPct = [.. table.Columns.Select(_ => new double?[table.Rows.Count])];
        var folds = table.Rows.Count <= MostRowsOneByOne ? table.Rows.Count : Groups;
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

        return new(variant, errorsPct);
    }

    public static double? MedianOf(IEnumerable<double?> errorsPct) =>
        errorsPct.Median() is var median && double.IsFinite(median) ? median : null;
}
