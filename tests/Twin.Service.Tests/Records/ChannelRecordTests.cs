using Microsoft.Extensions.Time.Testing;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Influx;
using Twin.Service.Storage;
using Twin.Simulator;
using Reading = (Twin.Core.Telemetry.TurbineId Turbine, Twin.Core.Telemetry.Sample Sample);

namespace Twin.Service.Tests.Records;

/// <summary>Component temperatures on their way through the journal, the store and InfluxDB.</summary>
public sealed class ChannelRecordTests : IDisposable
{
    private static readonly Scenario Farm = new()
    {
        Turbines = 2,
        Days = 32,
        Faults = [new Overheating("T01", 22, "stator", RiseK: 20), new ThermalDerating("T02", 20, RiseK: 50)],
    };
    private static readonly TurbineId First = new("sim", "T01");

    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));
    private readonly List<Reading> readings = ServiceCore.Simulate(Farm);
    private ServiceCore core;

    public ChannelRecordTests() => core = new ServiceCore(folder.Path, clock);

    public void Dispose()
    {
        core.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void Late_shuffled_repeated_and_corrected_temperatures_end_as_one_clean_pass_across_crashes()
    {
        var random = new Random(1);
        var temperatures = readings.ConvertAll(one => (one.Turbine, new Sample(one.Sample.TimeMs) { Channels = one.Sample.Channels }));
        core.Receive(temperatures.Take(900).Select(one => (one.Turbine, one.Item2 with { Channels = [new("stator", 120)] })));
        var parts = readings.Select(one => (one.Turbine, one.Sample with { Channels = null })).Concat(temperatures).Chunk(777).ToArray();
        random.Shuffle(parts);
        foreach (var (index, part) in parts.Index())
        {
            // Until a turbine's first sample, its temperatures are a problem in the status.
            core.ExpectedParts = [Part.Events];
            core.Receive(part);
            core.Settle();
            Restart(saved: index % 3 == 0, when: index % 4 == 0);
        }

        core.Receive(temperatures.Take(500));

        var clean = ServiceCore.CleanPass(readings);
        Assert.Contains("\"overheating\"", clean, StringComparison.Ordinal);
        Assert.Contains("\"derating\"", clean, StringComparison.Ordinal);
        Assert.Equal(clean, core.Figures());
        Assert.Equal(
            (readings.Count, 0),
            (core.Fleet.Turbines.Sum(turbine => turbine.Progress.Accepted), core.Fleet.Turbines.Sum(turbine => turbine.Progress.Duplicate))
        );
        Restart(saved: true);
        Assert.Equal(clean, core.Figures());
    }

    [Fact]
    public async Task Forgetting_undoing_and_renaming_take_them_along_in_the_store_and_in_InfluxDB()
    {
        using var influx = await InfluxDb.StartAsync();
        using var sender = new InfluxSender(
            new InfluxSettings { Url = influx.Url },
            core.View,
            new RefusalNote(core.Store.Folder),
            TimeProvider.System
        );
        async Task<string[]> PointsAsync(string measurement, string field)
        {
            do
            {
                core.Settle();
                core.Wait();
            } while (
                await sender.SendAsync(null, TestContext.Current.CancellationToken)
                || core.Fleet.Turbines.Any(turbine => turbine.Unsent.Any)
            );

            var points = await influx.QueryAsync($"SELECT * FROM {measurement} WHERE component = 'stator'");
            return
            [
                .. points
                    .Where(point => point[field] is not null)
                    .CountBy(point => (string)point["turbine"]!)
                    .Select(count => $"{count.Key} {count.Value}")
                    .Order(),
            ];
        }

        core.Receive(readings);
        Assert.Equal(["T01 4608", "T02 4608"], await PointsAsync("component_10min", "temperature_c"));
        Assert.Equal(readings[0].Sample.Channels![4].Celsius, await ValueAsync(influx, "first(temperature_c) FROM component_10min"));
        Assert.InRange(await ValueAsync(influx, "last(excess_c) FROM component_daily"), 15, 25);

        var week = new TimeRange(Farm.TimeMsAt(22.5), Farm.TimeMsAt(32));
        var forgotten = core.Correct(corrections =>
            corrections.Forget(First, new RecordPart(week, null) { Channel = "stator" }, "", preview: false)
        )!;
        Sample Without(Sample sample) => sample with { Channels = Array.FindAll(sample.Channels!, value => value.Channel != "stator") };
        Assert.Contains("stator_temperature_c in 1,368 temperature readings", forgotten.Summary, StringComparison.Ordinal);
        Assert.Equal(
            ServiceCore.CleanPass(
                readings.Select(one => one.Turbine == First && week.Holds(one.Sample.TimeMs) ? (First, Without(one.Sample)) : one)
            ),
            core.Figures()
        );
        Assert.Equal(["T01 3240", "T02 4608"], await PointsAsync("component_10min", "temperature_c"));

        var renamed = First with { Turbine = "T09" };
        core.Correct(corrections => corrections.Rename(First, renamed, "", preview: false));
        core.Correct(corrections => corrections.BringBack(forgotten.Id!.Value, ""));
        Assert.Equal(ServiceCore.CleanPass(readings.Select(one => one.Turbine == First ? (renamed, one.Sample) : one)), core.Figures());
        Assert.Equal(["T02 4608", "T09 4608"], await PointsAsync("component_10min", "temperature_c"));

        // A sensor that turns out to have failed on one day takes that day's figures of its own series with it, and no other's.
        var before = (await influx.QueryAsync("SELECT excess_c FROM component_daily")).Count;
        core.Receive(
            readings
                .Where(one => one.Turbine == First && EventTime.Day(one.Sample.TimeMs) == EventTime.Day(Farm.TimeMsAt(30)))
                .Select(one => (renamed, new Sample(one.Sample.TimeMs) { Channels = [new("stator", 850)] }))
        );
        await PointsAsync("component_daily", "excess_c");
        Assert.Equal(before - 1, (await influx.QueryAsync("SELECT excess_c FROM component_daily")).Count);

        core.Correct(corrections => corrections.Forget(renamed, default, "", preview: false));
        Assert.Equal(["T02"], (await PointsAsync("component_daily", "excess_c")).Select(count => count[..3]));
        Assert.Equal(["T02"], core.Fleet.Turbines.Select(turbine => turbine.Id.Turbine));
    }

    [Fact]
    public void A_value_on_change_does_not_hold_across_a_forgotten_range_and_comes_back_with_it()
    {
        Reading Held(int hour, double celsius) =>
            (First, new Sample(Farm.TimeMsAt(hour / 24.0)) { Hold = new Hold(60), Channels = [new("oil", celsius)] });
        double[] Hours()
        {
            core.Settle();
            var slots = new double[EventTime.SlotsPerDay];
            core.Fleet.Find(First)!.Twin.Channels.RollUp("oil", EventTime.Day(Farm.TimeMsAt(0)), [.. slots.Select(_ => true)], slots);
            return [.. Enumerable.Range(0, 7).Select(hour => slots[6 * hour])];
        }

        core.Receive([.. readings.Take(288), Held(0, 50), Held(3, 60), Held(6, 70)]);
        var part = new RecordPart(new TimeRange(Farm.TimeMsAt(2 / 24.0), Farm.TimeMsAt(5 / 24.0)), null) { Channel = "oil" };

        var forgotten = core.Correct(corrections => corrections.Forget(First, part, "", preview: false))!;
        Assert.Equal([50, 50, double.NaN, double.NaN, double.NaN, 60, 70], Hours());
        core.Correct(corrections => corrections.BringBack(forgotten.Id!.Value, ""));
        Assert.Equal([50, 50, 50, 60, 60, 60, 70], Hours());
    }

    private static async Task<double> ValueAsync(InfluxDb influx, string what)
    {
        var row = Assert.Single(await influx.QueryAsync($"SELECT {what} WHERE component = 'stator' AND turbine = 'T01'"));
        return (double)row[what.Split('(')[0]]!;
    }

    private void Restart(bool saved, bool when = true)
    {
        if (saved)
        {
            core.Save();
        }

        if (when)
        {
            core.Dispose();
            core = new ServiceCore(folder.Path, clock);
        }
    }
}
