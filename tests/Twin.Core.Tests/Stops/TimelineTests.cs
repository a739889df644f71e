using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Farm;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Core.Windows;
using static Twin.Core.Events.EventCategory;
using static Twin.Core.Tests.Events.CauseTests;

namespace Twin.Core.Tests.Stops;

/// <summary>
/// A turbine has 240 hours of wind near 8 m/s, in which it makes 1,000 kW. Most tests change its fifth day, from hour 96 to 120.
/// </summary>
public sealed class TimelineTests
{
    private static readonly TurbineEvent Outage = Event(96, 120, "trip", ForcedOutage);

    [Fact]
    public void A_fault_wins_over_a_standby_that_began_first()
    {
        var (report, stops) = Analyze(Standing(), Event(96, 120, "unwind", TechnicalStandby), Outage with { StartMs = Minutes(96, 5) });

        Assert.Equal(1 - ((24 - (5 / 60.0)) / 240), report.Availability.Technical, 9);
        Assert.Equal("technical_standby 96 96.083, forced_outage 96.083 120", Listed(stops));
    }

    [Fact]
    public void Force_majeure_wins_over_a_fault_and_its_time_counts_neither_way()
    {
        var flood = Event(96, 120, "flood", ForceMajeure) with { StartMs = Minutes(96, 5) };

        Assert.Equal(1 - (5.0 / ((216 * 60) + 5)), Analyze(Standing(), Outage, flood).Report.Availability.Technical, 9);
    }

    [Theory]
    [InlineData(120.0)]
    [InlineData(null)]
    public void A_logged_outage_counts_through_a_calm_which_loses_no_energy(double? endHour)
    {
        var (report, _) = Analyze(
            Steady(96).Run(6, 7.9, 8.1, _ => -3).Run(18, 1, 2, _ => -3).Run(120, 7.9, 8.1),
            Event(96, endHour, "trip", ForcedOutage)
        );

        Assert.Equal(0.9, report.Availability.Technical, 9);
        Assert.Equal(6 * 1003, report.Stops.ByCategory["forced_outage"].LostKwh, tolerance: 30);
    }

    [Fact]
    public void The_loss_of_an_outage_with_no_telemetry_is_estimated_whatever_one_neighbour_reads_and_kept_apart()
    {
        var becalmed = Steady(96).Run(24, 1, 2).Run(120, 7.9, 8.1);

        var (report, stops) = Analyze([Without(Steady(240), 96, 120), Steady(240), Steady(240), becalmed], Outage);

        var total = report.Stops.ByCategory["forced_outage"];
        Assert.Equal(0.9, report.Availability.Technical, 9);
        Assert.Equal(24_000, total.EstimatedKwh, tolerance: 0.07 * 24_000);
        Assert.Equal([0, 0], [total.LostKwh, report.EnergyKwh.Lost.Stopped]);
        Assert.Equal(double.NaN, Assert.Single(stops).LostKwh);
        Assert.Equal(total.EstimatedKwh, stops[0].EstimatedKwh, 6);
    }

    [Fact]
    public void With_no_neighbour_the_loss_in_a_gap_is_unknown_and_not_zero()
    {
        var total = Analyze(Without(Steady(240), 96, 120), Outage).Report.Stops.ByCategory["forced_outage"];

        Assert.Equal(24, total.UnmeasuredHours, 6);
        Assert.Equal([0, double.NaN], [total.EstimatedHours, total.EstimatedKwh]);
    }

    [Fact]
    public void An_outage_of_months_counts_up_to_the_farms_last_interval_and_the_log_beyond_the_record_not_at_all()
    {
        const int hours = 100 * 24;
        var warnings = Enumerable
            .Range(0, 5000)
            .Select(index => Event(96 + (index / 3.0), 9000, $"{index}", severity: EventSeverity.Warning));
        TurbineEvent[] log = [Event(-500, -400, "before", ForcedOutage), Event(96, 9000, "gearbox", ForcedOutage), .. warnings];

        var (report, stops) = Analyze([Steady(96), Steady(hours)], log);

        Assert.Equal(96.0 / hours, report.Availability.Technical, 9);
        Assert.Equal($"forced_outage 96 {hours}", Listed(stops));
        Assert.True(stops[0].Ongoing);
    }

    [Fact]
    public void Ready_standby_is_available_and_pages_nobody()
    {
        var (report, _) = Analyze(Standing(), Event(96, 120, "dispatch", ReadyStandby));

        Assert.Equal(1, report.Availability.Technical);
        Assert.Empty(report.Alerts);
    }

    [Fact]
    public void Stops_of_five_minutes_count_and_their_loss_is_not_one_of_performance()
    {
        var samples = Steady(96);
        var log = new List<TurbineEvent>();
        for (var hour = 96; hour < 120; hour += 2)
        {
            samples.Run(0.1, 7.9, 8.1, kw => kw / 2).Run(1.8, 7.9, 8.1);
            log.Add(new TurbineEvent(Minutes(hour, 2), Minutes(hour, 7), "reset", "", ForcedOutage));
        }

        var (report, stops) = Analyze(samples.Run(120, 7.9, 8.1), [.. log]);

        var total = report.Stops.ByCategory["forced_outage"];
        Assert.Equal(1 - (1.0 / 240), report.Availability.Technical, 9);
        Assert.Equal([12, 12], [total.Count, stops.Count]);
        Assert.Equal(1000, total.LostKwh, tolerance: 20);
        Assert.Equal(total.LostKwh, report.EnergyKwh.Lost.Stopped, 6);
        Assert.Equal(report.EnergyKwh.Expected - report.EnergyKwh.Actual, report.EnergyKwh.Lost.Total(), 4);
    }

    [Fact]
    public void A_logged_stop_does_not_count_while_the_turbine_is_seen_to_produce()
    {
        var (report, stops) = Analyze(Steady(240), Outage with { StartMs = Minutes(96, 5), EndMs = Minutes(119, 55) });

        Assert.Equal(1, report.Availability.Technical);
        Assert.Empty(stops);
    }

    [Fact]
    public void Where_the_log_says_that_the_turbine_is_back_the_hours_are_the_logs()
    {
        var storm = Event(96, null, "64", OutOfEnvironmentalSpecification, EventSeverity.Stop);
        var startUp = Event(0, null, "start-up", FullPerformance, EventSeverity.Info);
        TurbineEvent[] log =
        [
            storm with
            {
                EndMs = Minutes(100, 3),
            },
            startUp with
            {
                StartMs = Minutes(100, 3),
            },
            Event(0, null, "run-up", TechnicalStandby, EventSeverity.Info) with
            {
                StartMs = Minutes(100, 5),
            },
            storm with
            {
                StartMs = Minutes(100, 6),
                EndMs = Minutes(119, 57),
            },
            startUp with
            {
                StartMs = Minutes(119, 57),
            },
        ];

        var (report, stops) = Analyze(Standing(), log);

        Assert.Equal("out_of_environmental_specification 96 100.05, out_of_environmental_specification 100.1 119.95", Listed(stops));
        Assert.Equal(23.9, Assert.Single(report.Stops.ByCode).Hours, 6);
        Assert.Equal(2, report.Stops.ByCode[0].Count);
        Assert.Equal(report.EnergyKwh.Lost.Stopped, report.Stops.ByCode[0].LostKwh, 6);
        Assert.Empty(report.Alerts);
    }

    [Fact]
    public void An_override_of_a_whole_stop_takes_the_loss_of_its_run_up_too()
    {
        var endMs = Minutes(119, 53);
        var back = Event(0, null, "start-up", FullPerformance, EventSeverity.Info) with { StartMs = endMs };

        var (report, stops) = Analyze(Standing(), Outage with { EndMs = endMs }, back, Override(96, 120, Suspended) with { EndMs = endMs });

        Assert.Equal("suspended 96 119.883", Listed(stops));
        Assert.Equal(report.EnergyKwh.Lost.Stopped, report.Stops.ByCategory["suspended"].LostKwh, 6);
        Assert.DoesNotContain("forced_outage", report.Stops.ByCategory.Keys);
    }

    [Fact]
    public void A_stop_that_the_log_has_twice_is_one_and_a_stop_of_no_length_is_none()
    {
        var twice = Outage with { StartMs = Outage.StartMs + 1000, EndMs = Minutes(120, 0) };

        var (report, stops) = Analyze(Standing(), Outage with { EndMs = Minutes(119, 0) }, twice, Event(50, 50, "blip", ForcedOutage));

        Assert.Equal("forced_outage 96 120", Listed(stops));
        Assert.Equal(1, report.Stops.ByCategory["forced_outage"].Count);
    }

    [Fact]
    public void An_override_wins_over_the_log_for_its_period_and_of_two_the_later_does()
    {
        var (report, stops) = Analyze(
            Standing(),
            Override(96, 110, Suspended),
            Override(100, 104, RequestedShutdown) with
            {
                Code = "trip",
            },
            Outage
        );

        Assert.Equal("suspended 96 100, requested_shutdown 100 104, suspended 104 110, forced_outage 110 120", Listed(stops));
        Assert.Equal(1 - (10.0 / 230), report.Availability.Technical, 9);
    }

    [Fact]
    public void An_override_can_say_that_there_was_no_stop()
    {
        var (report, stops) = Analyze(Standing(), Outage, Override(96, 120, FullPerformance));

        Assert.Empty(stops);
        Assert.Empty(report.Alerts);
        Assert.Equal(1, report.Availability.Technical);
        Assert.Equal(0, report.EnergyKwh.Lost.Stopped, 6);
    }

    [Fact]
    public void Excluded_time_holds_no_stop_even_in_a_gap() =>
        Assert.Equal("forced_outage 96 100", Listed(Analyze(Without(Standing(), 98, 110), Outage, Event(100, 120, "", Exclude)).Stops));

    [Fact]
    public void Means_of_15_minutes_leave_no_hole_for_a_stop_to_fill()
    {
        var samples = Steady(96).Run(24, 7.9, 8.1, _ => 0).Run(24, 7.9, 8.1).Select((sample, index) => Retimed(sample, index * 15));

        var (report, stops) = Analyze(samples, Event(100, 200, "trip", ForcedOutage));

        Assert.Equal("forced_outage 144 180", Listed(stops));
        Assert.Equal(1 - (36.0 / 216), report.Availability.Technical, 9);
    }

    [Theory]
    [InlineData(OutOfEnvironmentalSpecification, 0)]
    [InlineData(RequestedShutdown, 0)]
    [InlineData(OutOfElectricalSpecification, 1)]
    [InlineData(ForcedOutage, 1)]
    internal void Weather_and_a_request_page_nobody_whether_power_is_zero_or_blank(EventCategory category, int alerts)
    {
        foreach (var powerKw in (double[])[0, double.NaN])
        {
            var (report, _) = Analyze(Standing(powerKw), Event(96, 120, "a", category));

            Assert.Equal(alerts, report.Alerts.Count);
            Assert.Equal(24, report.Stops.ByCategory[category.Name()].Hours, 6);
        }
    }

    [Fact]
    public void Blank_power_in_wind_is_a_turbine_that_has_stopped_or_is_cut_off_and_its_loss_is_unknown()
    {
        var (report, stops) = Analyze(Standing(double.NaN));

        var alert = Assert.Single(report.Alerts);
        Assert.Equal(("stopped_in_wind", double.NaN), (alert.Rule, alert.LostKwh));
        Assert.Contains("from 2020-01-05 00:00 UTC, so it has stopped or is cut off", alert.Message, StringComparison.Ordinal);
        Assert.Empty(stops);
    }

    [Fact]
    public void Blank_power_with_the_rotor_at_speed_is_the_meter()
    {
        var samples = Steady(96).Run(24, 7.9, 8.1, _ => double.NaN, (Signal.RotorRpm, 14)).Run(24, 7.9, 8.1);

        Assert.Contains("check the power meter", Assert.Single(Analyze(samples).Report.Alerts).Message, StringComparison.Ordinal);
    }

    internal static (TurbineReport Report, List<SingleStop> Stops) Analyze(IEnumerable<Sample> samples, params TurbineEvent[] log) =>
        Analyze([samples], log);

    // The log is that of the first turbine, and so are the results.
    private static (TurbineReport Report, List<SingleStop> Stops) Analyze(IEnumerable<Sample>[] turbines, params TurbineEvent[] log)
    {
        var run = new BatchRun(_ => PaperTurbine.Datasheet);
        foreach (var (index, samples) in turbines.Index())
        {
            samples.ToList().ForEach(sample => run.Add(new TurbineId("paper", $"T{index}"), sample));
        }

        Array.ForEach(log, happened => run.Add(new TurbineId("paper", "T0"), happened));
        var farm = run.Run().Single();
        var twin = farm.Turbines[0];
        return (
            TurbineReport.Of(farm, twin, new RollingWindows(twin), farm.AlertsOf(twin)),
            [.. Standstill.In(twin, default, farm.Gaps.UntilMs(twin)).Select(stop => SingleStop.Of(farm.Gaps, twin, stop))]
        );
    }

    private static PaperTurbine Steady(int hours) => new PaperTurbine().Run(hours, 7.9, 8.1);

    private static PaperTurbine Standing(double powerKw = 0) => Steady(96).Run(24, 7.9, 8.1, _ => powerKw).Run(120, 7.9, 8.1);

    private static IEnumerable<Sample> Without(PaperTurbine samples, int fromHour, int untilHour) =>
        samples.Where(sample => sample.TimeMs < Minutes(fromHour, 0) || sample.TimeMs >= Minutes(untilHour, 0));

    private static Sample Retimed(Sample sample, int minute) => new(Minutes(0, minute)) { Values = sample.Values };

    private static TurbineEvent Override(int fromHour, int untilHour, EventCategory category) =>
        Event(fromHour, untilHour, "", category) with
        {
            Override = true,
        };

    private static long Minutes(int hour, int minute) => PaperTurbine.StartMs + (hour * EventTime.HourMs) + (minute * EventTime.MinuteMs);

    private static string Listed(List<SingleStop> stops)
    {
        static double Hour(DateTime time) => (time - EventTime.ToUtc(PaperTurbine.StartMs)).TotalHours;
        return string.Join(
            ", ",
            stops.Select(stop => FormattableString.Invariant($"{stop.Category} {Hour(stop.Start):0.###} {Hour(stop.End):0.###}"))
        );
    }
}
