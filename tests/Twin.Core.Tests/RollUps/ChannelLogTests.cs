using CsCheck;
using Twin.Core.Packing;
using Twin.Core.RollUps;
using Twin.Core.Telemetry;

namespace Twin.Core.Tests.RollUps;

public sealed class ChannelLogTests
{
    private static readonly int Day = EventTime.Day(PaperTurbine.StartMs);

    [Fact]
    public void A_mean_that_just_misses_its_slot_belongs_to_it_and_fast_readings_are_averaged()
    {
        var log = LogOf(onChange: false, (-10, 40), (-0.05, 50), (9.98, 51), (31, 60), (35, 62), (39.9, 64));

        Assert.Equal([50, 51, double.NaN, 62, double.NaN], Slots(log)[..5]);
    }

    [Fact]
    public void A_value_on_change_holds_over_midnight_until_it_ends_or_the_turbine_falls_silent()
    {
        var log = LogOf(onChange: true, (-300, 50), (14, 60), (30, double.NaN), (40, 70));

        Assert.Equal([50, 56, 60, double.NaN, 70, 70, double.NaN, double.NaN], Slots(log, silentSlot: 6)[..8]);
    }

    [Fact]
    public void A_value_on_change_holds_for_a_day_at_most()
    {
        Assert.Equal([50, double.NaN], Slots(LogOf(onChange: true, (-1430, 50)))[..2]);
    }

    [Fact]
    public void Order_and_repeats_change_nothing_and_a_day_is_bounded() =>
        Seeded.Check(Gen.Select(Gen.Int[-3000, 90_000].Array[1, 3000], Gen.Bool), 20, test =>
        {
            var readings = test.Item1.Select(second => (second / 60.0, 40 + (second % 97 / 7.0))).ToArray();
            var sorted = LogOf(test.Item2, [.. readings.Order()]);
            var shuffled = LogOf(test.Item2, [.. readings, .. readings.Take(50)]);

            Assert.Equal(
                sorted.Unsaved().OrderBy(day => day.Day).Select(day => day.Block),
                shuffled.Unsaved().OrderBy(day => day.Day).Select(day => day.Block)
            );
            Assert.All(shuffled.Unsaved(), day => Assert.InRange(ChannelReadings.Unpack(day.Block).All.Length, 1, 720));
        });

    [Fact]
    public void Channels_past_the_limit_are_refused()
    {
        var log = new ChannelLog();

        log.Add(
            new Sample(PaperTurbine.StartMs)
            {
                Channels = [.. Enumerable.Range(0, 203).Select(number => new ChannelValue($"c{number}", 1))],
            }
        );

        Assert.Equal((200, 3), (log.Names.Count, log.Refused));
    }

    private static ChannelLog LogOf(bool onChange, params (double Minute, double Celsius)[] readings)
    {
        var log = new ChannelLog();
        foreach (var (minute, celsius) in readings)
        {
            log.Add(PaperTurbine.At(60 * minute) with { Channels = [new("oil", celsius)], Hold = new Hold(onChange ? 60 : 0) });
        }

        return log;
    }

    private static double[] Slots(ChannelLog log, int silentSlot = -1)
    {
        var slots = new double[EventTime.SlotsPerDay];
        Assert.True(log.RollUp("oil", Day, [.. slots.Select((_, slot) => slot != silentSlot)], slots));
        return slots;
    }
}
