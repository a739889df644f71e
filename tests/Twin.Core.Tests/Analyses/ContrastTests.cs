using Twin.Core.Alerts;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;
using Twin.Core.Days;
using static Twin.Core.Tests.Analyses.PaperDays;

namespace Twin.Core.Tests.Analyses;

public sealed class ContrastTests
{
    [Fact]
    public void Shared_weather_and_usual_offsets_cancel_and_one_changed_neighbour_of_three_does_not_count()
    {
        static double Weather(int day) => 0.01 * (day % 7);
        TurbineTwin[] farm =
        [
            Turbine(20, day => Weather(day) + (day < 10 ? 0.02 : -0.03)),
            Turbine(20, day => Weather(day) - 0.04),
            Turbine(20, Weather),
            Turbine(20, day => Weather(day) + (day < 10 ? 0 : 0.2)),
        ];

        var contrast = Contrast.OfOutput(Sides(10, farm));

        Assert.Equal((false, 10, 10), (contrast.Alone, contrast.Before.Count, contrast.After.Count));
        Assert.All(contrast.Before, day => Assert.Equal(0, day.Value, 12));
        Assert.All(contrast.After, day => Assert.Equal(-0.05, day.Value, 12));
    }

    [Fact]
    public void With_its_only_neighbour_under_an_alert_a_turbine_is_set_against_its_own_past()
    {
        TurbineTwin[] farm = [Turbine(20, day => day < 10 ? 0.02 : -0.03), Turbine(20, day => day < 10 ? 0 : -0.2)];

        var contrast = Contrast.OfOutput(
            Sides(10, farm, Alert.Of(new Episode(FirstDay + 10, FirstDay + 12, null), "underperformance", ""))
        );

        Assert.Equal("its own past", contrast.Against);
        Assert.Equal(-0.05, contrast.Step, 12);
    }

    [Fact]
    public void Step_and_scatter_come_from_medians()
    {
        // Before, the median is 2 and the distances from it are 2, 1, 0, 1 and 98.
        var contrast = new Contrast(Days(0, 0, 1, 2, 3, 100), Days(5, 7, -50, 9), Alone: false);

        Assert.Equal((5, 1.4826), (contrast.Step, contrast.Scatter));
    }

    [Theory]
    [InlineData(false, 0.025, 0.01, 0)]
    [InlineData(true, 0.05, 0.024, 0.04)]
    public void The_error_of_an_output_step_is_that_of_weather_and_wander_and_alone_of_the_season(
        bool alone,
        double daySd,
        double wanderSd,
        double seasonSd
    )
    {
        // Twenty steady days dilute the ten assumed ones to a third. The middles of the sides lie 120 days apart.
        var contrast = new Contrast(Days(0, new double[10]), Days(120, [.. Enumerable.Repeat(-0.05, 10)]), alone);
        var weather = 2.5 * (daySd * daySd / 3) * ((1.0 / 10) + (1.0 / 10));
        var wander = 2 * wanderSd * wanderSd * (1 - (1 / Math.E));
        var season = 2 * seasonSd * seasonSd * (1 - Math.Cos(Math.Tau * 120 / 365));

        var step = new OutputStep(Turbine(1, _ => 0), contrast);

        Assert.Equal(-0.05, step.Size, 12);
        Assert.Equal(Math.Sqrt(weather + wander + season), step.Sd, 12);
    }

    [Fact]
    public void A_wild_day_counts_in_an_output_step_as_ten_per_cent_from_the_median() =>
        Assert.Equal(-0.02, new OutputStep(Turbine(1, _ => 0), new Contrast(Days(0, 0, 0, 0), Days(3, 0, 0, -3, 0, 0), false)).Size, 12);

    private static List<DayValue> Days(int firstDay, params double[] values) =>
        [.. values.Select((value, index) => new DayValue(firstDay + index, value))];
}
