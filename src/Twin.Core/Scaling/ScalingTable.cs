namespace Twin.Core.Scaling;

/// <summary>One turbine type. NaN stands for a number that is missing.</summary>
/// <param name="X">What the rest scales with, as a rule the rotor diameter.</param>
/// <param name="Values">One for each column of the table.</param>
/// <param name="Density">The second variable of a surface, as a rule rated power over swept area.</param>
internal sealed record ScalingRow(string Name, double X, IReadOnlyList<double> Values, string? Class = null, double Density = double.NaN)
{
    /// <summary>Whether the row has logarithms to offer to a fit of this column.</summary>
    public bool IsUsable(int column, bool surface) => X > 0 && Values[column] > 0 && (!surface || Density > 0);

    /// <summary>Whether a number that the fit needs is there, but has no logarithm.</summary>
    public bool IsNotPositive(int column, bool surface) => X <= 0 || Values[column] <= 0 || (surface && Density <= 0);
}

/// <param name="XName">The title of the column that <see cref="ScalingRow.X"/> comes from.</param>
internal sealed record ScalingTable(string XName, IReadOnlyList<string> Columns, IReadOnlyList<ScalingRow> Rows);
