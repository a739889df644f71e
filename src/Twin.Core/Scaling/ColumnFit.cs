using Twin.Core.Numerics;

namespace Twin.Core.Scaling;

/// <summary>How one column scales.</summary>
/// <param name="Law">Over the rows of all classes. Null where they do not settle it; <paramref name="Reason"/> then says why.</param>
/// <param name="ByClass">The classes that have enough rows for a law of their own. The rest follow the common law.</param>
/// <param name="Rows">The rows that were fitted, with the values as they were fitted.</param>
internal sealed record ColumnFit(
    PowerLaw? Law,
    string? Reason,
    IReadOnlyDictionary<string, PowerLaw> ByClass,
    IReadOnlyList<ScalingRow> Rows
)
{
    /// <summary>A factor from one row would only repeat that row.</summary>
    public const int FewestRowsForFactor = 2;

    public static ColumnFit Of(ScalingTable table, int column, ScalingVariant variant)
    {
        ScalingRow[] rows = [.. table.Rows.Where(row => row.IsUsable(column, variant.Surface))];
        if (variant.SharedFactor is { } factor)
        {
            rows = ScaleLesserValues(rows, column, factor);
        }

        var byClass = new SortedDictionary<string, PowerLaw>(StringComparer.Ordinal);
        if (PowerLaw.Fit(rows, column, variant.Surface) is not { } law)
        {
            return new(null, WhyNoFit(table, rows, column, variant.Surface), byClass, rows);
        }

        foreach (var members in rows.Where(row => variant.Classes is not null && row.Class is not null).GroupBy(row => row.Class!))
        {
            var own =
                variant.Classes == ClassMode.Fit ? PowerLaw.Fit([.. members], column, variant.Surface)
                : members.Count() >= FewestRowsForFactor ? law.CorrectedFor([.. members], column)
                : null;
            if (own is not null)
            {
                byClass[members.Key] = own;
            }
        }

        return new(law, null, byClass, rows);
    }

    /// <summary>|actual − fit| / actual for a row, or null where either is missing.</summary>
    public double? ErrorPct(ScalingRow row, int column)
    {
        var law = row.Class is not null && ByClass.TryGetValue(row.Class, out var own) ? own : Law;
        var errorPct = 100 * (law?.At(row.X, row.Density) - row.Values[column]) / row.Values[column];
        return row.Values[column] > 0 && errorPct is { } signed && double.IsFinite(signed) ? Math.Abs(signed) : null;
    }

    private static ScalingRow[] ScaleLesserValues(ScalingRow[] rows, int column, double factor)
    {
        var greatest = rows.AggregateBy(row => row.X, 0.0, (most, row) => Math.Max(most, row.Values[column])).ToDictionary();
        return
        [
            .. rows.Select(row =>
                row.Values[column] < greatest[row.X]
                    ? row with
                    {
                        Values = [.. row.Values.Select((value, index) => index == column ? value * factor : value)],
                    }
                    : row
            ),
        ];
    }

    private static string WhyNoFit(ScalingTable table, ScalingRow[] rows, int column, bool surface)
    {
        var name = table.Columns[column];
        bool Varies(Func<ScalingRow, double> value) => LinearFit.Varies([.. rows.Select(value)]);

        if (rows.Length < PowerLaw.FewestRows(surface))
        {
            var notPositive = table.Rows.Count(row => row.IsNotPositive(column, surface));
            var missing = table.Rows.Count - rows.Length - notPositive;
            return $"'{name}' needs at least {PowerLaw.FewestRows(surface)} usable rows, and has {rows.Length}."
                + (notPositive > 0 ? $" Rows with a zero or negative value, which a power law cannot take: {notPositive}." : "")
                + (missing > 0 ? $" Rows that lack a number: {missing}." : "");
        }

        return !Varies(row => row.X)
                ? $"Every row of '{name}' has the same '{table.XName}' ({rows[0].X}); a power law needs more than one diameter or size."
            : !Varies(row => row.Values[column]) ? $"'{name}' is {rows[0].Values[column]} in every row, so it does not scale."
            : surface ? $"For '{name}', the density is constant or follows from '{table.XName}', so a surface cannot tell them apart."
            : $"'{table.XName}' varies too little among the rows of '{name}' for a power law.";
    }
}
