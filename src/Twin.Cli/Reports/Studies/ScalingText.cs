using Twin.Core.Scaling;
using static Twin.Cli.Reports.Studies.StudyText;

namespace Twin.Cli.Reports.Studies;

/// <summary>The terminal report of <c>twin scaling</c>.</summary>
internal static class ScalingText
{
    public static void Print(ScalingReport report)
    {
        var text = new StudyText();
        text.Heading(
            $"y = k * {report.X}^n{(report.Fits.Any(fit => fit.M is not null) ? " * density^m" : "")}   (variant: {report.Variant})"
        );
        text.Table(
            CoefficientRow.Of(report),
            textColumns: 2,
            ("y", row => row.Class is null ? row.Y : ""),
            ("Class", row => row.Class ?? ""),
            ("k", row => Figure(row.K)),
            ("n", row => Number(row.N, "0.000")),
            ("m", row => Number(row.M, "0.000")),
            ("R2", row => Number(row.R2, "0.000")),
            ("Rows", row => $"{row.Rows:N0}"),
            ("Error", row => row.Class is null ? Percent(row.MedianErrorPct / 100) : "")
        );
        text.Line("R2 is of the logarithms. Error is the median miss on a row left out of the fit.");

        text.Table(
            report.Predictions,
            textColumns: 2,
            ("Prediction of", each => each.Y),
            ("Class", each => each.Class ?? ""),
            (report.X, each => Figure(each.X)),
            ("Density", each => Figure(each.Density)),
            ("Value", each => Figure(each.Value)),
            ("", each => each.Extrapolated ? "extrapolated" : "")
        );

        if (report.Comparisons is [{ Baseline: var baseline }, ..])
        {
            text.Table(
                report.Comparisons,
                textColumns: 2,
                ("Comparison of", each => each.Y),
                ("Variant", each => each.Variant),
                ("Closer", each => $"{each.Closer:N0}"),
                ("Further", each => $"{each.BaselineCloser:N0}"),
                ("Ties", each => $"{each.Ties:N0}"),
                ("Error", each => Percent(each.MedianErrorPct / 100)),
                ("Baseline's", each => Percent(each.BaselineMedianErrorPct / 100))
            );
            text.Line($"Rows left out of the fit on which a variant comes closer than the baseline ({baseline}).");
        }
    }

    /// <summary>Five digits, written out in full where a person can read that.</summary>
    private static string Figure(double? value) =>
        Number(
            value,
            value switch
            {
                >= 1e4 and < 1e12 => "N0",
                >= 1e3 and < 1e4 => "#,0.#",
                _ => "G5",
            }
        );
}
