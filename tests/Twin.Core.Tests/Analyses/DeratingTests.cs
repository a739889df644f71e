using Twin.Core.Alerts;
using Twin.Core.Analyses.Deratings;
using Twin.Core.Events;
using Twin.Core.Reports;
using Twin.Core.Telemetry;

namespace Twin.Core.Tests.Analyses;

public sealed class DeratingTests
{
    private const double HeldKw = 1200;

    [Fact]
    public void Hours_at_a_ceiling_raise_one_alert_with_its_cost_on_the_same_day_and_it_clears()
    {
        var going = Assert.Single(Deratings(PaperTurbine.Analyze(Held(3, day => day >= 2.25).SkipLast(72)).Report));
        var over = Assert.Single(Deratings(PaperTurbine.Analyze(Held(9, day => day is (>= 2.25 and < 2.5) or (>= 3.5 and < 3.75))).Report));

        Assert.Equal((HeatTests.On(2.25), HeatTests.On(2.375), null, null), (going.Onset, going.Raised, going.Cleared, going.Cause));
        Assert.Equal(6 * (2000 - HeldKw), going.LostKwh, 100.0);
        Assert.Equal((going.Id, HeatTests.On(6)), (over.Id, over.Cleared));
        Assert.Equal(2 * going.LostKwh, over.LostKwh, 100.0);
        Assert.Empty(Deratings(PaperTurbine.Analyze(Held(4, day => day is >= 2.25 and < 2.35)).Report));
    }

    [Theory]
    [InlineData(HeldKw, 0)]
    [InlineData(1900, 1)]
    public void A_limit_explains_it_if_the_power_is_near_it(double limitKw, int alerts) =>
        Assert.Equal(
            alerts,
            Deratings(
                PaperTurbine
                    .Analyze(
                        Held(4, day => day >= 2)
                            .Select(sample =>
                                PaperTurbine.With(sample, (Signal.PowerLimitKw, sample[Signal.PowerKw] < 1500 ? limitKw : 2000))
                            )
                    )
                    .Report
            ).Count
        );

    [Theory]
    [InlineData("Grid operator", "partial_performance", 2, 0)]
    [InlineData("Power reduced by noise mode", "", 2, 0)]
    [InlineData("Noise mode 3", "", 2, 0)]
    [InlineData("Gearbox noise", "", 2, 1)]
    [InlineData("Ultrasound anemometer fault", "", 2, 1)]
    [InlineData("Grid operator", "partial_performance", 1.1, 1)]
    [InlineData("Filter due", "", 2, 1)]
    public void An_event_explains_it_if_it_is_a_limit_and_covers_it(string text, string category, double startDay, int alerts)
    {
        var happened = new TurbineEvent(
            EventTime.FromUtc(HeatTests.On(startDay)),
            EventTime.FromUtc(HeatTests.On(startDay + 1)),
            "7",
            text,
            EventCategories.Named(category) ?? default
        );

        Assert.Equal(alerts, Deratings(PaperTurbine.Analyze(Held(4, day => day is >= 2 and < 3), events: happened).Report).Count);
    }

    [Fact]
    public void A_whole_farm_that_is_held_down_gets_a_note_and_one_turbine_an_alert()
    {
        var held = Held(5, day => day is >= 2 and < 2.5);
        var free = Held(5, _ => false);

        var all = PaperFarm.Of(_ => PaperTurbine.Datasheet, held, held, held).Turbines;
        var one = PaperFarm.Of(_ => PaperTurbine.Datasheet, held, free, free).Turbines;

        Assert.Empty(all.SelectMany(Deratings));
        Assert.Contains(all[0].Notes, note => note.Contains("together with the other turbines", StringComparison.Ordinal));
        Assert.Equal([1, 0, 0], one.Select(turbine => Deratings(turbine).Count));
    }

    [Theory]
    [InlineData(3, 3)]
    [InlineData(4, 0)]
    public void A_limit_that_is_shared_among_part_of_a_large_farm_blames_none_of_them(int held, int alerts)
    {
        var turbines = Enumerable.Range(0, 10).Select(turbine => Held(5, day => turbine < held && day is >= 2 and < 2.5));

        Assert.Equal(alerts, PaperFarm.Of(_ => PaperTurbine.Datasheet, [.. turbines]).Turbines.SelectMany(Deratings).Count());
    }

    [Fact]
    public void A_noise_mode_raises_one_alert_that_clears_and_hides_no_derating_by_day()
    {
        var report = PaperTurbine.Analyze(Held(40, day => day % 1 is < 0.25 or > 0.9 || day is > 30.4 and < 30.7)).Report;

        Assert.Equal([0, 30], Deratings(report).Select(alert => (alert.Raised - HeatTests.On(0)).Days));
        Assert.All(Deratings(report), alert => Assert.NotNull(alert.Cleared));
    }

    [Theory]
    [InlineData(77, "gear_oil")]
    [InlineData(55, null)]
    [InlineData(850, null)]
    public void A_temperature_is_the_cause_only_where_it_stands_steady_above_its_usual_peak(double oilC, string? component)
    {
        var samples = Sagging(oilC);

        var alert = Assert.Single(Deratings(PaperTurbine.Analyze(samples).Report));
        var pictures = HeatTests.PicturesOf(new DeratingAnalysis(), samples);

        Assert.Equal((component, component is null ? null : AlertCause.Temperature), (alert.Component, alert.Cause));
        Assert.Equal(
            component is null ? [1271, 2000] : [1271, 2000, 77],
            pictures.SelectMany(picture => picture.Lines).Select(line => Math.Round(line.Values[^1]))
        );
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 2)]
    [InlineData(3, 0)]
    public void A_warm_part_is_not_blamed_when_the_whole_farm_is_held_down(int held, int alerts)
    {
        var free = HeatTests.Turbine(11).ToList();

        var turbines = PaperFarm
            .Of(_ => PaperTurbine.Datasheet, [.. Enumerable.Range(0, 3).Select(index => index < held ? Sagging(77) : free)])
            .Turbines;

        Assert.Equal(alerts, turbines.SelectMany(Deratings).Count());
    }

    [Fact]
    public void A_level_that_a_like_turbine_goes_well_beyond_is_no_ceiling()
    {
        var hotter = HeatTests.Turbine(11, (_, _, celsius) => celsius + 25);

        var alert = Assert.Single(Deratings(PaperFarm.Of(_ => PaperTurbine.Datasheet, Sagging(77), hotter).Turbines[0]));

        Assert.Equal((null, null), (alert.Component, alert.Cause));
    }

    [Fact]
    public void Where_hot_air_lifts_every_cabinet_above_its_peak_the_hottest_part_at_its_peak_is_named()
    {
        // The stator's usual peak is 140 °C, and it wanders with the power. The cabinets stand still, 6 K above theirs.
        ChannelValue[] Read(int index)
        {
            var isHeld = index >= (10 * 144) + 36;
            var cabinetC = isHeld ? 56 : 50 - (index % 5);
            var statorC = isHeld ? 136 + (index % 6) : 140 - (index % 20);
            return [new("controller_top", cabinetC), new("nacelle", cabinetC - 10), new("spinner", cabinetC - 20), new("stator", statorC)];
        }

        var samples = Sagging(77).Select((sample, index) => sample with { Channels = Read(index) });

        var alert = Assert.Single(Deratings(PaperTurbine.Analyze(samples).Report));
        Assert.Equal("stator", alert.Component);
        Assert.Contains("the nacelle's ventilation", alert.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Curtailment_is_a_limit_where_one_is_sent_or_the_farm_is_held_and_otherwise_the_turbines_own()
    {
        var held = Held(5, day => day is >= 2 and < 2.5);
        var free = Held(5, _ => false);
        var sent = held.Select(sample => PaperTurbine.With(sample, (Signal.PowerLimitKw, sample[Signal.PowerKw] < 1500 ? HeldKw : 2000)));

        Assert.Equal("limit 36", HoursByKind(PaperFarm.Of(_ => PaperTurbine.Datasheet, held, held, held).Total.EnergyKwh));
        Assert.Equal("limit 12", HoursByKind(PaperTurbine.Analyze(sent).Report.EnergyKwh));
        Assert.Equal("derating 12", HoursByKind(PaperFarm.Of(_ => PaperTurbine.Datasheet, held, free, free).Total.EnergyKwh));
        Assert.Equal("unknown 2", HoursByKind(PaperTurbine.Analyze(Held(4, day => day is >= 2.25 and < 2.33)).Report.EnergyKwh));
    }

    [Fact]
    public void A_nightly_mode_is_a_schedule_once_three_nights_have_shown_it() =>
        Assert.Equal("schedule 42, derating 18", HoursByKind(PaperTurbine.Analyze(Held(10, day => day % 1 < 0.25)).Report.EnergyKwh));

    [Theory]
    [InlineData("Noise curtailment", "schedule 24")]
    [InlineData("Power limit by grid operator", "limit 24")]
    [InlineData("Gearbox temperature, power reduced", "derating 24")]
    [InlineData("Power reduced", "unknown 24")]
    public void The_words_of_the_log_give_curtailment_its_kind(string text, string expected)
    {
        var happened = Events.CauseTests.Event(48, 72, "7") with { Text = text };

        Assert.Equal(expected, HoursByKind(PaperTurbine.Analyze(Held(4, day => day is >= 2 and < 3), events: happened).Report.EnergyKwh));
    }

    [Fact]
    public void A_logged_outage_at_a_limit_of_zero_is_no_curtailment()
    {
        var samples = new PaperTurbine().Run(48).Run(4, 13.5, 17, _ => 0, (Signal.PowerLimitKw, 0)).Run(20);

        var energy = PaperTurbine
            .Analyze(samples, events: Events.CauseTests.Event(48, 51, "7", EventCategory.ForcedOutage))
            .Report.EnergyKwh;

        Assert.Equal(6000, energy.Lost.Stopped, 10.0);
        Assert.Equal(2000, energy.CurtailedBy!.Limit, 10.0);
        Assert.Equal(0, energy.CurtailedBy.Unknown);
    }

    // In hours of being held down, each of which loses 800 kWh.
    private static string HoursByKind(Sums.EnergyReport energy)
    {
        var (limit, schedule, derating, unknown) = energy.CurtailedBy!;
        Assert.Equal(energy.Lost.Curtailed, limit + schedule + derating + unknown, 1e-5);
        (string Name, double Kwh)[] kinds = [("limit", limit), ("schedule", schedule), ("derating", derating), ("unknown", unknown)];
        return string.Join(
            ", ",
            kinds.Where(kind => kind.Kwh != 0).Select(kind => $"{kind.Name} {(int)Math.Round(kind.Kwh / (2000 - HeldKw))}")
        );
    }

    // From the morning of the last day, power sags in strong wind while the oil stands still.
    private static List<Sample> Sagging(double oilC)
    {
        Sample Sagged(Sample sample, int index) =>
            index < (10 * 144) + 36
                ? sample
                : PaperTurbine.With(
                    sample with
                    {
                        Channels = [new("gear_oil", oilC + (index % 3 / 5.0)), .. sample.Channels![1..]],
                    },
                    (Signal.WindSpeedMs, 14 + (index % 7 / 3.0)),
                    (Signal.PowerKw, 1700 - (3 * (index % 144))),
                    (Signal.PitchDeg, 9)
                );

        return [.. HeatTests.Turbine(11).Select(Sagged)];
    }

    private static List<AlertReport> Deratings(TurbineReport report) => [.. report.Alerts.Where(alert => alert.Rule == "derating")];

    // At full load, but for the times at which it is held down.
    private static List<Sample> Held(int days, Func<double, bool> isHeld) =>
        [
            .. new PaperTurbine()
                .Run(24 * days, fromMs: 13.5, toMs: 17)
                .Select(
                    (sample, index) =>
                        PaperTurbine.With(sample, (Signal.PowerKw, isHeld(index / 144.0) ? HeldKw + (index % 2) : 2000 - (index % 3)))
                ),
        ];
}
