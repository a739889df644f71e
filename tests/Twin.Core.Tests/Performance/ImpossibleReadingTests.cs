using Twin.Core.Performance;
using Twin.Core.Plausibility;
using Twin.Core.Reports;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using static Twin.Core.Tests.PaperTurbine;

namespace Twin.Core.Tests.Performance;

public sealed class ImpossibleReadingTests
{
    private static readonly double[] MorningWindsMs = [7.78, 8.42, 8.5, 8.8, 8.62, 9.17, 9.16, 8.93, 8.71, 8.95, 8.22, 8.53];
    private static readonly double[] MorningPowersKw =
    [
        659.1,
        816.0,
        846.1,
        951.7,
        867.5,
        1061.6,
        1039.9,
        991.8,
        928.4,
        971.1,
        768.1,
        852.7,
    ];

    [Theory]
    [InlineData(Signal.WindSpeedMs, 55, 6553.5)]
    [InlineData(Signal.PowerKw, 26_000, 65_525)]
    [InlineData(Signal.PowerKw, -100, -32_000)]
    [InlineData(Signal.TemperatureC, -45, -200)]
    [InlineData(Signal.PressureHpa, 650, 101_325)]
    [InlineData(Signal.NacellePositionDeg, -700, 6553.5)]
    [InlineData(Signal.PitchDeg, 115, 655)]
    [InlineData(Signal.HumidityPct, 101, double.NaN)]
    internal void Rare_weather_is_possible_and_a_broken_register_is_not(Signal signal, double rare, double broken) =>
        Assert.Equal((true, false), (Plausible.IsPossible(signal, rare), Plausible.IsPossible(signal, broken)));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_counter_sent_once_as_power_is_left_out_and_named(bool configured)
    {
        double[] powersKw = [.. MorningPowersKw];
        powersKw[5] = 4_200_868;

        var (report, rows) = Analyze(Means(MorningWindsMs, powersKw), configured ? Datasheet : new TurbineSettings());

        Assert.Equal((MorningPowersKw.Sum() - 1061.6) / 6, report.EnergyKwh.Actual, 6);
        Assert.Equal((TurbineState.SensorFault, 4_200_868), (rows[5].State, rows[5].Received[(int)Signal.PowerKw]));
        Assert.Contains(report.Notes, note => note.StartsWith("For 10 min, power_kw", StringComparison.Ordinal));
    }

    [Fact]
    public void A_register_that_saturates_in_light_wind_is_no_power_in_any_wind()
    {
        var report = Analyze(Means([6.1, 6.3, 9.5, 12.4, 13.1], [300, 3276.7, 1200, 3276.7, 2010])).Report;

        Assert.Equal((300 + 1200 + 2010) / 6.0, report.EnergyKwh.Actual, 6);
        Assert.Contains(report.Notes, note => note.StartsWith("For 20 min, power_kw", StringComparison.Ordinal));
    }

    [Fact]
    public void With_no_rating_set_the_learned_one_tells_what_is_impossible()
    {
        var turbine = new PaperTurbine().Run(12);
        turbine.Run(0.1, 8, 8, _ => 30_000).Run(12);

        var report = Analyze(turbine, new TurbineSettings()).Report;

        Assert.Equal(2000, report.Twin.RatedKw);
        Assert.Equal((turbine.Sum(sample => sample[Signal.PowerKw]) - 30_000) / 6, report.EnergyKwh.Actual, 6);
    }

    [Theory]
    [InlineData(65_525)]
    [InlineData(4_294_967_284)]
    public void An_unsigned_register_that_wraps_is_no_power_and_the_wind_stays(double wrappedKw)
    {
        double[] windsMs = [.. MorningWindsMs[..4], 2.02, 2.15, 2.28, 2.41, .. MorningWindsMs[8..]];
        double[] powersKw = [.. MorningPowersKw[..4], .. Enumerable.Repeat(wrappedKw, 4), .. MorningPowersKw[8..]];

        var report = Analyze(Means(windsMs, powersKw)).Report;

        Assert.Equal(1132, report.EnergyKwh.Actual, tolerance: 0.5);
        Assert.Equal(windsMs.Average(), report.Resource.MeanMs!.Value, 9);
    }

    [Fact]
    public void A_last_day_in_watts_is_a_sensor_fault_with_an_alert_and_no_energy()
    {
        var turbine = new PaperTurbine().Run(72, 6, 10);
        var soundKwh = turbine.Sum(sample => sample[Signal.PowerKw]) / 6;

        var report = Analyze(turbine.Run(24, 6, 10, kw => 1000 * kw), new TurbineSettings { RatedKw = 2050 }).Report;

        Assert.Equal(soundKwh, report.EnergyKwh.Actual, 6);
        Assert.Equal(24, report.StateHours["sensor_fault"], 6);
        Assert.True(Assert.Single(report.Alerts) is { Rule: "sensor_fault", Cleared: null });
        Assert.Contains(report.Notes, note => note.StartsWith(TurbineNotes.UnitWarning, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(2.05)]
    [InlineData(100)]
    [InlineData(0)]
    public void A_limit_in_another_unit_costs_no_twin_hides_no_stop_and_is_named(double limit)
    {
        var turbine = new PaperTurbine()
            .Run(48, 5, 16, null, (Signal.PowerLimitKw, limit))
            .Run(2, 14, 16, _ => 0, (Signal.PowerLimitKw, limit));

        var report = Analyze(turbine, new TurbineSettings()).Report;

        Assert.True(report.Twin.Calibrated);
        Assert.Equal((0, 4000), (report.EnergyKwh.Lost.Curtailed, Math.Round(report.EnergyKwh.Lost.Stopped / 100) * 100));
        Assert.Contains(report.Notes, note =>
            TurbineNotes.IsWarning(note)
            && note.Contains("power_limit_kw", StringComparison.Ordinal)
            && note.Contains("MW", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_limit_that_power_takes_an_interval_to_follow_is_still_a_limit()
    {
        var turbine = new PaperTurbine()
            .Run(24, 5, 16, null, (Signal.PowerLimitKw, 2000))
            .Run(0.1, 14, 16, _ => 900, (Signal.PowerLimitKw, 0));

        var (_, rows) = Analyze(turbine.Run(2, 14, 16, _ => 0, (Signal.PowerLimitKw, 0)));

        Assert.All(rows[^12..], row => Assert.Equal(TurbineState.Curtailed, row.State));
    }

    [Theory]
    [InlineData(-200)]
    [InlineData(-40)]
    public void A_thermometer_stuck_in_the_cold_is_named_and_hides_no_drop(double stuckC)
    {
        var turbine = new PaperTurbine().Run(240, 5, 11).Run(24 * 30, 5, 11, kw => 0.88 * kw, (Signal.TemperatureC, stuckC));

        var open = Analyze(turbine, Datasheet with { ReferenceUntil = new DateOnly(2020, 1, 11) })
            .Report.Alerts.Where(alert => alert.Cleared is null)
            .ToList();

        Assert.Equal(["sensor_fault", "underperformance"], open.Select(alert => alert.Rule));
        Assert.Contains("temperature_c", open[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_sensor_that_stays_impossible_has_its_alert_and_those_that_fail_together_share_one()
    {
        (Signal, double)[] mast = [(Signal.PressureHpa, 0), (Signal.HumidityPct, 255)];
        var turbine = new PaperTurbine()
            .Run(6, 4, 16, null, mast)
            .Run(3, 4, 16, null, [.. mast, (Signal.PitchDeg, 900)])
            .Run(3, 4, 16, null, [.. mast, (Signal.PitchDeg, 0)]);

        var alerts = Analyze(turbine).Report.Alerts;

        Assert.Equal([null, new DateTime(2020, 1, 1, 10, 50, 0)], alerts.Select(alert => alert.Cleared));
        Assert.Matches("pressure_hpa.*humidity_pct", alerts[0].Message);
        Assert.Contains("pitch_deg", alerts[1].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Values_that_a_gateway_sends_again_for_three_hours_are_shown_apart_from_the_energy()
    {
        double[] windsMs = [7.78, 8.42, .. Enumerable.Repeat(8.5, 19), 7.05, 7.62, 7.98];
        double[] powersKw = [659.1, 816.0, .. Enumerable.Repeat(846.1, 19), 480.5, 616.0, 699.3];

        var report = Analyze(Means(windsMs, powersKw)).Report;

        Assert.Equal(686, report.EnergyKwh.Actual, tolerance: 0.5);
        Assert.Contains("Warning: for 3 h, power repeated an earlier value. Those 2,538 kWh are not in the energy.", report.Notes);
        Assert.Equal("sensor_fault", Assert.Single(report.Alerts).Rule);
    }

    [Fact]
    public void Frozen_power_is_no_ceiling_while_the_wind_is_strong_and_full_load_is_not_frozen()
    {
        var turbine = new PaperTurbine().Run(24).Run(3, 14, 16).Run(0.5, 11.5, 12, _ => 2000);
        var soundKwh = turbine.Sum(sample => sample[Signal.PowerKw]) / 6;

        var report = Analyze(turbine.Run(1, 4, 5, _ => 846.1).Run(3, 12, 16, _ => 846.1)).Report;

        Assert.Equal(soundKwh + (846.1 / 6), report.EnergyKwh.Actual, 6);
        Assert.Equal(0, report.StateHours["curtailed"]);
    }

    [Fact]
    public void A_logger_that_writes_zeros_for_days_is_no_calm()
    {
        var report = Analyze(new PaperTurbine().Run(24).Run(72, 0, 0)).Report;

        Assert.True(Assert.Single(report.Alerts) is { Rule: "sensor_fault", Cleared: null });
        Assert.InRange(report.StateHours["sensor_fault"], 71, 72);
    }

    [Theory]
    [InlineData(IntervalMarks.WindHeld | IntervalMarks.PowerHeld, 0, 0, 36)]
    [InlineData(IntervalMarks.WindHeld, 2, 0, 36)]
    [InlineData(IntervalMarks.WindHeld, 40, 36, 18)]
    [InlineData(IntervalMarks.None, 0, 36, 2)]
    internal void A_held_value_is_not_frozen_unless_wind_is_held_for_hours_under_changing_power(
        IntervalMarks marks,
        double stepKw,
        int faulty,
        int learnedFrom
    )
    {
        var nameplate = Core.PowerCurves.Nameplate.Of(Datasheet);
        var intervals = Enumerable
            .Range(0, 36)
            .Select(slot => new Interval
            {
                TimeMs = StartMs + (slot * EventTime.SlotMs),
                DurationS = 600,
                Marks = slot == 0 ? IntervalMarks.None : marks,
                Values = At(0, (Signal.WindSpeedMs, 7.23), (Signal.PowerKw, 846.1 + (slot * stepKw))).Values,
            })
            .ToList();
        using var reference = new ReferenceSet(intervals.Count, nameplate);
        intervals.ForEach(interval => reference.Add(interval));

        var rows = new Core.Days.DayAssessor()
            .Assess([.. intervals], new TurbineModel(Datasheet, nameplate, null), default, new Core.Days.DaySummary(0))
            .ToArray();

        Assert.Equal(faulty, rows.Count(row => row.State == TurbineState.SensorFault));
        Assert.InRange(reference.Intervals.Length, learnedFrom - 1, learnedFrom);
    }

    private static IEnumerable<Sample> Means(double[] windsMs, double[] powersKw) =>
        windsMs.Select((windMs, slot) => At(600 * slot, (Signal.WindSpeedMs, windMs), (Signal.PowerKw, powersKw[slot])));
}
