namespace Twin.Core.Scaling;

/// <summary>What a fit passed over or could not do, in sentences for the user.</summary>
internal static class ScalingNotes
{
    public static IEnumerable<string> Of(ScalingTable table, ScalingModel model, ScalingVariant variant) =>
        model
            .Columns.Select((fit, column) => fit.Reason ?? NotPositive(table, column, variant))
            .Append(SecondPass(table, model, variant))
            .Append(SmallClasses(model, variant))
            .OfType<string>();

    private static string? NotPositive(ScalingTable table, int column, ScalingVariant variant) =>
        table.Rows.Count(row => row.IsNotPositive(column, variant.Surface)) is > 0 and var count
            ? $"Rows left out of '{table.Columns[column]}' for a zero or negative value, which a power law cannot take: {count}."
            : null;

    private static string? SecondPass(ScalingTable table, ScalingModel model, ScalingVariant variant) =>
        variant.Outliers switch
        {
            { } rule when rule.Columns >= table.Columns.Count =>
                $"The second pass drops a row that is far off in more than {rule.Columns} columns, "
                    + $"so among {table.Columns.Count} it can drop none. Lower --outlier-columns.",
            not null when model.Outliers.Count > 0 =>
                $"The second pass dropped {model.Outliers.Count} of the rows: {Some(model.Outliers.Select(row => row.Name))}.",
            _ => null,
        };

    private static string? SmallClasses(ScalingModel model, ScalingVariant variant)
    {
        var classes = model
            .Columns.Where(fit => fit.Law is not null && variant.Classes is not null)
            .SelectMany(fit => fit.Rows.Select(row => row.Class).OfType<string>().Except(fit.ByClass.Keys))
            .Distinct()
            .ToList();
        return classes.Count > 0
            ? $"Classes whose rows are too few or too alike for a law of their own follow the common one: {Some(classes)}."
            : null;
    }

    private static string Some(IEnumerable<string> names)
    {
        const int Shown = 8;
        string[] all = [.. names];
        return string.Join(", ", all.Take(Shown).Select(name => $"'{name}'"))
            + (all.Length > Shown ? $" and {all.Length - Shown} more" : "");
    }
}
