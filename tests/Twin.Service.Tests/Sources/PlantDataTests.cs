using System.Text.Json;
using Twin.Core.Performance;
using Twin.Core.Reports;
using Twin.Core.Telemetry;

namespace Twin.Service.Tests.Sources;

/// <summary>What plants really send gives the right figures: values on change, bad qualities, impossible values and wrong clocks.</summary>
public sealed class PlantDataTests
{
    [Theory]
    [InlineData("on-change-stop", "stopped", 3)]
    [InlineData("on-change-rated", "energy", 7993)]
    [InlineData("on-change-limit", "curtailed", 3)]
    [InlineData("on-change-nacelle", "travel", 50)]
    [InlineData("on-change-nacelle", "moves", 5)]
    [InlineData("on-change-mean", "energy", 635)]
    public void Values_on_change_give_what_the_whole_stream_gives(string name, string figure, double expected)
    {
        using var plant = new Plant(new() { Topic = Plant.UsualTopic, OnChange = true }).Send(name);
        using var ordinary = new Plant().Send(name);
        double Of(TurbineReport report) =>
            figure switch
            {
                "energy" => report.EnergyKwh.Actual,
                "travel" => report.Yaw.TravelDeg,
                "moves" => report.Yaw.Moves,
                _ => report.StateHours[figure],
            };

        Assert.Equal(expected, Of(plant["T1"]), figure == "energy" ? 0.6 : 1e-6);
        Assert.Equal(Of(ordinary["CONTROL"]), Of(plant["T1"]), 1e-6);
        Assert.Equal(Json(plant["CONTROL"]), Json(plant["T1"]));
        Assert.Equal("", plant.Problems);
    }

    [Fact]
    public void Zeros_marked_bad_are_missing_and_raise_no_stop()
    {
        using var plant = new Plant().Send("bad-quality-zero");

        Assert.Equal(18, plant.Values("T1", Signal.PowerKw).Count(double.IsNaN));
        Assert.DoesNotContain(double.NaN, plant.Values("T1", Signal.WindSpeedMs));
        Assert.Equal([0, 0], [plant["T1"].StateHours["stopped"], plant["T1"].EnergyKwh.Lost.Stopped]);

        // T2 has one quality for its whole sample, which covers its wind too.
        Assert.Equal(0, plant["T2"].StateHours["stopped"]);
        Assert.Equal(18 + 36, plant.Source.BadValues);
    }

    [Fact]
    public void Stale_values_marked_bad_count_for_nothing()
    {
        using var plant = new Plant().Send("bad-quality-stale");

        Assert.Equal(686, plant["T1"].EnergyKwh.Actual, 0.6);
        Assert.Equal(0.25, plant["T1"].Coverage, 1e-9);
    }

    [Theory]
    [InlineData("stale-resent", "T1", 686)]
    [InlineData("counter-as-power", "T1", double.NaN)]
    [InlineData("counter-as-power", "T2", double.NaN)]
    [InlineData("counter-as-power", "T3", 1792)]
    [InlineData("counter-as-power", "T4", 1792 - (1061.6 / 6))]
    [InlineData("unsigned-wrap", "T2", 1132)]
    [InlineData("unsigned-wrap", "T1", 1132)]
    [InlineData("means-over-live", "BACKFILL", 893)]
    [InlineData("means-over-live", "BACKFILL2", 893)]
    public void Energy_is_that_of_the_sound_readings(string name, string turbine, double kwh)
    {
        using var plant = new Plant().Send(name);

        Assert.Equal(kwh, plant[turbine].EnergyKwh.Actual, 1.0);
    }

    [Fact]
    public void A_wrapped_power_leaves_the_wind_beside_it()
    {
        using var plant = new Plant().Send("unsigned-wrap");

        Assert.Equal(12, plant.Values("T2", Signal.WindSpeedMs).Count(double.IsFinite));
    }

    [Theory]
    [InlineData("clock-steps-back", 6, 0)]
    [InlineData("clock-frozen", 11, 5)]
    public void Replaced_values_are_counted_apart_from_duplicates(string name, int replaced, int duplicates)
    {
        using var plant = new Plant().Send(name);

        Assert.Equal(
            [replaced, duplicates],
            [
                plant.Core.Fleet.Turbines.Sum(turbine => turbine.Progress.Replaced),
                plant.Core.Fleet.Turbines.Sum(turbine => turbine.Progress.Duplicate),
            ]
        );
    }

    [Fact]
    public void A_stamp_ahead_of_the_clock_is_not_the_latest_and_neither_hides_nor_clears_a_silence()
    {
        using var plant = new Plant().Send("clock-ahead");
        Assert.Equal(TurbineState.Stopped, plant["T1"].Latest.State);
        Assert.Equal(Json(plant["CONTROL"]), Json(plant["T1"]));
        Assert.Contains("The clock of north/T1 is ahead", plant.Problems, StringComparison.Ordinal);

        foreach (var hours in new[] { 2, 18.5, 3 })
        {
            plant.Core.Rest();
            plant.Crash();
            plant.Clock.Advance(TimeSpan.FromHours(hours));
            plant.Core.Rest();

            var silence = Assert.Single(plant["T1"].Alerts, alert => alert.Rule == "no_data");
            Assert.Equal(
                (plant["CONTROL"].Alerts.Single(alert => alert.Rule == "no_data").Raised, null),
                (silence.Raised, silence.Cleared)
            );
        }

        Assert.Equal(760, plant.Values("T1", Signal.PowerKw)[^1]);
        Assert.DoesNotContain("clock", plant.Problems, StringComparison.Ordinal);
    }

    private static string Json(TurbineReport report) =>
        JsonSerializer.Serialize(
            new
            {
                report.Intervals,
                report.Latest,
                report.EnergyKwh,
                report.StateHours,
                report.Yaw,
                Alerts = report.Alerts.Select(alert => alert.Rule),
            },
            ReportJson.Indented
        );
}
