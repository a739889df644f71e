using System.Text.Json;
using CsCheck;
using Twin.Core.Resource;

namespace Twin.Core.Tests.Resource;

public class WindStatisticsTests
{
    /// <summary>Evenly spaced quantiles of a Weibull distribution: a sample with no noise.</summary>
    private static double[] Quantiles(double k, double c) =>
        [.. Enumerable.Range(0, 20_000).Select(i => c * Math.Pow(-Math.Log(1 - ((i + 0.5) / 20_000)), 1 / k))];

    private static WindStatistics ThroughHistogram(double[] speedsMs)
    {
        var hours = new double[160];
        foreach (var speed in speedsMs)
        {
            hours[(int)(speed * 2)] += 1 / 6.0;
        }

        var series = WindStatistics.FromSeries(speedsMs);
        return WindStatistics.FromHistogram(hours, series.MeanMs ?? double.NaN, series.StdMs ?? double.NaN);
    }

    [Theory]
    [InlineData(1.2, 4)]
    [InlineData(2, 8)]
    [InlineData(3.5, 11)]
    public void Every_method_recovers_a_planted_distribution(double k, double c)
    {
        var series = WindStatistics.FromSeries(Quantiles(k, c));
        var binned = ThroughHistogram(Quantiles(k, c));

        Assert.All([series.Weibull!, series.WeibullLikelihood!, binned.Weibull!, binned.WeibullLikelihood!], fit =>
        {
            Assert.Equal(k, fit.K, k * 0.01);
            Assert.Equal(c, fit.C, c * 0.01);
            Assert.InRange(fit.R2, 0.999, 1);
            Assert.InRange(fit.Rmse, 0, 0.002);
        });
        Assert.Equal(k, binned.WeibullLikelihood!.K, k * 0.001);
        Assert.Equal(series.Histogram, binned.Histogram, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Null(binned.WeibullReason);
    }

    [Fact]
    public void Missing_and_impossible_readings_are_passed_over()
    {
        var statistics = WindStatistics.FromSeries([0, 1, 1.5, 3.5, double.NaN, -999, 9999]);

        Assert.Equal(1.5, statistics.MeanMs!.Value, 12);
        Assert.Equal(Math.Sqrt(6.5 / 3), statistics.StdMs!.Value, 12);
        Assert.Equal([0.25, 0.5, 0, 0.25], statistics.Histogram);
    }

    [Theory]
    [InlineData(new double[0], 1, "no wind speeds")]
    [InlineData(new[] { 3.0, 5, 7, 9 }, 1, "at least 10")]
    [InlineData(new[] { 7.3 }, 100, "constant at 7.3 m/s")]
    [InlineData(new[] { 0.0 }, 100, "constant at 0 m/s")]
    [InlineData(new[] { 7.1, 7.4, 8.2 }, 100, "varies too little")]
    [InlineData(new[] { 2.0, 12 }, 100, "varies too little")]
    public void Degenerate_wind_gets_a_reason_in_place_of_a_fit(double[] pattern, int repeats, string reason)
    {
        var statistics = WindStatistics.FromSeries(Enumerable.Repeat(pattern, repeats).SelectMany(speeds => speeds));

        Assert.Null(statistics.Weibull);
        Assert.Null(statistics.WeibullLikelihood);
        Assert.Contains(reason, statistics.WeibullReason);
    }

    [Fact]
    public void Any_series_gives_finite_figures_and_either_both_fits_or_a_reason() =>
        Seeded.Check(Gen.OneOf(Gen.Double[0, 75], Gen.Double[0, 4], Gen.Const(0.0), Gen.Const(75.0)).Array[0, 30], 300, speeds =>
            Assert.All([WindStatistics.FromSeries(speeds), ThroughHistogram(speeds)], statistics =>
            {
                // The serializer throws on NaN and infinity.
                Assert.NotEmpty(JsonSerializer.Serialize(statistics));
                Assert.Equal(statistics.Weibull is null || statistics.WeibullLikelihood is null, statistics.WeibullReason is not null);
            })
        );
}
