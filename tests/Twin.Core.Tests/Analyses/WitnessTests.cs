using Twin.Core.Alerts;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Analyses.Shifts;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.RollUps;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using static Twin.Core.Tests.NoisyFarm;

namespace Twin.Core.Tests.Analyses;

public sealed class WitnessTests
{
    private static readonly NoisyFarm Farm = new();

    [Fact]
    public void A_loss_that_both_witnesses_see_is_confirmed_and_blamed_on_no_other_turbine()
    {
        var turbines = (Farm with { Output = OnFirst(0.92, 80) }).Analyze();

        var alert = Assert.Single(turbines[0].Alerts);
        Assert.Equal((ShiftAnalysis.Underperformance, true, DateOf(80)), (alert.Rule, alert.Confirmed, alert.Onset));
        Assert.Equal(-8, alert.SizePct, tolerance: 1);
        Assert.Empty(turbines.Skip(1).SelectMany(turbine => turbine.Alerts));
    }

    [Theory]
    [InlineData(1.05)]
    [InlineData(0.95)]
    public void An_anemometer_that_steps_is_named_and_neither_loses_nor_gains_energy(double factor)
    {
        var turbine = (Farm with { Reading = OnFirst(factor, 90) }).Analyze()[0];

        var alert = Assert.Single(turbine.Alerts);
        Assert.Equal((TroubleAnalysis.SensorFault, AlertCause.Anemometer, double.NaN), (alert.Rule, alert.Cause, alert.LostKwh));
        Assert.Equal(Math.Sign(factor - 1), Math.Sign(alert.SizePct));

        // Those 30 days would seem to be 50 MWh off. Their loss is unknown, and their hours still count as available.
        Assert.Equal(0, turbine.EnergyKwh.Lost.Performance, tolerance: 8000);
        Assert.Equal(30 * 24, turbine.Unmeasured.NoExpectation.Hours, tolerance: 24);
        Assert.Equal(1, turbine.Availability.Coverage, tolerance: 0.01);
    }

    [Theory]
    [InlineData(1.08, 12)]
    [InlineData(0.95, 30)]
    public void An_anemometer_that_was_wrong_at_first_loses_no_energy_and_its_later_reading_becomes_the_usual_one(double factor, int days)
    {
        var turbine = (Farm with { Reading = OnFirst(factor, 0, untilDay: days) }).Analyze()[0];

        var alert = Assert.Single(turbine.Alerts);
        Assert.Equal(AlertCause.Anemometer, alert.Cause);
        Assert.NotNull(alert.Cleared);
        Assert.Equal(0, turbine.EnergyKwh.Lost.Performance, tolerance: 8000);
    }

    [Fact]
    public void Less_wind_at_one_turbine_is_no_loss() =>
        Assert.Empty((Farm with { Wind = OnFirst(0.93, 80) }).Analyze().SelectMany(turbine => turbine.Alerts));

    [Theory]
    [InlineData(1.06)]
    [InlineData(0.94)]
    public void A_loss_is_still_found_while_the_anemometer_is_off(double factor)
    {
        var alerts = (Farm with { Reading = OnFirst(factor, 70), Output = OnFirst(0.9, 100) }).Analyze()[0].Alerts;

        Assert.Equal(
            [(TroubleAnalysis.SensorFault, null), (ShiftAnalysis.Underperformance, (DateTime?)null)],
            alerts.Select(alert => (alert.Rule, alert.Cleared))
        );
        Assert.Equal(true, alerts[1].Confirmed);
        Assert.Equal(-10, alerts[1].SizePct, tolerance: 1.5);
    }

    [Fact]
    public void A_lone_turbine_says_that_it_has_one_witness()
    {
        var alert = Assert.Single((Farm with { Turbines = 1, Output = OnFirst(0.8, 80) }).Analyze()[0].Alerts);

        Assert.Equal((ShiftAnalysis.Underperformance, false), (alert.Rule, alert.Confirmed));
        Assert.Contains("it may be the anemometer", alert.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Of_two_turbines_the_one_whose_own_ratio_moved_has_dropped()
    {
        var turbines = (Farm with { Turbines = 2, Output = OnFirst(0.9, 80) }).Analyze();

        Assert.Equal([1, 0], turbines.Select(turbine => turbine.Alerts.Count));
    }

    [Fact]
    public void A_loss_of_the_stated_sensitivity_is_raised_within_14_days_and_one_of_two_thirds_of_it_is_not()
    {
        var stated = SensitivityOf(Farm) / 100;
        DateTime? Raised(double loss) => (Farm with { Output = OnFirst(1 - loss, 100) }).Analyze()[0].Alerts.SingleOrDefault()?.Raised;

        Assert.InRange(Raised(stated) ?? DateTime.MaxValue, DateOf(101), DateOf(114));
        Assert.False(Raised(2 * stated / 3) <= DateOf(114));
    }

    [Fact]
    public void The_stated_sensitivity_follows_the_noise_and_is_unknown_at_first()
    {
        var lone = Farm with { Turbines = 1 };
        var wandering = lone with { Reading = (_, day) => 1 + (0.03 * Math.Sin(day / 4.0)) };

        Assert.True(SensitivityOf(Farm) < SensitivityOf(lone));
        Assert.True(SensitivityOf(lone) < SensitivityOf(wandering));
        Assert.Equal(double.NaN, SensitivityOf(Farm with { Days = 15 }));
    }

    [Fact]
    public void A_turbine_that_is_far_below_its_farm_from_the_first_day_is_found_and_clears_when_it_is_mended()
    {
        var turbines = (Farm with { Output = OnFirst(0.85, 0, untilDay: 80) }).Analyze();

        var alert = Assert.Single(turbines[0].Alerts);
        Assert.Equal((ShiftAnalysis.Underperformance, true, DateOf(0)), (alert.Rule, alert.Confirmed, alert.Onset));
        Assert.Equal(-15, alert.SizePct, tolerance: 2);
        Assert.InRange(alert.Cleared ?? default, DateOf(81), DateOf(90));
        Assert.Empty(turbines.Skip(1).SelectMany(turbine => turbine.Alerts));
    }

    [Fact]
    public void In_a_farm_of_three_it_is_found_too_and_a_later_drop_is_an_incident_and_a_loss_of_its_own()
    {
        var farm = Farm with { Turbines = 3, Output = (turbine, day) => OnFirst(0.85, 0)(turbine, day) * OnFirst(0.9, 50)(turbine, day) };

        var alerts = farm.Analyze()[0].Alerts;

        Assert.Equal([-15, -10], alerts.Select(alert => 5 * Math.Round(alert.SizePct / 5)));
        Assert.NotEqual(alerts[0].Incident, alerts[1].Incident);
    }

    [Fact]
    public void Neither_a_poor_place_nor_a_high_anemometer_makes_a_turbine_far_below_its_farm()
    {
        Assert.Empty((Farm with { Days = 40, Wind = OnFirst(0.88, 0) }).Analyze()[0].Alerts);
        Assert.Empty((Farm with { Days = 40, Reading = OnFirst(1.12, 0) }).Analyze()[0].Alerts);
    }

    [Fact]
    public void Neighbours_are_those_whose_power_follows_the_turbines_own_whatever_their_names()
    {
        var run = new BatchRun(_ => PaperTurbine.Datasheet);
        foreach (
            var (turbine, samples) in new NoisyFarm(Turbines: 18, Days: 10) { Row = turbine => turbine % 2 }
                .Samples()
                .Index()
        )
        {
            samples.ForEach(sample => run.Add(new TurbineId("paper", $"{(char)('A' + turbine)}"), sample));
        }

        var neighbours = NeighbourSearch.Of([.. run.Run().Single().Turbines]);

        Assert.Equal([2, 4, 6, 8, 10, 12, 14, 16], neighbours[0].Order());
        Assert.Equal([1, 3, 5, 7, 11, 13, 15, 17], neighbours[9].Order());
    }

    [Fact]
    public void Days_that_are_judged_as_they_come_end_with_the_losses_of_one_pass()
    {
        var farm = Farm with { Turbines = 3, Reading = OnFirst(1.06, 70, untilDay: 100) };
        var live = new FarmTwin("paper", AnalysisCatalog.Create());
        var sources = Array.ConvertAll(farm.Samples(), samples => new GrowingSource(samples));
        foreach (var (index, source) in sources.Index())
        {
            live.Add(new TurbineTwin(new TurbineId("paper", $"{(char)('A' + index)}"), PaperTurbine.Datasheet, source));
        }

        // The service also knows a turbine that has only events.
        live.Add(new TurbineTwin(new TurbineId("paper", "Z"), PaperTurbine.Datasheet, new GrowingSource([])));
        foreach (var days in Enumerable.Range(EventTime.Day(PaperTurbine.StartMs), farm.Days).Chunk(5))
        {
            foreach (var (twin, source) in live.Turbines.Zip(sources))
            {
                source.LastDay = days[^1];
                live.Update(twin, days.ToDictionary(day => day, EventTime.StartOfDay));
            }

            live.Judge();
        }

        var expected = farm.Analyze()[0];
        Assert.InRange(expected.Unmeasured.NoExpectation.Hours, 25 * 24, 35 * 24);
        Assert.Equal(expected.Alerts.Select(alert => alert.SizePct), live.AlertsOf(live.Turbines[0]).Select(alert => alert.SizePct));
        Assert.Equal(expected.EnergyKwh.Lost, Losses.Of(live.Turbines[0].TotalSums()));
    }

    private static DateTime DateOf(int day) => EventTime.ToUtc(PaperTurbine.StartMs).AddDays(day);

    private static double SensitivityOf(NoisyFarm farm) =>
        ((SensitivityReport)farm.Analyze()[0].Sections[ShiftAnalysis.SensitivitySection]).LossPct;

    private sealed class GrowingSource : IIntervalSource
    {
        private readonly IIntervalSource all;

        public GrowingSource(List<Sample> samples)
        {
            var packed = new PackedSamples();
            samples.ForEach(sample => packed.Add(sample));
            all = packed.ToIntervals();
        }

        public int LastDay { get; set; }

        public ReadOnlySpan<Interval> Day(int day) => day <= LastDay ? all.Day(day) : [];
    }
}
