using Twin.Core.Performance;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using static Twin.Core.Tests.PaperTurbine;

namespace Twin.Core.Tests.Performance;

public sealed class StateTests
{
    private const int ReferenceHours = 240;
    private static readonly TurbineSettings Learned = Datasheet with { ReferenceUntil = new DateOnly(2020, 1, 11) };

    [Theory]
    [InlineData("normal", null)]
    [InlineData("calm", null)]
    [InlineData("storm", null)]
    [InlineData("stopped", "stopped_in_wind")]
    [InlineData("curtailed", "derating")]
    [InlineData("icing", "icing")]
    [InlineData("sensor_fault", "sensor_fault")]
    public void Six_hours_of_a_condition_get_its_state_and_raise_and_clear_its_alert_once(string state, string? rule)
    {
        var turbine = new PaperTurbine().Run(ReferenceHours);
        _ = state switch
        {
            "calm" => turbine.Run(6, 0.5, 2.9),
            "storm" => turbine.Run(6, 26, 30, _ => 0),
            "stopped" => turbine.Run(6, 7, 12, _ => -5),
            "curtailed" => turbine.Run(6, 10, 15, _ => 900),
            "icing" => turbine.Run(6, 7, 12, kw => kw / 2, (Signal.TemperatureC, -4)),
            "sensor_fault" => turbine.Run(6, 7, 12, null, (Signal.WindSpeedMs, 2.34)),
            _ => turbine.Run(6),
        };

        var (report, rows) = Analyze(turbine.Run(72), Learned);

        Assert.All(rows.GetRange(ReferenceHours * 6, 36), row => Assert.Equal(state, row.State.Name()));
        Assert.All(rows[..(ReferenceHours * 6)].Concat(rows[^60..]), row => Assert.Equal(TurbineState.Normal, row.State));
        Assert.Equal(rule is null ? [] : [(rule, true)], report.Alerts.Select(alert => (alert.Rule, alert.Cleared is not null)));
    }

    [Theory]
    [InlineData(1, 0.9, 4.5, 0)]
    [InlineData(2, 0.3, 50, 0)]
    [InlineData(3, 0.8, 8, 3)]
    public void Raised_pitch_is_curtailment_only_if_it_lasts_for_three_intervals(
        int intervals,
        double share,
        double pitchDeg,
        int curtailed
    )
    {
        var turbine = new PaperTurbine()
            .Run(ReferenceHours, 4, 12, null, (Signal.PitchDeg, 0))
            .Run(intervals / 6.0, 10, 12, kw => share * kw, (Signal.PitchDeg, pitchDeg));

        var (report, rows) = Analyze(turbine.Run(2, 4, 12, null, (Signal.PitchDeg, 0)), Learned);

        Assert.Equal(curtailed, rows.Count(row => row.State != TurbineState.Normal));
        Assert.Equal(curtailed, rows.Count(row => row.State == TurbineState.Curtailed));
        Assert.Equal(0, report.Windows[0].PerformancePct, tolerance: 0.05);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void An_iced_turbine_that_feathers_and_stands_is_still_iced(int featheringIntervals)
    {
        var turbine = new PaperTurbine()
            .Run(2, 8, 11, _ => 0, (Signal.TemperatureC, -2))
            .Select(
                (sample, index) =>
                    With(sample, (Signal.PowerKw, index < 6 + featheringIntervals ? 400 + index : 0), (Signal.PitchDeg, index < 6 ? 0 : 40))
            );
        var started = new PaperTurbine().Run(0.5, 8, 11, kw => 0.6 * kw, (Signal.TemperatureC, -2));

        var rows = Analyze([.. started, .. turbine.Skip(started.Count)]).Rows;

        Assert.Equal(featheringIntervals >= 3, rows.Exists(row => row.State == TurbineState.Curtailed));
        Assert.All(rows[(6 + featheringIntervals)..], row => Assert.Equal(TurbineState.Icing, row.State));
    }

    [Theory]
    [InlineData(0, "Icing")]
    [InlineData(12, "Curtailed")]
    public void A_loss_in_frost_is_no_ice_once_the_blades_pitch_out(double pitchDeg, string state)
    {
        var turbine = new PaperTurbine()
            .Run(1, 8, 11, kw => 0.6 * kw, (Signal.TemperatureC, -2), (Signal.PitchDeg, 0))
            .Run(6, 8, 11, kw => 0.3 * kw, (Signal.TemperatureC, -2), (Signal.PitchDeg, pitchDeg));

        var (report, rows) = Analyze(turbine);

        Assert.All(rows[6..], row => Assert.Equal(state, row.State.ToString()));
        Assert.Equal(state == "Icing", report.Alerts.Any(alert => alert.Rule == "icing"));
    }

    [Fact]
    public void Losses_fall_to_their_causes_and_add_up()
    {
        var turbine = new PaperTurbine()
            .Run(ReferenceHours)
            .Run(3, 14, 16, _ => 0)
            .Run(2, 14, 16, _ => 1200, (Signal.PowerLimitKw, 1200))
            .Run(1);

        var (report, _) = Analyze(turbine, Learned);

        var energy = report.EnergyKwh;
        Assert.Equal(3 * 2000, energy.Lost.Stopped, tolerance: 20);
        Assert.Equal(2 * 800, energy.Lost.Curtailed, tolerance: 20);
        Assert.Equal(energy.Expected - energy.Actual, energy.Lost.Total(), 6);
        Assert.Equal(1 - (3.0 / 246), report.Availability.Time, 9);
        Assert.Equal(energy.Actual / (energy.Actual + 6000), report.Availability.Energy, 3);
        Assert.Equal(energy.Actual / (2000 * 246), report.CapacityFactor, 9);
    }

    [Fact]
    public void With_no_configuration_the_rating_is_estimated_and_said_to_be()
    {
        var (report, rows) = Analyze(new PaperTurbine().Run(ReferenceHours, 1, 18), new TurbineSettings());

        Assert.Equal((2000, true, "fitted"), (report.Twin.RatedKw, report.Twin.RatedEstimated, report.Twin.Curve));
        Assert.Contains(report.Notes, note => note.Contains("estimated", StringComparison.Ordinal));
        Assert.All(rows, row => Assert.Equal(row.PowerKw, row.CurveKw, tolerance: 80));
    }

    [Fact]
    public void A_later_loss_is_not_learned_away_until_a_new_reference_period_starts()
    {
        var turbine = new PaperTurbine().Run(ReferenceHours, 5, 11).Run(24 * 30, 5, 11, kw => 0.88 * kw);

        var kept = Analyze(turbine, Learned).Report;
        var renewed = Analyze(turbine, Learned with { ReferenceFrom = [new DateOnly(2020, 1, 28)] }).Report;

        Assert.Equal((-12, 0), (Math.Round(kept.Windows[1].PerformancePct), Math.Abs(Math.Round(renewed.Windows[1].PerformancePct))));
        var drop = Assert.Single(kept.Alerts);
        Assert.Equal(
            ("underperformance", new DateTime(2020, 1, 11), null, -12),
            (drop.Rule, drop.Onset, drop.Cleared, Math.Round(drop.SizePct))
        );
        Assert.Equal(0.12 * 1000 * 24 * 29, drop.LostKwh, tolerance: 1000);
        Assert.Equal(new DateTime(2020, 1, 28), Assert.Single(renewed.Alerts).Cleared);
    }

    [Theory]
    [InlineData(15, 1013.25, 0, 1.225)]
    [InlineData(0, 1013.25, 0, 1.292)]
    [InlineData(30, 1013.25, 100, 1.146)]
    public void Air_density_matches_the_tables(double celsius, double hPa, double humidityPct, double kgM3) =>
        Assert.Equal(kgM3, AirDensity.At(Datasheet).KgM3(celsius, hPa, humidityPct), tolerance: 0.002);

    [Fact]
    public void With_no_barometer_the_pressure_is_the_standard_atmospheres_at_the_hub() =>
        Assert.Equal(89_875, AirDensity.At(new TurbineSettings { ElevationM = 900, HubHeightM = 100 }).SitePressurePa, tolerance: 10);

    [Theory]
    [InlineData(4.5, 0)]
    [InlineData(6, 16.0907)]
    [InlineData(10, 147.5900)]
    [InlineData(15, 265.7660)]
    [InlineData(21.5, 262.0413)]
    [InlineData(21.6, 0)]
    public void The_books_polynomial_gives_its_reference_values(double windMs, double kw) =>
        Assert.Equal(
            kw,
            new Core.PowerCurves.PolynomialCurve([376.936, -195.8161, 33.75734, -2.212492, 0.06309095, -0.0006533647], 4.5, 21.5).PowerKw(
                windMs
            ),
            tolerance: 1e-4
        );
}
