using Twin.Core.Alerts;
using Twin.Core.Analyses;
using Twin.Core.Analyses.Temperatures;
using Twin.Core.Events;
using Twin.Core.Farm;
using Twin.Core.Reports;
using Twin.Core.Telemetry;

namespace Twin.Core.Tests.Analyses;

public sealed class HeatTests
{
    private const int OnsetDay = 40;

    [Fact]
    public void Channels_of_one_part_that_rise_together_are_one_alert_with_its_size_and_it_clears()
    {
        static double Rise(string channel, double day, double celsius) =>
            celsius + (channel != "stator" && day is >= OnsetDay and < 55 ? (channel == "gear_oil" ? 10 : 8) : 0);

        var during = Farm(Turbine(52, Rise), Turbine(52), Turbine(52));
        var after = Farm(Turbine(70, Rise), Turbine(70));

        var alert = Assert.Single(during[0].Alerts);
        Assert.Equal(
            ("overheating", "gear_oil", AlertCause.Temperature, On(OnsetDay), On(OnsetDay + 4), null),
            (alert.Rule, alert.Component, alert.Cause, alert.Onset, alert.Raised, alert.Cleared)
        );
        Assert.StartsWith("The gearbox ran hot from 2020-02-10: its gear oil was 10.0 K above", alert.Message, StringComparison.Ordinal);
        Assert.Equal((Severity.Warning, true), (alert.Severity, alert.Confirmed));
        Assert.Equal(2, alert.Evidence.Count);
        Assert.Equal([8, 10, 0], during[0].Components.Select(component => Math.Round(component.ExcessC)));
        Assert.All(during[0].Components, component => Assert.InRange(component.RmseC, 0, 0.3));
        Assert.Empty(during[1].Alerts);
        Assert.InRange(Assert.Single(after[0].Alerts).Cleared!.Value, On(56), On(63));
    }

    [Fact]
    public void A_part_that_only_catches_up_with_its_peers_is_info_until_it_is_hotter_than_they_are()
    {
        var renewed = Stator(62, (0, -12), (OnsetDay, 0), (52, 10));
        var peer = Turbine(62);

        var caughtUp = Assert.Single(Farm(renewed[..(52 * 144)], peer, peer)[0].Alerts);
        var hotter = Assert.Single(Farm(renewed, peer, peer)[0].Alerts);

        Assert.Equal((Severity.Info, false), (caughtUp.Severity, caughtUp.Confirmed));
        Assert.Contains("does not stand out", caughtUp.Message, StringComparison.Ordinal);
        Assert.Equal((caughtUp.Id, Severity.Warning, true), (hotter.Id, hotter.Severity, hotter.Confirmed));

        // It is then 22 K above its model, of which two days are enough.
        Assert.EndsWith("became a warning on 2020-02-24.", hotter.Evidence[^1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 5.5, "Warning")]
    [InlineData(4, 5.5, "Info")]
    [InlineData(4, 12, "Warning")]
    public void The_more_a_farms_turbines_differ_the_more_heat_a_warning_takes(double apartK, double riseK, string severity)
    {
        var farm = Farm(Stator(52, (OnsetDay, riseK)), Stator(52, (0, apartK)), Stator(52, (0, -apartK)));

        Assert.Equal(severity, $"{Assert.Single(farm[0].Alerts).Severity}");
    }

    [Theory]
    [InlineData(12, "Info")]
    [InlineData(30, "Warning")]
    public void A_model_of_two_weeks_gives_a_warning_only_of_severe_heat(double riseK, string severity) =>
        Assert.Equal(severity, $"{Assert.Single(Farm(Stator(24, (15, riseK)), Turbine(24))[0].Alerts).Severity}");

    [Theory]
    [InlineData("generator_bearing_1", "check that bearing's lubrication")]
    [InlineData("generator_bearing_1 generator_bearing_2", "only its bearings warmed")]
    [InlineData("stator_1", "check that sensor")]
    [InlineData("stator_1 stator_2 generator_bearing_1", "check its fans, air filters and heat exchanger")]
    [InlineData("stator_1 stator_2 nacelle", "the nacelle warmed with it")]
    public void The_advice_follows_which_temperatures_rose_together(string risen, string advice)
    {
        string[] channels = ["generator_bearing_1", "generator_bearing_2", "nacelle", "stator_1", "stator_2"];
        var hot = risen.Split(' ');
        ChannelValue[] Read(Sample sample, int index) =>
            Array.ConvertAll(channels, name => new ChannelValue(
                name,
                sample.Channels![0].Celsius + (index >= OnsetDay * 144 && hot.Contains(name) ? 10 : 0)
            ));

        var alerts = Farm([.. Turbine(46).Select((sample, index) => sample with { Channels = Read(sample, index) })])[0].Alerts;

        Assert.Contains(advice, Assert.Single(alerts, alert => alert.Component != "nacelle").Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Severe_heat_is_raised_after_two_days()
    {
        var farm = Farm(
            Turbine(50, (channel, day, celsius) => celsius + (channel == "stator" && day is >= OnsetDay and < OnsetDay + 3 ? 25 : 0)),
            Turbine(50)
        );

        Assert.Equal(On(OnsetDay + 2), Assert.Single(farm[0].Alerts).Raised);
    }

    [Fact]
    public void What_warms_every_turbine_raises_nothing_and_a_lone_turbine_is_judged_by_its_model()
    {
        var warmed = Turbine(50, (_, day, celsius) => celsius + (day >= OnsetDay ? 8 : 0));

        Assert.All(Farm(warmed, warmed), turbine => Assert.Empty(turbine.Alerts));
        Assert.Equal(["gearbox", "generator"], Farm(warmed)[0].Alerts.Select(alert => alert.Message.Split(' ')[1]).Order());
        Assert.All(Farm(warmed)[0].Alerts, alert => Assert.Equal((Severity.Warning, false), (alert.Severity, alert.Confirmed)));
    }

    [Fact]
    public void A_thermostat_in_frost_that_the_model_never_saw_is_no_overheating()
    {
        // The air falls by 25 K, and the components hardly follow it.
        var turbine = Turbine(60, (_, day, celsius) => celsius + (day >= OnsetDay ? 11 : 0), airShiftK: day => day >= OnsetDay ? -25 : 0);

        Assert.DoesNotContain(Farm(turbine)[0].Alerts, alert => alert.Rule == "overheating");
    }

    [Fact]
    public void A_thermometer_of_the_air_that_reads_too_cold_is_no_overheating()
    {
        var turbine = Turbine(55);
        var misread = turbine.Select(sample =>
            sample.TimeMs < PaperTurbine.StartMs + (OnsetDay * EventTime.DayMs)
                ? sample
                : PaperTurbine.With(sample, (Signal.TemperatureC, sample[Signal.TemperatureC] - 9))
        );

        Assert.Empty(Farm([.. misread], turbine, turbine)[0].Alerts);
    }

    [Theory]
    [InlineData("stuck", "stood still")]
    [InlineData("open", "cannot be real")]
    [InlineData("absurd", "cannot be real")]
    [InlineData("silent", "no new reading")]
    [InlineData("loose", "jumped")]
    public void A_failed_sensor_is_a_sensor_fault_and_no_overheating(string failure, string words)
    {
        double Read(string channel, double day, double celsius) =>
            channel != "stator" || day < OnsetDay
                ? celsius
                : failure switch
                {
                    "stuck" => 95 + (Math.Round(day * 144) % 2 / 10),
                    "open" => 850,
                    "silent" => double.NaN,
                    "absurd" => celsius + 70,
                    _ => Math.Round(day * 144) % 4 == 0 ? 160 : celsius,
                };

        var report = Farm(Turbine(50, Read))[0];

        var alert = Assert.Single(report.Alerts);
        Assert.Equal(("sensor_fault", "stator"), (alert.Rule, alert.Component));
        Assert.Contains(words, alert.Message, StringComparison.Ordinal);
        Assert.Equal((ComponentState.SensorFault, double.NaN), (report.Components[2].State, report.Components[2].ExcessC));
    }

    [Fact]
    public void An_excluded_period_raises_nothing_and_a_short_record_has_no_figures()
    {
        var hot = Turbine(50, (_, day, celsius) => celsius + (day >= OnsetDay ? 15 : 0));
        var excluded = new TurbineEvent(EventTime.FromUtc(On(OnsetDay)), EventTime.FromUtc(On(60)), "", "", EventCategory.Exclude);

        Assert.Empty(PaperTurbine.Analyze(hot, events: excluded).Report.Alerts);
        Assert.All(PaperTurbine.Analyze(hot.Take(100)).Report.Components, one =>
            Assert.Equal((ComponentState.Learning, double.NaN), (one.State, one.RmseC))
        );
        Assert.Equal(3, PaperTurbine.Analyze(hot.Take(100)).Report.Components.Count);
    }

    [Fact]
    public void Temperatures_that_have_ended_keep_their_alert_and_their_last_figures_with_the_date()
    {
        var hot = Turbine(85, (channel, day, celsius) => celsius + (channel == "stator" && day >= OnsetDay ? 10 : 0));

        var report = Farm([.. hot.Select((sample, index) => index < 50 * 144 ? sample : sample with { Channels = null })])[0];

        Assert.Equal(
            (ComponentState.NoData, "2020-02-19", 10),
            (report.Components[2].State, report.Components[2].AsOf, Math.Round(report.Components[2].ExcessC))
        );
        Assert.Null(Assert.Single(report.Alerts).Cleared);
    }

    [Fact]
    public void An_alert_has_pictures_against_its_model_the_neighbours_and_the_rest_of_its_part()
    {
        var pictures = PicturesOf(
            new TemperatureAnalysis(),
            Turbine(50, (channel, day, celsius) => celsius + (channel == "gear_oil" && day >= OnsetDay ? 10 : 0)),
            Turbine(50)
        );

        Assert.Equal(
            ["Measured Model", "This turbine Median of the others", "gear oil gear bearing 1"],
            pictures.Select(picture => string.Join(' ', picture.Lines.Select(line => line.Name)))
        );
        Assert.All(pictures, picture =>
            Assert.Equal(
                [0, 10],
                new[] { 20, picture.X.Length - 1 }.Select(at =>
                    Math.Abs(Math.Round(picture.Lines[0].Values[at] - picture.Lines[1].Values[at]))
                )
            )
        );
        Assert.Equal(EventTime.FromUtc(On(48)), pictures[0].X[^1]);
    }

    [Fact]
    public void The_median_of_the_others_leaves_out_the_turbine_itself()
    {
        for (var count = 2; count < 7; count++)
        {
            double[] values = [.. Enumerable.Range(0, count).Select(index => (double)(index * index % 7))];
            var level = new Core.Compare.Peers(values);
            Assert.All(values.Index(), own =>
                Assert.Equal(
                    Core.Numerics.Quantile.Median(values.Where((_, index) => index != own.Index).ToArray()),
                    level.For(own.Item).Others
                )
            );
        }
    }

    internal static DateTime On(double day) => EventTime.ToUtc(PaperTurbine.StartMs).AddDays(day);

    /// <summary>Of the first turbine's only alert from that analysis.</summary>
    internal static IReadOnlyList<Picture> PicturesOf(Analysis analysis, params List<Sample>[] turbines)
    {
        var run = new BatchRun(_ => PaperTurbine.Datasheet);
        foreach (var (index, samples) in turbines.Index())
        {
            samples.ForEach(sample => run.Add(new TurbineId("paper", $"T{index}"), sample));
        }

        var farm = run.Run(() => [analysis]).Single();
        return analysis.Pictures(farm.Turbines[0], Assert.Single(farm.AlertsOf(farm.Turbines[0])));
    }

    /// <summary>Each temperature is exactly linear in the air and the power, unless it is changed.</summary>
    internal static List<Sample> Turbine(
        int days,
        Func<string, double, double, double>? read = null,
        Func<double, double>? airShiftK = null
    ) =>
        [
            .. new PaperTurbine()
                .Run(24 * days, fromMs: 6, toMs: 14)
                .Select(
                    (sample, index) =>
                    {
                        var day = index / 144.0;
                        var airC = Math.Round(
                            14 + (6 * Math.Sin(day)) + (3 * Math.Sin(2 * Math.PI * day)) + (airShiftK?.Invoke(day) ?? 0),
                            2
                        );
                        ChannelValue Of(string channel, double idleC) =>
                            new(
                                channel,
                                (read ?? ((_, _, celsius) => celsius))(channel, day, idleC + (0.5 * airC) + (sample[Signal.PowerKw] / 200))
                            );
                        return PaperTurbine.With(sample, (Signal.TemperatureC, airC)) with
                        {
                            Channels = Array.FindAll([Of("gear_oil", 45), Of("gear_bearing_1", 55), Of("stator", 50)], value =>
                                !double.IsNaN(value.Celsius)
                            ),
                        };
                    }
                ),
        ];

    // From each step's day on, the stator reads that much more than a usual one.
    private static List<Sample> Stator(int days, params (int Day, double RiseK)[] steps) =>
        Turbine(days, (channel, day, celsius) => celsius + (channel == "stator" ? steps.LastOrDefault(step => step.Day <= day).RiseK : 0));

    private static IReadOnlyList<TurbineReport> Farm(params List<Sample>[] turbines) =>
        PaperFarm.Of(_ => PaperTurbine.Datasheet, turbines).Turbines;
}
