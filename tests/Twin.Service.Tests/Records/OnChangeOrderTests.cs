using System.Runtime.InteropServices;
using Microsoft.Extensions.Time.Testing;
using Twin.Core.Telemetry;
using Twin.Simulator;
using Reading = (Twin.Core.Telemetry.TurbineId Turbine, Twin.Core.Telemetry.Sample Sample);

namespace Twin.Service.Tests.Records;

/// <summary>Values that are sent on change depend on no order of arrival either.</summary>
public sealed class OnChangeOrderTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));

    public static IEnumerable<TheoryDataRow<int>> Seeds => TrialSeeds.UpTo(18);

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_order_with_duplicates_and_crashes_ends_in_the_figures_of_one_clean_pass(int seed)
    {
        var random = new Random(seed);
        var readings = Stream(seed, random);
        var blocks = readings.Concat(random.GetItems([.. readings], 50)).Chunk(random.GetItems([1, 30, 700], 1)[0]).ToArray();
        random.Shuffle(blocks);

        var core = new ServiceCore(folder.Path, clock);
        foreach (var part in blocks.Chunk((blocks.Length / 25) + 1))
        {
            core.Receive(part.SelectMany(block => block));
            random.GetItems<Action>([core.Settle, core.Save, () => { }], 1)[0]();
            if (random.Next(4) == 0)
            {
                core.Dispose();
                core = new ServiceCore(folder.Path, clock);
            }
        }

        Assert.Equal(ServiceCore.CleanPass(readings), core.Figures());
        core.Dispose();
    }

    [Fact]
    public void A_value_holds_on_after_its_raw_sample_is_past_its_time()
    {
        var scenario = new Scenario
        {
            Turbines = 1,
            Days = 1.5,
            CadenceSeconds = 10,
            Signals = [Signal.WindSpeedMs, Signal.PowerKw],
        };
        var readings = OnChange(ServiceCore.Simulate(scenario), 20);
        SetLimitOnce(readings);
        var cut = readings.FindIndex(reading => reading.Sample.TimeMs >= scenario.TimeMsAt(1.25));
        using (var first = new ServiceCore(folder.Path, clock))
        {
            first.Receive(readings[..cut]);
            first.Rest();
            var rawBytes = (long)first.Store.Value("SELECT sum(length(block)) FROM samples")!;
            clock.Advance(TimeSpan.FromDays(8));
            first.Rest();
            Assert.InRange((long)first.Store.Value("SELECT sum(length(block)) FROM samples")!, 1, rawBytes / 5);
        }

        using var core = new ServiceCore(folder.Path, clock);
        core.Receive(readings[cut..]);

        Assert.Equal(ServiceCore.CleanPass(readings), core.Figures());
        var twin = core.Fleet.Turbines[0].Twin;
        Assert.Equal(1800, twin.Rows(twin.Days[^1].Day)[^1].Interval[Signal.PowerLimitKw]);
    }

    private static void SetLimitOnce(List<Reading> readings) => CollectionsMarshal.AsSpan(readings)[0].Sample[Signal.PowerLimitKw] = 1800;

    private static List<Reading> OnChange(List<Reading> readings, double deadbandKw)
    {
        var changes = new ChangeFilter(deadbandKw);
        return [.. readings.SelectMany(reading => changes.Of(reading.Turbine, reading.Sample).Select(sample => (reading.Turbine, sample)))];
    }

    // Means over days, or readings across midnight, with a limit that is sent once, lost stretches, and on some seeds means
    // loaded over them.
    private static List<Reading> Stream(int seed, Random random)
    {
        var scenario =
            seed % 2 == 0
                ? new Scenario
                {
                    Turbines = 2,
                    Days = 12,
                    Seed = seed,
                    Faults = [new Stop("T01", 3) { Days = 2.5 }, new Gap("T02", 5) { Days = 0.3 }],
                }
                : new Scenario
                {
                    Turbines = 1,
                    Days = 0.5,
                    Seed = seed,
                    CadenceSeconds = 10,
                    Start = new DateTime(2015, 1, 1, 18, 0, 0, DateTimeKind.Utc),
                    Faults = [new Stop("T01", 0.2) { Days = 0.1 }],
                };
        var whole = ServiceCore.Simulate(scenario);
        var readings = OnChange(whole, 20);
        SetLimitOnce(readings);
        for (var stretch = 0; stretch < 4; stretch++)
        {
            readings.RemoveRange(random.Next(readings.Count / 2, readings.Count - 500), random.GetItems([3, 40, 400], 1)[0]);
        }

        if (seed % 3 == 0)
        {
            var stamps = readings.Select(reading => (reading.Turbine, reading.Sample.TimeMs)).ToHashSet();
            readings.AddRange(
                whole.Where(reading =>
                    reading.Sample.TimeMs % EventTime.SlotMs == 0 && !stamps.Contains((reading.Turbine, reading.Sample.TimeMs))
                )
            );
        }

        return readings;
    }
}
