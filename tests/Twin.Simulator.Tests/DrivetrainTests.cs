using Twin.Core.Telemetry;

namespace Twin.Simulator.Tests;

public sealed class DrivetrainTests
{
    private static readonly Scenario Windy = new()
    {
        Turbines = 1,
        Days = 12,
        MeanWindMs = 11,
        TemperaturesFromDay = 0,
    };

    [Fact]
    public void Temperatures_change_no_other_signal()
    {
        var without = FarmRun.Of(Windy with { TemperaturesFromDay = null }).Samples[0];
        var with = FarmRun.Of(Windy with { TemperaturesFromDay = 1 }).Samples[0];

        Assert.Equal(
            without.SelectMany(sample => Signals.All.Select(signal => sample[signal])),
            with.SelectMany(sample => Signals.All.Select(signal => sample[signal]))
        );
        Assert.Equal(
            (0, 11 * 144),
            (without.Count(sample => sample.Channels is not null), with.Count(sample => sample.Channels is not null))
        );
    }

    [Fact]
    public void Overheating_adds_its_rise_to_one_component()
    {
        var sound = FarmRun.Of(Windy).Samples[0];
        var hot = FarmRun.Of(Windy with { Faults = [new Overheating("T01", 0, "stator", RiseK: 9)] }).Samples[0];

        double RiseK(string name) =>
            sound
                .Zip(hot)
                .Where(pair => pair.First[Signal.PowerKw] > 1000)
                .Average(pair => Read(pair.Second, name) - Read(pair.First, name));
        Assert.Equal(9, RiseK("stator"), 0.2);
        Assert.Equal(0, RiseK("gear_oil"));
    }

    [Fact]
    public void A_clogged_cooler_holds_the_oil_at_its_ceiling_and_is_charged_with_the_loss()
    {
        var sound = FarmRun.Of(Windy);
        var derated = FarmRun.Of(Windy with { Faults = [new ThermalDerating("T01", 1)] });

        Assert.InRange(derated.Samples[0].Max(sample => Read(sample, "gear_oil")), 74, 78);
        Assert.InRange(derated.Truth[0].Faults[0].LostKwh, 1000, double.MaxValue);
        Assert.Equal(sound.Truth[0].EnergyKwh - derated.Truth[0].EnergyKwh, derated.Truth[0].Faults[0].LostKwh, 0.01);
        Assert.All(derated.Samples[0], sample => Assert.Equal(double.NaN, sample[Signal.PowerLimitKw]));
    }

    private static double Read(Sample sample, string name) => sample.Channels!.Single(value => value.Channel == name).Celsius;
}
