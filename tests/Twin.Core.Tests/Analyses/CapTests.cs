using Twin.Core.Settings;
using Twin.Core.Telemetry;
using static Twin.Core.Tests.PaperTurbine;

namespace Twin.Core.Tests.Analyses;

public sealed class CapTests
{
    [Theory]
    [InlineData(8.3)]
    [InlineData(12.5)]
    public void A_turbine_that_never_saw_full_load_has_no_rating_and_no_capacity_factor(double strongestMs)
    {
        var farm = PaperFarm.Of(new PaperTurbine().Run(24, 3.7, strongestMs));

        var report = farm.Turbines[0];
        Assert.All([report.Twin.RatedKw, report.CapacityFactor, report.Windows[0].CapacityFactor, farm.Total.CapacityFactor], figure =>
            Assert.Equal(double.NaN, figure)
        );
        Assert.Contains(report.Notes, note => note.StartsWith("Full load was not seen", StringComparison.Ordinal));
    }

    [Fact]
    public void A_curve_that_is_flat_from_light_wind_on_gives_no_rating()
    {
        var report = Analyze(new PaperTurbine().Run(48, 4, 16, kw => Math.Min(kw, 400)), new TurbineSettings()).Report;

        Assert.Equal((double.NaN, double.NaN), (report.Twin.RatedKw, report.CapacityFactor));
    }

    [Fact]
    public void A_configured_rating_needs_no_full_load()
    {
        var report = Analyze(new PaperTurbine().Run(24, 4, 8), new TurbineSettings { RatedKw = 2000 }).Report;

        Assert.Equal(600.0 / 2000, report.CapacityFactor, tolerance: 0.005);
        Assert.Empty(report.Alerts);
    }

    [Fact]
    public void A_turbine_that_flattens_far_below_its_neighbours_is_capped_and_a_smaller_one_is_not()
    {
        var farm = PaperFarm.Of(new PaperTurbine().Run(48), Capped(48), new PaperTurbine().Run(48, 4, 16, kw => 0.3 * kw));

        Assert.Equal([0, 1, 0], farm.Turbines.Select(turbine => turbine.Alerts.Count));
        Assert.True(farm.Turbines[1].Alerts[0] is { Rule: "capped", Cleared: null });
        Assert.Matches("600 kW.*2,000 kW", farm.Turbines[1].Alerts[0].Message);
    }

    [Fact]
    public void A_rating_that_is_set_to_the_cap_ends_the_finding() =>
        Assert.Empty(
            PaperFarm
                .Of(name => new TurbineSettings { RatedKw = name == "B" ? 600 : null }, new PaperTurbine().Run(48), Capped(48))
                .Turbines[1]
                .Alerts
        );

    [Fact]
    public void A_cap_below_the_configured_rating_is_not_learned_and_its_loss_is_curtailment()
    {
        var capped = Capped(48);

        var report = Analyze(capped).Report;

        var lostKwh = capped.Sum(sample => CurveKw(sample[Signal.WindSpeedMs]) - sample[Signal.PowerKw]) / 6;
        Assert.Equal(lostKwh, report.EnergyKwh.Lost.Curtailed, tolerance: 0.05 * lostKwh);
        Assert.Equal("capped", Assert.Single(report.Alerts).Rule);
    }

    [Fact]
    public void The_alert_clears_after_the_first_day_above_the_cap()
    {
        var report = Analyze(Capped(240).Run(72), Datasheet with { ReferenceUntil = new DateOnly(2020, 1, 11) }).Report;

        Assert.Equal(new DateTime(2020, 1, 12), Assert.Single(report.Alerts).Cleared);
    }

    // The wind rises and falls slowly, as a cap is known by power that stays flat.
    private static PaperTurbine Capped(double hours)
    {
        var turbine = new PaperTurbine();
        while (turbine.Count < 6 * hours)
        {
            var windMs = 10 - (6 * Math.Cos(turbine.Count / 7.0));
            turbine.Run(0.1, windMs, windMs, kw => Math.Min(kw, 600));
        }

        return turbine;
    }
}
