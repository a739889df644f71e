using CsCheck;
using Twin.Core.Packing;
using Twin.Core.RollUps;
using Twin.Core.Telemetry;

namespace Twin.Core.Tests.Packing;

public sealed class PackingTests
{
    [Fact]
    public void Any_readings_come_back_from_a_block_exactly()
    {
        var reading = Gen.OneOf(
            Gen.Int[-300_000, 300_000].Select(whole => whole / 100.0),
            Gen.Const(double.NaN),
            Gen.Double[-1e18, 1e18],
            Gen.Const(0.0)
        );
        Seeded.Check(
            Gen.Select(Gen.Long[1, 100_000_000], reading, Gen.Int[0, 5000].Select(whole => whole / 1000.0)).Array[0, 200],
            500,
            rows =>
            {
                var (series, timeMs) = (new SampleSeries(), 0L);
                foreach (var (stepMs, power, wind) in rows)
                {
                    series.Insert(series.Count, new Sample(timeMs += stepMs) { [Signal.PowerKw] = power, [Signal.WindSpeedMs] = wind });
                }

                var read = BlockCodec.ReadSamples(BlockCodec.Write(series));

                Assert.Equal(series.TimesMs, read.TimesMs);
                Assert.Equal(
                    rows.Select(row => (row.Item2, row.Item3)),
                    Enumerable.Range(0, read.Count).Select(read.At).Select(sample => (sample[Signal.PowerKw], sample[Signal.WindSpeedMs]))
                );
            }
        );
    }

    [Fact]
    public void Runs_in_either_direction_that_overlap_leave_the_last_value_of_each_time()
    {
        Seeded.Check(Gen.Select(Gen.Int[0, 3000], Gen.Int[1, 1500], Gen.Int[1, 2], Gen.Bool, Gen.Bool).Array[1, 5], 200, runs =>
        {
            var (packed, expected, value) = (new PackedSamples(), new SortedDictionary<long, (double PowerKw, double WindMs)>(), 0);
            foreach (var (first, length, stride, reversed, isPower) in runs)
            {
                foreach (var step in Enumerable.Range(0, length))
                {
                    var timeMs = (first + (stride * (reversed ? length - step : step))) * EventTime.SlotMs;
                    var known = expected.GetValueOrDefault(timeMs, (PowerKw: double.NaN, WindMs: double.NaN));
                    expected[timeMs] = isPower ? (++value, known.WindMs) : (known.PowerKw, ++value);
                    packed.Add(new Sample(timeMs) { [isPower ? Signal.PowerKw : Signal.WindSpeedMs] = value });
                }
            }

            var days = packed.ToIntervals();
            var found = packed.Days.Order().SelectMany(day => days.Day(day).ToArray());

            Assert.Equal(
                expected.Select(pair => (pair.Key, pair.Value)),
                found.Select(one => (one.TimeMs, (one[Signal.PowerKw], one[Signal.WindSpeedMs])))
            );
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_long_run_keeps_few_pages_unpacked(int direction)
    {
        var packed = new PackedSamples();
        foreach (var step in Enumerable.Range(0, 50_000))
        {
            packed.Add(new Sample((100_000 + (direction * step)) * EventTime.SlotMs) { [Signal.PowerKw] = step });
        }

        var days = packed.ToIntervals();
        Assert.Equal(50_000, packed.Days.Order().Sum(day => days.Day(day).Length));
        Assert.InRange(packed.Log.LoadedPages.Count, 1, 3);
    }
}
