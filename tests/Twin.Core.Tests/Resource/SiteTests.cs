using Twin.Core.PowerCurves;
using Twin.Core.Resource;

namespace Twin.Core.Tests.Resource;

public class SiteTests
{
    [Fact]
    public void The_rose_sorts_wind_by_sector_and_speed()
    {
        var rose = WindRose.Of([(2, 0), (4, 360), (30, 22.4), (10, -90), (5, double.NaN), (double.NaN, 90)])!;

        Assert.Equal([0.25, 0.25, 0, 0, 0.25], rose.Sectors[0].BandShares);
        Assert.Equal((0.75, 12), (rose.Sectors[0].Share, rose.Sectors[0].MeanMs));
        Assert.Equal((270, 1000.0 / 28_072), (rose.Sectors[12].FromDeg, rose.Sectors[12].EnergyShare));
        Assert.Null(rose.Sectors[4].MeanMs);
    }

    [Fact]
    public void There_is_no_rose_without_directions_and_no_energy_in_a_calm()
    {
        Assert.Null(WindRose.Of([(5, double.NaN)]));
        Assert.Null(WindRose.Of([(0, 10)])!.Sectors[0].EnergyShare);
    }

    [Fact]
    public void The_log_law_and_the_roughness_undo_each_other()
    {
        Assert.Equal(1.5, LogLaw.SpeedRatio(10, 100, 0.1), 12);
        Assert.Equal(0.1, LogLaw.RoughnessM(10, 6, 100, 9), 12);
    }

    [Theory]
    [InlineData(6, 100, 6, "does not grow with height")]
    [InlineData(6, 100, 5, "does not grow with height")]
    [InlineData(6, 10, 7, "two different heights")]
    [InlineData(0, 100, 7, "no wind at 10 m")]
    public void A_profile_that_no_roughness_fits_is_refused(double lowMeanMs, double highHeightM, double highMeanMs, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => LogLaw.RoughnessM(10, lowMeanMs, highHeightM, highMeanMs)).Message);

    [Theory]
    [InlineData(0, "must be above 0")]
    [InlineData(10, "only above the roughness length")]
    public void The_log_law_refuses_an_impossible_roughness(double roughnessM, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => LogLaw.SpeedRatio(10, 100, roughnessM)).Message);

    [Fact]
    public void Yield_is_mean_power_at_the_hub_over_a_year() =>
        Assert.Equal(
            new TurbineYield(7.5, 6570, 0.375),
            TurbineYield.Of(new TableCurve([(0, 0), (20, 2000)]), 2000, [4, double.NaN, 6], 1.5)
        );
}
