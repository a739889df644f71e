using Twin.Core.Events;
using Twin.Core.Reports;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using static Twin.Core.Events.EventCategory;

namespace Twin.Core.Tests.Events;

/// <summary>
/// In 48 hours, the turbine stands still from hour 10 to 16 and from 30 to 32, and loses 1,000 kWh in each of those hours, which
/// its calibrated twin has to within 0.2 %.
/// </summary>
public sealed class CauseTests
{
    private static readonly PaperTurbine Samples = new PaperTurbine()
        .Run(10)
        .Run(6, 7.999, 8.001, _ => 0)
        .Run(14)
        .Run(2, 7.999, 8.001, _ => 0)
        .Run(16);

    internal static TurbineEvent Event(
        double fromHour,
        double? untilHour,
        string code,
        EventCategory category = None,
        EventSeverity severity = EventSeverity.Unknown
    ) => new(Ms(fromHour), untilHour is { } until ? Ms(until) : null, code, "", category) { Severity = severity };

    [Fact]
    public void A_stop_beats_a_warning_that_began_first_and_of_equal_stops_the_first_wins()
    {
        var report = Analyze(
            Event(9.95, 16, "fan", ForcedOutage, EventSeverity.Warning),
            Event(10.02, 16, "b", severity: EventSeverity.Stop),
            Event(10.01, 16, "c", severity: EventSeverity.Stop)
        );

        Assert.Equal("c 6", Codes(report));
        Assert.Equal("uncategorised 6, unexplained 2", Categories(report));
        Assert.Equal(6000, report.Stops.ByCode[0].LostKwh, tolerance: 12);
        Assert.Equal(report.EnergyKwh.Lost.Stopped, report.Stops.ByCategory.Values.Sum(total => total.LostKwh), 6);
    }

    [Fact]
    public void A_line_of_the_log_beats_the_bare_status_that_bears_its_intervals_stamp() =>
        Assert.Equal(
            "4120 6",
            Codes(
                Analyze(
                    Event(10, null, "Fault") with
                    {
                        UntilNext = true,
                    },
                    Event(10.01, 16, "4120"),
                    Event(16, null, "Run") with
                    {
                        UntilNext = true,
                    }
                )
            )
        );

    [Fact]
    public void An_event_with_no_end_explains_only_the_stop_that_it_began_with() =>
        Assert.Equal("forced_outage 6, unexplained 2", Categories(Analyze(Event(10, null, "a", ForcedOutage))));

    [Theory]
    [InlineData(2, "")]
    [InlineData(10, "fan 6")]
    public void A_warning_is_a_cause_only_if_the_turbine_has_not_run_with_it(double fromHour, string codes) =>
        Assert.Equal(codes, Codes(Analyze(Event(fromHour, 40, "fan", severity: EventSeverity.Warning))));

    [Fact]
    public void A_stop_passes_from_one_cause_to_the_next_and_a_cause_covers_half_an_hour_of_restart()
    {
        var report = Analyze(Event(10, 11, "grid", OutOfElectricalSpecification), Event(11, 13, "repair", PlannedCorrectiveAction));

        Assert.Equal("out_of_electrical_specification 1, planned_corrective_action 2.5, unexplained 4.5", Categories(report));
        Assert.Equal(2, report.Stops.ByCategory[StopCause.Unexplained].Count);
    }

    [Fact]
    public void A_status_lasts_until_the_next_and_one_of_running_is_no_cause()
    {
        TurbineEvent[] statuses =
        [
            Event(0, null, "100"),
            Event(10, null, "41"),
            Event(12, null, "41"),
            Event(15, null, "0 : 0"),
            Event(17, null, "100"),
            Event(31, null, "100"),
        ];

        var report = Analyze([.. statuses.Reverse().Select(status => status with { UntilNext = true })]);

        Assert.Equal("41 5.5", Codes(report));
        Assert.Equal(1, report.Stops.ByCode[0].Count);
    }

    [Fact]
    public void The_end_of_an_event_may_come_before_its_beginning() =>
        Assert.Equal("a 2.5", Codes(Analyze(Event(10, 12, "a"), Event(10, null, "a", ForcedOutage))));

    [Theory]
    [InlineData(ForcedOutage, 1 - (8.0 / 48))]
    [InlineData(OutOfElectricalSpecification, 1 - (2.0 / 48))]
    [InlineData(RequestedShutdown, 1 - (2.0 / 48))]
    [InlineData(ScheduledMaintenance, 1 - (2.0 / 42))]
    internal void Technical_availability_blames_the_turbine_only_for_its_own_faults_and_what_is_unexplained(
        EventCategory category,
        double expected
    ) => Assert.Equal(expected, Analyze(Event(10, 16, "a", category)).Availability.Technical, 9);

    [Fact]
    public void The_configuration_maps_codes_and_a_contract_chooses_what_counts()
    {
        var codes = new Dictionary<string, IReadOnlyList<string>>
        {
            ["scheduled_maintenance"] = ["8:*"],
            ["force_majeure"] = ["5000..5999"],
            ["forced_outage"] = ["8 : 1", "1..9999"],
        };
        var settings = PaperTurbine.Datasheet with
        {
            Events = new EventSettings
            {
                Codes = codes,
                Unavailable = ["scheduled_maintenance"],
                NotCounted = [],
            },
        };

        var report = PaperTurbine.Analyze(Samples, settings, Event(10, 16, "8 : 0", ForcedOutage), Event(30, 32, "5010")).Report;

        Assert.Equal("scheduled_maintenance 6, force_majeure 2, unexplained 0", Categories(report));
        Assert.Equal(1 - (6.0 / 48), report.Availability.Technical, 9);
    }

    [Fact]
    public void An_alert_names_the_code_and_planned_work_raises_none()
    {
        var alert = Assert.Single(
            Analyze(Event(10, 16, "30", ScheduledMaintenance), Event(30, 32, "4120", ForcedOutage) with { Text = "Trip; reset" }).Alerts
        );

        Assert.Matches(
            "^Stood still in good wind from 2020-01-02 06:00 UTC .[0-9,]+ kWh lost.; the log gives code 4120, \"Trip; "
                + "reset\", forced_outage.$",
            alert.Message
        );
    }

    [Fact]
    public void A_turbine_that_does_not_come_back_from_planned_work_raises_an_alert()
    {
        var alert = Analyze(Event(10, 12, "30", ScheduledMaintenance)).Alerts[0];

        Assert.Equal(EventTime.ToUtc(Ms(12.5)), alert.Onset);
        Assert.Equal(3500, alert.LostKwh, tolerance: 7);
    }

    private static long Ms(double hour) => PaperTurbine.StartMs + (long)(hour * EventTime.HourMs);

    private static TurbineReport Analyze(params TurbineEvent[] events) => PaperTurbine.Analyze(Samples, null, events).Report;

    private static string Codes(TurbineReport report) =>
        string.Join(", ", report.Stops.ByCode.Select(code => FormattableString.Invariant($"{code.Code} {code.Hours:0.##}")));

    private static string Categories(TurbineReport report) =>
        string.Join(", ", report.Stops.ByCategory.Select(pair => FormattableString.Invariant($"{pair.Key} {pair.Value.Hours:0.##}")));
}
