using System.Text.Json;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using static Twin.Core.Tests.PaperTurbine;

namespace Twin.Core.Tests.Analyses;

public sealed class StrayDayTests
{
    [Theory]
    [InlineData(-300, "2019-03-07")]
    [InlineData(-3652, "2010-01-01")]
    [InlineData(731, "2022-01-01")]
    public void A_day_in_the_wrong_year_moves_nothing_raises_nothing_and_is_named(int shiftDays, string named)
    {
        var record = new PaperTurbine().Run(24 * 400);
        var stray = new PaperTurbine().Run(20, 4, 16, kw => 1.3 * kw).Run(4, 10, 12, _ => 0).Select(sample => Shifted(sample, shiftDays));

        var clean = Analyze(record).Report;
        var spoiled = Analyze([.. record, .. stray]).Report;

        Assert.Equal(Unmoved(clean), Unmoved(spoiled));
        Assert.Empty(spoiled.Alerts);
        Assert.Contains(named, Assert.Single(spoiled.Notes), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(30)]
    public void A_turbine_that_comes_back_after_months_is_no_stray(int hours)
    {
        var report = Analyze([
            .. new PaperTurbine().Run(240),
            .. new PaperTurbine().Run(hours).Select(sample => Shifted(sample, 200)),
        ]).Report;

        Assert.Equal(200 + (hours / 24.0), report.RecordDays, 9);
        Assert.Equal("no_data", Assert.Single(report.Alerts).Rule);
    }

    private static Sample Shifted(Sample sample, int days) => sample with { TimeMs = sample.TimeMs + (days * EventTime.DayMs) };

    private static string Unmoved(TurbineReport report) =>
        JsonSerializer.Serialize(
            new
            {
                report.RecordDays,
                report.Latest,
                report.Coverage,
                report.Twin,
                report.Trend,
                report.Windows,
                report.Degradation,
            },
            ReportJson.Indented
        );
}
