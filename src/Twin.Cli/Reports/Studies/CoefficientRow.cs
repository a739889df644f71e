using Twin.Core.Scaling;
using Twin.Scada;

namespace Twin.Cli.Reports.Studies;

/// <summary>One law as a line of a table: that of a column over all classes, or that of one class.</summary>
internal sealed record CoefficientRow(
    string Y,
    string? Class,
    double? K,
    double? N,
    double? M,
    double? R2,
    int Rows,
    double? MedianErrorPct
)
{
    public static IReadOnlyList<CoefficientRow> Of(ScalingReport report) =>
        [
            .. report.Fits.SelectMany(fit =>
                fit.Classes.Select(own => new CoefficientRow(fit.Y, own.Class, own.K, own.N, own.M, own.R2, own.Rows, null))
                    .Prepend(new(fit.Y, null, fit.K, fit.N, fit.M, fit.R2, fit.Rows, fit.MedianErrorPct))
            ),
        ];

    /// <summary>What <c>--out</c> writes. A figure that is missing is an empty cell.</summary>
    public static string ToCsv(ScalingReport report)
    {
        string Line(CoefficientRow row) =>
            $"{SafeText.ForCsv(row.Y)},{row.K:G12},{row.N:G12},{row.R2:G12},{row.Rows},{row.M:G12},"
            + $"{SafeText.ForCsv(row.Class ?? "")},{SafeText.ForCsv(report.X)},{report.Variant}\n";

        return "y,k,n,r2,rows,m,class,x,variant\n" + string.Concat(Of(report).Select(Line));
    }
}
