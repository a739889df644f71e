using Twin.Core.Analyses.Ageing;
using static Twin.Core.Tests.PaperTurbine;

namespace Twin.Core.Tests.Analyses;

public sealed class TrendTests
{
    [Theory]
    [InlineData(700, 6, Verdict.InsufficientData)]
    [InlineData(1460, 4, Verdict.Degrading)]
    [InlineData(1460, -4, Verdict.Improving)]
    [InlineData(1460, 0, Verdict.NoTrendFound)]
    internal void A_planted_rate_is_recovered_under_a_strong_season_once_there_are_two_years(
        int days,
        double lossPctPerYear,
        Verdict verdict
    )
    {
        var turbine = new PaperTurbine();
        for (var day = 0; day < days; day++)
        {
            turbine.Run(24, 5, 10, kw =>
                kw * (1 - (lossPctPerYear / 100 * (day - 182) / 365) + (0.07 * Math.Cos(Math.Tau * day / 365.25)))
            );
        }

        var found = Analyze(turbine).Report.Degradation;

        Assert.Equal(verdict, found.Verdict);
        Assert.Equal(verdict == Verdict.InsufficientData ? double.NaN : -lossPctPerYear, found.PctPerYear, tolerance: 0.1);
        Assert.Equal(9 * found.PctPerYear, found.ProjectionPct);
    }

    [Fact]
    public void The_line_and_each_window_recover_a_straight_loss()
    {
        var turbine = new PaperTurbine();
        turbine.Run(24 * 100, 5, 10, kw => kw * (0.98 - (0.1 * turbine.Count / 52_560)));

        var report = Analyze(turbine).Report;

        Assert.Equal(
            (-10, -2, -92),
            (
                Math.Round(report.Trend.SlopePctPerYear, 4),
                Math.Round(report.Trend.InterceptPct, 4),
                Math.Round(report.Trend.ProjectionPct, 4)
            )
        );
        Assert.Equal([1, 7, 30, 90, 365], report.Windows.Select(window => window.Days));
        Assert.All(report.Windows, window =>
        {
            var days = Math.Min(100, window.Days);
            Assert.Equal(-10, window.SlopePctPerYear, tolerance: 0.01);
            Assert.Equal(-2 - (10 * (100 - (days / 2.0)) / 365), window.DeviationPct, tolerance: 0.01);
            Assert.Equal(turbine.TakeLast(days * 144).Sum(sample => sample[Core.Telemetry.Signal.PowerKw]) / 6, window.EnergyKwh, 3);
        });
    }
}
