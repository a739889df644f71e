using Twin.Core.Telemetry;

namespace Twin.Simulator.Tests;

/// <summary>Each fault is judged against the same seed with no fault.</summary>
public sealed class PlantedFaultTests
{
    private const double StartDay = 10;
    private const double Days = 20;
    private static readonly Scenario Farm = new() { Turbines = 2, Days = 40 };
    private static readonly FarmRun Sound = FarmRun.Of(Farm);

    [Fact]
    public void Ageing_takes_its_rate_below_rated_power() =>
        Assert.All(PartialLoad(Plant(new Ageing("T01", StartDay, 73))), pair =>
            Assert.Equal(1 - (0.002 * DaysIn(pair.Sound)), pair.Faulty[Signal.PowerKw] / pair.Sound[Signal.PowerKw], 0.001)
        );

    [Fact]
    public void A_step_loss_takes_its_share_below_rated_power_and_none_at_it()
    {
        var pairs = Plant(new StepLoss("T01", StartDay, 5));

        Assert.All(PartialLoad(pairs), pair => Assert.Equal(0.95, pair.Faulty[Signal.PowerKw] / pair.Sound[Signal.PowerKw], 0.001));
        Assert.Equal(pairs.Max(pair => pair.Sound[Signal.PowerKw]), pairs.Max(pair => pair.Faulty[Signal.PowerKw]));
    }

    [Theory]
    [InlineData(true, 800)]
    [InlineData(false, double.NaN)]
    public void Curtailment_caps_power_and_sends_the_limit_only_if_reported(bool reported, double sentKw)
    {
        var pairs = Plant(new Curtailment("T01", StartDay, 800, reported));

        Assert.InRange(pairs.Max(pair => pair.Faulty[Signal.PowerKw]), 800, 810);
        Assert.All(pairs, pair => Assert.Equal(sentKw, pair.Faulty[Signal.PowerLimitKw]));
    }

    [Fact]
    public void A_stopped_turbine_stands_feathered() =>
        Assert.All(Plant(new Stop("T01", StartDay)), pair =>
            Assert.Equal((true, 90, 0), (pair.Faulty[Signal.PowerKw] < 0, pair.Faulty[Signal.PitchDeg], pair.Faulty[Signal.RotorRpm]))
        );

    [Fact]
    public void A_stopped_turbine_casts_no_wake_on_its_neighbour_to_the_east()
    {
        var run = FarmRun.Of(Farm with { Faults = [new Stop("T01", StartDay) { Days = Days }] });
        var pairs = Sound
            .Samples[1]
            .Zip(run.Samples[1])
            .Where(pair => IsDuring(pair.First) && pair.First[Signal.WindSpeedMs] is > 4 and < 8)
            .ToList();
        double WindGain(double fromDeg, double toDeg) =>
            pairs
                .Where(pair => pair.First[Signal.WindDirectionDeg] > fromDeg && pair.First[Signal.WindDirectionDeg] < toDeg)
                .Average(pair => pair.Second[Signal.WindSpeedMs] / pair.First[Signal.WindSpeedMs]);

        // Jensen's deficit five diameters behind a rotor is 0.5 / 1.75², which is 16 %.
        Assert.InRange(WindGain(267, 273), 1.17, 1.21);
        Assert.Equal(1, WindGain(150, 210), 0.001);
    }

    [Fact]
    public void A_pitch_offset_shows_in_the_pitch_and_costs_its_share() =>
        Assert.All(PartialLoad(Plant(new PitchOffset("T01", StartDay, 2))), pair =>
        {
            Assert.True(pair.Faulty[Signal.PitchDeg] >= 2);
            Assert.Equal(0.961, pair.Faulty[Signal.PowerKw] / pair.Sound[Signal.PowerKw], 0.001);
        });

    [Fact]
    public void A_slow_rotor_shows_in_its_speed_and_costs_its_share() =>
        Assert.All(PartialLoad(Plant(new RotorSpeedOffset("T01", StartDay, -20))), pair =>
        {
            Assert.Equal(0.8, pair.Faulty[Signal.RotorRpm] / pair.Sound[Signal.RotorRpm], 0.002);
            Assert.Equal(0.887, pair.Faulty[Signal.PowerKw] / pair.Sound[Signal.PowerKw], 0.001);
        });

    [Fact]
    public void A_moved_vane_turns_the_nacelle_out_of_the_wind_and_reads_as_before()
    {
        var pairs = Plant(new VaneOffset("T01", StartDay, 20)).FindAll(pair => pair.Sound[Signal.PowerKw] is > 100 and < 900);

        Assert.Equal(
            20,
            pairs.Average(pair => Angle.Turn(pair.Sound[Signal.NacellePositionDeg], pair.Faulty[Signal.NacellePositionDeg])),
            1.0
        );
        Assert.Equal(0, pairs.Average(pair => pair.Faulty[Signal.VaneDeg]), 1.0);
        Assert.Equal(0.883, pairs.Average(pair => pair.Faulty[Signal.PowerKw] / pair.Sound[Signal.PowerKw]), 0.015);
    }

    [Fact]
    public void A_reset_encoder_turns_the_readings_and_nothing_else() => Assert.All(Plant(new EncoderOffset("T01", StartDay, 100)), pair =>
        {
            Assert.Equal(100, Angle.Turn(pair.Sound[Signal.NacellePositionDeg], pair.Faulty[Signal.NacellePositionDeg]), 0.02);
            Assert.Equal(pair.Sound[Signal.PowerKw], pair.Faulty[Signal.PowerKw]);
        });

    [Fact]
    public void A_night_loss_runs_through_midnight() =>
        Assert.All(PartialLoad(Plant(new NightLoss("T01", StartDay, 20))), pair =>
            Assert.Equal(
                EventTime.ToUtc(pair.Sound.TimeMs).Hour is >= 22 or < 6 ? 0.8 : 1,
                pair.Faulty[Signal.PowerKw] / pair.Sound[Signal.PowerKw],
                0.001
            )
        );

    [Fact]
    public void A_sector_loss_runs_through_north() =>
        Assert.All(PartialLoad(Plant(new SectorLoss("T01", StartDay, 20, 250.005, 30.005))), pair =>
            Assert.Equal(
                pair.Sound[Signal.WindDirectionDeg] is > 250.005 or < 30.005 ? 0.8 : 1,
                pair.Faulty[Signal.PowerKw] / pair.Sound[Signal.PowerKw],
                0.001
            )
        );

    [Fact]
    public void Ice_comes_with_frost_and_costs_its_share()
    {
        var iced = FarmRun.Of(Farm with { Faults = [new Icing("T01", StartDay, 40) { Days = Days }] });
        var during = iced.Samples[0].Where(IsDuring).ToList();
        var (lostKwh, madeKwh) = (iced.Truth[0].Faults[0].LostKwh, during.Sum(sample => sample[Signal.PowerKw]) / 6);

        Assert.All(during, sample => Assert.True(sample[Signal.TemperatureC] < 0));
        Assert.Equal(0.4, lostKwh / (lostKwh + madeKwh), 0.01);
    }

    [Fact]
    public void A_frozen_sensor_repeats_its_reading()
    {
        var pairs = Plant(new FrozenSensor("T01", StartDay));

        Assert.All(pairs, pair => Assert.Equal(pairs[0].Sound[Signal.WindSpeedMs], pair.Faulty[Signal.WindSpeedMs]));
    }

    [Fact]
    public void A_drifting_anemometer_reads_ever_higher() =>
        Assert.All(Plant(new AnemometerDrift("T01", StartDay, 73)), pair =>
            Assert.Equal(pair.Sound[Signal.WindSpeedMs] * (1 + (0.002 * DaysIn(pair.Sound))), pair.Faulty[Signal.WindSpeedMs], 0.002)
        );

    [Fact]
    public void A_hunting_drive_moves_several_times_as_often()
    {
        var pairs = Plant(new YawHunting("T01", StartDay));

        Assert.InRange(pairs.Sum(pair => pair.Faulty[Signal.YawCount]) / pairs.Sum(pair => pair.Sound[Signal.YawCount]), 8, 30);
    }

    [Fact]
    public void A_stuck_nacelle_stays_where_it_is() =>
        Assert.Single(Plant(new YawStuck("T01", StartDay)).Select(pair => pair.Faulty[Signal.NacellePositionDeg]).Distinct());

    [Fact]
    public void A_gap_hides_samples_while_the_turbine_runs_on()
    {
        var run = FarmRun.Of(Farm with { Faults = [new Gap("T01", StartDay) { Days = Days }] });

        Assert.Equal(
            Sound.Samples[0].Where(sample => !IsDuring(sample)).Select(sample => sample.TimeMs),
            run.Samples[0].Select(sample => sample.TimeMs)
        );
        Assert.Equal(Sound.Truth[0].EnergyKwh, run.Truth[0].EnergyKwh);
    }

    private static double DaysIn(Sample sample) => (sample.TimeMs - Farm.TimeMsAt(StartDay)) / 86_400_000.0;

    private static bool IsDuring(Sample sample) => DaysIn(sample) is >= 0 and < Days;

    private static List<(Sample Sound, Sample Faulty)> PartialLoad(List<(Sample Sound, Sample Faulty)> pairs)
    {
        var partial = pairs.FindAll(pair => pair.Sound[Signal.PowerKw] is > 100 and < 1800);
        Assert.NotEmpty(partial);
        return partial;
    }

    /// <summary>
    /// The samples during the fault. Also checks that it leaves the past alone, and the neighbour unless it stops a wake, and that
    /// its true cost is the energy missing.
    /// </summary>
    private static List<(Sample Sound, Sample Faulty)> Plant(PlantedFault fault)
    {
        var run = FarmRun.Of(Farm with { Faults = [fault with { Days = Days }] });
        var (soundKw, faultyKw) = (Sound.Series(Signal.PowerKw), run.Series(Signal.PowerKw));
        var before = ..(int)(StartDay * EventTime.SlotsPerDay);
        var unaffected = fault is Stop ? before : ..;

        Assert.Equal(Sound.Series(Signal.PowerKw, 1)[unaffected], run.Series(Signal.PowerKw, 1)[unaffected]);
        Assert.Equal(soundKw[before], faultyKw[before]);
        Assert.Equal((soundKw.Sum() - faultyKw.Sum()) / 6, run.Truth[0].Faults[0].LostKwh, 100.0);
        return [.. Sound.Samples[0].Zip(run.Samples[0]).Where(pair => IsDuring(pair.First))];
    }
}
