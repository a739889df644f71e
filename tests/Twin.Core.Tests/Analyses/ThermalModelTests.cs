using Twin.Core.Analyses.Temperatures;
using Twin.Core.Thermal;

namespace Twin.Core.Tests.Analyses;

public sealed class ThermalModelTests
{
    [Fact]
    public void The_slope_over_load_is_that_of_least_squares_with_its_small_prior()
    {
        // About their mean, 20 hours at ±0.25 of the rating give Σx² = 1.25, and ±10 K give Σxy = 50. The prior adds 0.05 to the first.
        var model = Learned(Day(airC: 0, load: 0.25, 40), Day(airC: 0, load: 0.75, 60));

        Assert.Equal((2, 20), (model.Days, model.Hours));
        Assert.Equal(50 + (0.5 * 50 / 1.3), model.ExpectedC(Day(0, load: 1, 0).Terms), 4);
        Assert.Equal(10 - (0.25 * 50 / 1.3), model.RmseC, 4);
    }

    [Fact]
    public void Until_it_has_seen_other_air_a_component_warms_by_half_as_much_as_the_air() =>
        Assert.Equal(55, Learned(Day(airC: 10, load: 0.5, 50)).ExpectedC(Day(airC: 20, load: 0.5, 0).Terms), 4);

    [Fact]
    public void A_days_error_is_the_rms_of_its_distances_from_the_model() =>
        Assert.Equal(Math.Sqrt((1 + 49) / 2.0), Learned(Day(0, 0.5, 50)).RmseOn(Day(0, 0.5, 49, 57)), 4);

    [Theory]
    [InlineData(15, 0.5, 0)]
    [InlineData(26, 0.5, 3)]
    [InlineData(0, 0.75, 5 + 3.75)]
    public void It_doubts_by_half_the_air_and_15_K_for_the_load_beyond_what_it_has_seen(double airC, double load, double doubtK) =>
        Assert.Equal(doubtK, Learned(Day(10, 0.5, 50), Day(20, 0.25, 50)).DoubtK(Day(airC, load, 0).Terms), 4);

    private static ThermalModel Learned(params ChannelDay[] days)
    {
        var model = new ThermalModel();
        Array.ForEach(days, model.Learn);
        return model;
    }

    // Ten hours at each of the temperatures, in steady air and load. The other terms are 0.
    private static ChannelDay Day(double airC, double load, params double[] celsius)
    {
        ThermalTerms terms = default;
        terms[ThermalTerms.Constant] = 1;
        terms[ThermalTerms.Air] = terms[ThermalTerms.SlowAir] = (float)(airC / ThermalTerms.AirUnitK);
        terms[ThermalTerms.Load] = (float)load;
        var sums = new TermSums();
        var figures = new ChannelFigures { Squares = 10 * celsius.Sum(value => value * value) };
        for (int term = 0, at = 0; term < ThermalTerms.Count; term++)
        {
            figures.Products[term] = 10 * terms[term] * (float)celsius.Sum();
            for (var other = term; other < ThermalTerms.Count; other++)
            {
                sums.Products[at++] = 10 * celsius.Length * terms[term] * terms[other];
            }
        }

        return new ChannelDay("stator", sums, figures);
    }
}
