using Twin.Core.Settings;
using Twin.Core.Telemetry;
using static Twin.Core.Tests.PaperTurbine;

namespace Twin.Core.Tests.Performance;

public sealed class LoanTests
{
    [Theory]
    [InlineData(-3)]
    [InlineData(0.4)]
    public void A_dead_turbine_borrows_a_neighbours_curve_and_its_loss_counts_in_the_farm(double standingKw)
    {
        var sound = new PaperTurbine().Run(24);

        var farm = PaperFarm.Of(sound, sound, new PaperTurbine().Run(24, 4, 16, _ => standingKw));

        var dead = farm.Turbines[2];
        Assert.Equal(Kwh(sound), dead.EnergyKwh.Lost.Stopped, tolerance: 0.01 * Kwh(sound));
        Assert.Equal(2.0 / 3, farm.Total.Availability.Energy, tolerance: 0.005);
        Assert.Equal(("B", false), (dead.Twin.BorrowedFrom, dead.Twin.Calibrated));
        Assert.Contains(dead.Notes, note => note.Contains("borrows that of B", StringComparison.Ordinal));
    }

    [Fact]
    public void A_turbine_that_ran_only_in_light_wind_borrows_too_and_a_smaller_one_does_not()
    {
        var sound = new PaperTurbine().Run(48);
        var failed = new PaperTurbine().Run(12, 4, 7).Run(36, 14, 16, _ => 0);

        var farm = PaperFarm.Of(sound, failed, new PaperTurbine().Run(48, 4, 7, kw => 0.4 * kw));

        Assert.Equal(36 * 2000, farm.Turbines[1].EnergyKwh.Lost.Stopped, tolerance: 300);
        Assert.Equal([null, "A", null], farm.Turbines.Select(turbine => turbine.Twin.BorrowedFrom));
    }

    [Fact]
    public void A_turbine_borrows_only_from_its_own_type_and_with_none_its_loss_is_unknown_and_named()
    {
        var dead = new PaperTurbine().Run(24, 4, 16, _ => 0);
        var ratings = new Dictionary<string, double>
        {
            ["A"] = 2000,
            ["B"] = 800,
            ["C"] = 800,
            ["D"] = 5000,
        };

        var farm = PaperFarm.Of(
            name => new TurbineSettings { RatedKw = ratings[name] },
            new PaperTurbine().Run(24),
            new PaperTurbine().Run(24, 4, 16, kw => 0.4 * kw),
            dead,
            dead
        );

        Assert.Equal([null, null, "B", null], farm.Turbines.Select(turbine => turbine.Twin.BorrowedFrom));
        Assert.Equal(double.NaN, farm.Turbines[3].EnergyKwh.Lost.Stopped);
        Assert.Equal("Unknown for D, and left out of the farm's totals: losses, availability.", Assert.Single(farm.Total.Notes));
    }

    [Fact]
    public void A_turbine_with_no_power_at_all_gets_an_estimate_from_its_own_wind()
    {
        var sound = new PaperTurbine().Run(24);

        var report = PaperFarm.Of(sound, new PaperTurbine().Run(24, 4, 16, _ => double.NaN)).Turbines[1];

        Assert.Equal(Kwh(sound), report.Unmeasured.NoPower.ExpectedKwh, tolerance: 0.01 * Kwh(sound));
        Assert.Equal(double.NaN, report.EnergyKwh.Lost.Stopped);
    }

    private static double Kwh(IEnumerable<Sample> samples) => samples.Sum(sample => sample[Signal.PowerKw]) / 6;
}
