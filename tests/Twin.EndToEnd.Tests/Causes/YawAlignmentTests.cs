using Twin.Core.Alerts;
using Twin.Core.Analyses.Alignment;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Simulator;
using static Twin.EndToEnd.Tests.Causes.PlantedFarm;

namespace Twin.EndToEnd.Tests.Causes;

public sealed class YawAlignmentTests
{
    private static readonly List<TurbineReport> Sound = new PlantedFarm().Run();

    [Theory]
    [InlineData(30)]
    [InlineData(-110)]
    [InlineData(180)]
    public void A_reset_encoder_is_told_once_and_leaves_the_wind_rose_and_the_losses_as_they_were(double degrees)
    {
        var farm = new PlantedFarm(new EncoderOffset("T01", OnsetDay, degrees)).Run();

        var alert = Assert.Single(farm.SelectMany(turbine => turbine.Alerts));
        Assert.Equal(("yaw_offset", Severity.Info, null, true), (alert.Rule, alert.Severity, alert.Cause, alert.Cleared is not null));
        Assert.Contains("encoder was reset", alert.Message);
        AssertSameRose(Sound[0], farm[0]);
        Assert.Equal(1, farm[0].EnergyKwh.Expected / Sound[0].EnergyKwh.Expected, 0.001);
    }

    [Fact]
    public void A_north_that_is_set_right_is_not_put_wrong_again()
    {
        var farm = new PlantedFarm(new EncoderOffset("T01", 0, 100) { Days = OnsetDay }).Run();

        AssertSameRose(Sound[0], farm[0]);
    }

    [Fact]
    public void A_wind_direction_from_a_sensor_of_its_own_is_left_alone_when_the_nacelle_jumps()
    {
        var farm = new PlantedFarm
        {
            Spoil = sample => With(sample, Signal.NacellePositionDeg, Angle.Normalize(sample[Signal.NacellePositionDeg] + 70)),
        }.Run();

        Assert.Contains(farm[0].Alerts, alert => alert.Rule == "yaw_offset");
        AssertSameRose(Sound[0], farm[0]);
    }

    [Fact]
    public void A_moved_vane_stays_an_alert_with_its_cost_until_it_is_set_right()
    {
        var moved = new VaneOffset("T01", OnsetDay, 18);

        var open = new PlantedFarm(moved).Run()[0].Alerts;
        var mended = new PlantedFarm(moved with { Days = 30 }).Run()[0].Alerts;

        Assert.Equal(["underperformance", "yaw_offset"], open.Select(alert => alert.Rule).Order());
        Assert.All(open, alert => Assert.Equal((AlertCause.YawMisalignment, null), (alert.Cause, alert.Cleared)));

        Assert.True(open.Single(alert => alert.Rule == "yaw_offset").Confirmed);

        // cos² 18° is 0.905.
        Assert.All(open, alert => Assert.Equal(-9.5, alert.SizePct, 2.0));
        Assert.NotNull(Assert.Single(mended, alert => alert.Rule == "yaw_offset").Cleared);
    }

    [Fact]
    public void Of_two_turbines_both_hear_of_a_reset_and_neither_is_turned()
    {
        var farm = new PlantedFarm(new EncoderOffset("T01", OnsetDay, 60)) { Turbines = 2 }.Run();

        Assert.All(farm, turbine => Assert.Contains("one of the two", Assert.Single(turbine.Alerts).Message));
        Assert.DoesNotContain(farm.SelectMany(turbine => turbine.Notes), note => note.Contains("take that out", StringComparison.Ordinal));
    }

    [Fact]
    public void Of_two_turbines_only_the_one_whose_output_fell_hears_of_a_moved_vane()
    {
        var farm = new PlantedFarm(new VaneOffset("T01", OnsetDay, 22)) { Turbines = 2 }.Run();

        Assert.Equal(AlertCause.YawMisalignment, Assert.Single(farm[0].Alerts, alert => alert.Rule == "yaw_offset").Cause);
        Assert.Empty(farm[1].Alerts);
    }

    [Fact]
    public void A_frozen_position_sensor_is_no_jump()
    {
        var farm = new PlantedFarm(new FrozenSensor("T01", OnsetDay, Signal.NacellePositionDeg) { Days = 30 })
        {
            Signals = [Signal.WindSpeedMs, Signal.PowerKw, Signal.NacellePositionDeg],
        }.Run();

        Assert.DoesNotContain(farm.SelectMany(turbine => turbine.Alerts), alert => alert.Rule == "yaw_offset");
    }

    [Theory]
    [InlineData(14)]
    [InlineData(35)]
    public void An_angle_that_the_vane_shows_for_days_stays_a_loss(double degrees)
    {
        var kept = Math.Pow(Math.Cos(double.DegreesToRadians(degrees)), 2);
        Sample Turned(Sample sample)
        {
            sample[Signal.VaneDeg] += degrees;
            sample[Signal.NacellePositionDeg] = Angle.Normalize(sample[Signal.NacellePositionDeg] - degrees);
            return With(sample, Signal.PowerKw, sample[Signal.PowerKw] * (sample[Signal.PowerKw] < 1950 ? kept : 1));
        }

        var turbine = new PlantedFarm { Spoil = Turned }.Run()[0];

        Assert.Equal(1, turbine.EnergyKwh.Expected / Sound[0].EnergyKwh.Expected, 0.003);
        Assert.Equal(AlertCause.YawMisalignment, Assert.Single(turbine.Alerts, alert => alert.Rule == "underperformance").Cause);
    }

    [Fact]
    public void A_vane_that_was_always_off_shows_as_static_misalignment()
    {
        var found = new PlantedFarm(new VaneOffset("T01", 0, 8))
            .Run()
            .ConvertAll(turbine => (Misalignment)turbine.Sections[MisalignmentAnalysis.Section]);

        Assert.InRange(8, found[0].Low, found[0].High);
        Assert.True(found[0].Low > 0, $"{found[0]}");
        Assert.All(found.Skip(1), sound => Assert.InRange(0, sound.Low, sound.High));
    }

    [Fact]
    public void With_no_vane_the_cost_of_yaw_error_and_the_misalignment_are_unknown()
    {
        var turbine = new PlantedFarm { Signals = [Signal.WindSpeedMs, Signal.PowerKw, Signal.NacellePositionDeg] }.Run()[0];

        Assert.Equal(double.NaN, turbine.Yaw.ErrorLossKwh);
        Assert.Equal(Misalignment.Unknown, turbine.Sections[MisalignmentAnalysis.Section]);
    }

    private static Sample With(Sample sample, Signal signal, double value)
    {
        sample[signal] = value;
        return sample;
    }

    private static void AssertSameRose(TurbineReport expected, TurbineReport actual) =>
        Assert.All(expected.WindRose.Zip(actual.WindRose), pair => Assert.Equal(pair.First.Share, pair.Second.Share, 0.006));
}
