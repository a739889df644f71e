using Twin.Core.Reports;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using static Twin.Core.Tests.PaperTurbine;

namespace Twin.Core.Tests.Analyses;

public sealed class UnmeasuredTests
{
    private const int Day = EventTime.SlotsPerDay;

    [Fact]
    public void A_silent_turbine_is_estimated_from_its_neighbours_wind_at_its_own_usual_share()
    {
        // C stands in a wake that takes 1 m/s, and B stands still while C is silent.
        var waked = new PaperTurbine().Run(24 * 25, 5, 11);
        var missedKwh = Kwh(waked.GetRange(20 * Day, 3 * Day));
        waked.RemoveRange(20 * Day, 3 * Day);
        var stopping = new PaperTurbine().Run(24 * 20, 6, 12).Run(72, 6, 12, _ => 0).Run(48, 6, 12);

        var farm = PaperFarm.Of(_ => Datasheet, new PaperTurbine().Run(24 * 25, 6, 12), stopping, waked);

        var report = farm.Turbines[2];
        Assert.Equal(72, report.Unmeasured.NoPower.EstimatedHours, 6);
        Assert.Equal(missedKwh, report.Unmeasured.NoPower.ExpectedKwh, tolerance: 0.01 * missedKwh);
        Assert.Equal(0, report.EnergyKwh.Lost.Stopped);
        Assert.Equal(22.0 / 25, report.Availability.Coverage, 9);
        Assert.Equal(report.Unmeasured, farm.Total.Unmeasured);
    }

    [Fact]
    public void A_turbine_that_stays_silent_is_counted_until_the_farms_last_interval()
    {
        var report = PaperFarm.Of(_ => Datasheet, new PaperTurbine().Run(78, 14, 16), new PaperTurbine().Run(24, 14, 16)).Turbines[1];

        Assert.Equal(54, report.Unmeasured.NoPower.Hours, 6);
        Assert.Equal(54 * 2000, report.Unmeasured.NoPower.ExpectedKwh, tolerance: 1);
        Assert.Contains("Warning: its data ends on 2020-01-01, while the farm's goes on until 2020-01-04.", report.Notes);
    }

    [Fact]
    public void A_turbine_that_is_an_interval_behind_the_others_is_not_silent() =>
        Assert.Equal(default, PaperFarm.Of(_ => Datasheet, new PaperTurbine().Run(30.1), new PaperTurbine().Run(30)).Total.Unmeasured);

    [Fact]
    public void A_stop_behind_a_frozen_anemometer_is_estimated_apart_and_does_not_count_as_available()
    {
        var blind = new PaperTurbine().Run(42).Run(6, 14, 16, _ => 0).Run(24, 14, 16, _ => 0, (Signal.WindSpeedMs, 14.56));

        var report = PaperFarm.Of(_ => Datasheet, new PaperTurbine().Run(42).Run(30, 14, 16), blind).Turbines[1];

        Assert.Equal(24, report.Unmeasured.NoExpectation.EstimatedHours, 6);
        Assert.Equal(24 * 2000, report.Unmeasured.NoExpectation.ExpectedKwh, tolerance: 200);
        Assert.Equal(0, report.Unmeasured.NoExpectationActualKwh);
        Assert.Equal(6 * 2000, report.EnergyKwh.Lost.Stopped, tolerance: 50);
        Assert.Equal(42.0 / 48, report.Availability.Time, 9);
        Assert.Equal(48.0 / 72, report.Availability.Coverage, 9);
    }

    [Fact]
    public void With_no_neighbour_a_silence_has_hours_and_no_estimate()
    {
        var turbine = new PaperTurbine().Run(24);
        turbine.RemoveRange(36, 36);

        var silent = Analyze(turbine).Report.Unmeasured.NoPower;

        Assert.Equal((6, 0, double.NaN), (Math.Round(silent.Hours, 6), silent.EstimatedHours, silent.ExpectedKwh));
    }

    [Fact]
    public void Hourly_means_leave_nothing_unmeasured() =>
        Assert.Equal(default, Analyze(new PaperTurbine().Run(72).Where((_, slot) => slot % 6 == 0)).Report.Unmeasured);

    [Fact]
    public void A_blank_turbine_has_an_open_alert_and_the_farm_says_that_it_is_left_out()
    {
        var farm = PaperFarm.Of(new PaperTurbine().Run(24), Enumerable.Range(0, Day).Select(slot => At(600 * slot)));

        Assert.True(Assert.Single(farm.Turbines[1].Alerts) is { Rule: "no_data", Cleared: null });
        Assert.Equal(0.5, farm.Total.Availability.Coverage, 9);
        Assert.Equal(
            "Unknown for B, and left out of the farm's totals: energy, losses, availability, capacity factor.",
            Assert.Single(farm.Total.Notes)
        );
    }

    [Fact]
    public void With_no_sound_wind_a_loss_is_unknown_and_not_zero()
    {
        var report = Analyze(new PaperTurbine().Run(24, 4, 16, null, (Signal.WindSpeedMs, double.NaN))).Report;

        Assert.All([report.EnergyKwh.Lost.Stopped, report.Availability.Time, report.Availability.Energy], figure =>
            Assert.Equal(double.NaN, figure)
        );
        Assert.Contains(report.Notes, TurbineNotes.IsWarning);
    }

    [Fact]
    public void Producing_rows_alone_give_one_note_no_availability_and_an_alert_only_for_a_long_silence()
    {
        var turbine = Weather(days: 30);
        turbine.RemoveRange(15 * Day, 8 * Day);

        var report = Analyze(turbine.Where(sample => sample[Signal.PowerKw] > 0), new TurbineSettings()).Report;

        Assert.Contains(
            "standstills seem to be filtered out",
            Assert.Single(report.Notes, TurbineNotes.IsWarning),
            StringComparison.Ordinal
        );
        Assert.All(
            [report.Availability.Time, report.Availability.Energy, report.Windows[2].AvailabilityTime, report.CapacityFactor],
            figure => Assert.Equal(double.NaN, figure)
        );
        Assert.True(Assert.Single(report.Alerts) is { Rule: "no_data", Onset.Day: 15 or 16 });
    }

    [Fact]
    public void A_poor_link_is_not_taken_for_a_filter()
    {
        var report = Analyze(Weather(days: 10).Where((_, slot) => slot % Day is < 60 or >= 72)).Report;

        Assert.Equal(10, report.Alerts.Count(alert => alert.Rule == "no_data"));
        Assert.Equal(1, report.Availability.Time);
    }

    private static double Kwh(IEnumerable<Sample> samples) => samples.Sum(sample => sample[Signal.PowerKw]) / 6;

    // The wind swings between a calm and full load about twice a day.
    private static PaperTurbine Weather(int days)
    {
        var turbine = new PaperTurbine();
        while (turbine.Count < days * Day)
        {
            var windMs = 8.5 - (7.5 * Math.Cos(turbine.Count / 13.0));
            turbine.Run(0.1, windMs, windMs);
        }

        return turbine;
    }
}
