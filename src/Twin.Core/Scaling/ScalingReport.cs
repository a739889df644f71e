namespace Twin.Core.Scaling;

internal sealed record ClassLaw(string Class, double K, double N, double? M, double? R2, int Rows);

/// <summary>The law of one column over all classes. Its figures are null where <paramref name="Reason"/> says why there is none.</summary>
/// <param name="MedianErrorPct">Of the whole variant, classes included, on rows left out of the fit.</param>
internal sealed record FitReport(
    string Y,
    double? K,
    double? N,
    double? M,
    double? R2,
    int Rows,
    double? MedianErrorPct,
    IReadOnlyList<ClassLaw> Classes,
    string? Reason
)
{
    public static FitReport Of(string y, ColumnFit fit, double? medianErrorPct) =>
        new(
            y,
            fit.Law?.K,
            fit.Law?.N,
            fit.Law?.M,
            fit.Law?.R2,
            fit.Rows.Count,
            medianErrorPct,
            [.. fit.ByClass.Select(own => new ClassLaw(own.Key, own.Value.K, own.Value.N, own.Value.M, own.Value.R2, own.Value.Rows))],
            fit.Reason
        );
}

/// <summary>A size to predict for. Only a surface uses the density.</summary>
internal sealed record Design(double X, double? Density);

/// <param name="Class">Null for the law over all classes.</param>
/// <param name="Extrapolated">Whether the design lies outside the rows that this law was fitted to.</param>
internal sealed record Prediction(string Y, string? Class, double X, double? Density, double? Value, bool Extrapolated)
{
    public static IEnumerable<Prediction> Of(string y, ColumnFit fit, Design design)
    {
        Prediction By(PowerLaw law, string? windClass)
        {
            var rows = fit.Rows.Where(row => windClass is null || row.Class == windClass).ToList();
            bool Outside(double? value, Func<ScalingRow, double> of) => value < rows.Min(of) || value > rows.Max(of);
            var extrapolated = Outside(design.X, row => row.X) || Outside(design.Density, row => row.Density);
            return new(y, windClass, design.X, design.Density, law.At(design.X, design.Density ?? double.NaN), extrapolated);
        }

        return fit.Law is null ? [] : fit.ByClass.Select(own => By(own.Value, own.Key)).Prepend(By(fit.Law, null));
    }
}

/// <summary>How the columns of a table scale. The properties are the keys of <c>twin scaling --json</c>.</summary>
/// <param name="X">The title of the column that the others are fitted against.</param>
/// <param name="Outliers">The names of the rows that the second pass dropped.</param>
internal sealed record ScalingReport(
    string X,
    string Variant,
    IReadOnlyList<FitReport> Fits,
    IReadOnlyList<Prediction> Predictions,
    IReadOnlyList<VariantComparison> Comparisons,
    IReadOnlyList<string> Outliers
)
{
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <param name="model">The table as <paramref name="variant"/> fits it.</param>
    /// <param name="baseline">What the variant and its alternatives are compared with.</param>
    public static ScalingReport Of(
        ScalingTable table,
        ScalingModel model,
        ScalingVariant variant,
        ScalingVariant baseline,
        IReadOnlyList<Design> designs
    )
    {
        var errors = variant.Alternatives().Union([baseline]).Select(each => HeldOutErrors.Of(table, each)).ToList();
        var ownErrors = errors.Single(each => each.Variant == variant);
        var baselineErrors = errors.Single(each => each.Variant == baseline);
        var columns = model.Columns.Select((fit, index) => (Y: table.Columns[index], Fit: fit, Index: index)).ToList();
        return new(
            table.XName,
            variant.Name,
            [.. columns.Select(column => FitReport.Of(column.Y, column.Fit, HeldOutErrors.MedianOf(ownErrors.Pct[column.Index])))],
            [.. columns.SelectMany(column => designs.SelectMany(design => Prediction.Of(column.Y, column.Fit, design)))],
            [
                .. from column in columns
                where column.Fit.Law is not null
                from other in errors
                where other.Variant != baseline
                select VariantComparison.Of(table, column.Index, other, baselineErrors),
            ],
            [.. model.Outliers.Select(row => row.Name)]
        );
    }
}
