using CsCheck;
using Twin.Core.Telemetry;
using Twin.Service.Storage;

namespace Twin.Service.Tests.Storage;

public sealed class FormatTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_later_format_upgrades_a_store_in_place_and_a_failed_upgrade_leaves_it_whole()
    {
        using (var first = StoreFile.Open(folder.Path))
        {
            first.SetMeta("kept", "yes");
        }

        Assert.Throws<StoreException>(() => StoreFile.Open(folder.Path, [.. Schema.Steps, "DELETE FROM meta; ALTER TABLE absent ADD COLUMN x"]));
        StoreFile.Open(folder.Path).Dispose();

        using var upgraded = StoreFile.Open(folder.Path, [.. Schema.Steps, "ALTER TABLE meta ADD COLUMN note TEXT DEFAULT 'new'"]);
        Assert.Equal(("yes new", Schema.Steps.Count + 1L), (upgraded.Value("SELECT value || ' ' || note FROM meta WHERE key = 'kept'"), upgraded.Value("PRAGMA user_version")));
    }

    [Fact]
    public void Any_readings_come_back_from_a_block_exactly()
    {
        var reading = Gen.OneOf(Gen.Int[-300_000, 300_000].Select(whole => whole / 100.0), Gen.Const(double.NaN), Gen.Double[-1e18, 1e18], Gen.Const(0.0));
        Gen.Select(Gen.Long[1, 100_000_000], reading, Gen.Int[0, 5000].Select(whole => whole / 1000.0)).Array[0, 200].Sample(
            rows =>
            {
                var (series, timeMs) = (new SampleSeries(), 0L);
                foreach (var (stepMs, power, wind) in rows)
                {
                    series.Insert(series.Count, new Sample(timeMs += stepMs) { [Signal.PowerKw] = power, [Signal.WindSpeedMs] = wind });
                }

                var read = BlockCodec.ReadSamples(BlockCodec.Write(series));

                Assert.Equal(series.TimesMs, read.TimesMs);
                Assert.Equal(rows.Select(row => (row.Item2, row.Item3)), Enumerable.Range(0, read.Count).Select(read.At).Select(sample => (sample[Signal.PowerKw], sample[Signal.WindSpeedMs])));
            },
            iter: 500);
    }
}
