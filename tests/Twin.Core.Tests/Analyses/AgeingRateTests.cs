using Twin.Core.Analyses.Ageing;

namespace Twin.Core.Tests.Analyses;

public sealed class AgeingRateTests
{
    private const double CalendarYearDays = 365.2425;

    [Fact]
    public void Thirteen_months_give_no_rate() =>
        Assert.Equal(Verdict.InsufficientData, AgeingRate.Fit(Months(13, years => 100 - years), wanderPct: 2).Verdict);

    [Fact]
    public void A_straight_loss_is_found_under_a_season_seven_times_as_large()
    {
        var rate = AgeingRate.Fit(Months(36, years => 100 - years + (7 * Math.Cos(Math.Tau * years))), wanderPct: 2);

        Assert.Equal(-1, rate.PctPerYear, tolerance: 0.01);
    }

    [Fact]
    public void With_no_scatter_the_interval_is_that_of_the_assumed_wander_alone()
    {
        // Each of 15 readings ten years apart is a draw of its own, with a variance of 2² / 0.4555 × 4 / 5 = 7.025: a year's
        // mean keeps 0.4555 of the wander, and the record weighs 15 / 6 − 1.5 = 1 against 4. Σt² is 28,037 in years of 365
        // days, and Student's t for 10 is 2.228. The margin is 2.228 × √(7.025 / 28,037).
        var readings = Enumerable.Range(0, 15).Select(i => new MonthlyRatio(10 * i * CalendarYearDays, 100)).ToList();

        var rate = AgeingRate.Fit(readings, wanderPct: 2);

        Assert.Equal(0.03527, rate.High, tolerance: 1e-5);
        Assert.Equal(-0.03527, rate.Low, tolerance: 1e-5);
    }

    [Fact]
    public void A_record_that_wanders_gets_a_wider_interval_than_a_steady_one()
    {
        var steady = AgeingRate.Fit(Months(96, _ => 100), wanderPct: 2);
        var wandering = AgeingRate.Fit(Months(96, years => 100 + (6 * Math.Cos(Math.Tau * years / 4))), wanderPct: 2);

        Assert.True(wandering.High - wandering.Low > 1.5 * (steady.High - steady.Low));
    }

    [Theory]
    [InlineData(-2, -0.1, Verdict.Degrading)]
    [InlineData(-2, 0, Verdict.NoTrendFound)]
    [InlineData(0.1, 2, Verdict.Improving)]
    internal void A_verdict_needs_an_interval_that_excludes_zero(double low, double high, Verdict verdict) =>
        Assert.Equal(verdict, new AgeingRate((low + high) / 2, low, high).Verdict);

    private static List<MonthlyRatio> Months(int count, Func<double, double> pctAfterYears) =>
        [.. Enumerable.Range(0, count).Select(month => new MonthlyRatio(month * CalendarYearDays / 12, pctAfterYears(month / 12.0)))];
}
