using Microsoft.Extensions.Time.Testing;
using Twin.Core.Telemetry;
using Twin.Service.Storage;
using Reading = (Twin.Core.Telemetry.TurbineId Turbine, Twin.Core.Telemetry.Sample Sample);

namespace Twin.Service.Tests.Records;

/// <summary>An hour at 1 Hz and 611 kW, whose raw samples are past their time.</summary>
public sealed class SealedIntervalTests : IDisposable
{
    private const int Seconds = 3600;
    private static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider clock = new(Start.AddDays(1));
    private readonly ServiceCore core;

    public SealedIntervalTests()
    {
        core = new ServiceCore(folder.Path, clock);
        core.Receive(Readings(0, Seconds, (Signal.WindSpeedMs, 7.5), (Signal.PowerKw, 611)));
        DropRawSamples();
    }

    public void Dispose()
    {
        core.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData(Seconds)]
    [InlineData(250)]
    public void Another_signal_for_the_same_stamps_is_added_and_erases_nothing(int perMessage)
    {
        foreach (var part in Readings(0, Seconds, (Signal.TemperatureC, 4)).Chunk(perMessage))
        {
            core.Receive(part);
            core.Settle();
        }

        DropRawSamples();

        Assert.All(Intervals(), interval =>
            Assert.Equal(
                [7.5, 611, 4, 600],
                [interval[Signal.WindSpeedMs], interval[Signal.PowerKw], interval[Signal.TemperatureC], interval.DurationS]
            )
        );
        Assert.Equal(611, EnergyKwh(), 1e-9);
        Assert.Equal(0, core.Store.Rejections.Count());
    }

    [Fact]
    public void Means_whose_samples_are_gone_are_forgotten_brought_back_and_renamed_like_any_data()
    {
        var id = core.Fleet.Turbines[0].Id;
        var before = core.Figures();
        var halfHour = new TimeRange(null, Start.AddMinutes(30).ToUnixTimeMilliseconds());

        var power = core.Correct(corrections => corrections.Forget(id, new RecordPart(halfHour, Signal.PowerKw), "", preview: false))!;
        Assert.Equal(3, power.Intervals);
        Assert.Equal([double.NaN, double.NaN, double.NaN, 611, 611, 611], Intervals().Select(interval => interval[Signal.PowerKw]));
        Assert.Equal(6, Intervals().Count(interval => interval[Signal.WindSpeedMs] == 7.5));

        var rest = core.Correct(corrections => corrections.Forget(id, default, "", preview: false))!;
        Assert.Empty(core.Fleet.Turbines);

        core.Correct(corrections => corrections.BringBack(power.Id!.Value, ""));
        core.Correct(corrections => corrections.Rename(id, id with { Turbine = "other" }, "", preview: false));
        core.Correct(corrections => corrections.BringBack(rest.Id!.Value, ""));
        core.Correct(corrections => corrections.Rename(id with { Turbine = "other" }, id, "", preview: false));
        Assert.Equal(before, core.Figures());
    }

    [Fact]
    public void What_was_forgotten_leaves_the_store_after_30_days()
    {
        var id = core.Correct(corrections => corrections.Forget(core.Fleet.Turbines[0].Id, default, "", preview: false))!.Id!.Value;
        var forgotten = core.Store.RecordOf(core.Store.Actions.Find(id)!.ForgottenRow);

        clock.Advance(TimeSpan.FromDays(29.9));
        core.Rest();
        Assert.False(forgotten.IsEmpty());

        clock.Advance(TimeSpan.FromDays(0.2));
        core.Rest();
        Assert.True(forgotten.IsEmpty());
        Assert.Contains(
            "more than 30 days ago",
            Assert.Throws<Core.InputException>(() => core.Correct(corrections => corrections.BringBack(id, ""))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_whole_new_set_of_one_signal_replaces_that_signal_alone()
    {
        foreach (var part in Readings(0, Seconds, (Signal.PowerKw, 700)).Chunk(250))
        {
            core.Receive(part);
            core.Settle();
        }

        DropRawSamples();

        Assert.Equal(700, EnergyKwh(), 1e-9);
        Assert.All(Intervals(), interval => Assert.Equal(7.5, interval[Signal.WindSpeedMs]));
        Assert.Equal(0, core.Store.Rejections.Count());
    }

    [Fact]
    public void A_series_of_ten_minute_means_replaces_the_intervals()
    {
        core.Receive(Readings(0, Seconds, (Signal.PowerKw, 700)).Where((_, second) => second % 600 == 0));
        core.Settle();

        Assert.Equal(700, EnergyKwh(), 1e-9);
    }

    [Theory]
    [InlineData(600, 1)]
    [InlineData(590, 50)]
    public void A_few_readings_have_no_effect_and_are_rejected_with_that_reason(int firstSecond, int count)
    {
        core.Receive(Readings(firstSecond, count, (Signal.PowerKw, 0)));
        core.Settle();
        clock.Advance(TimeSpan.FromSeconds(5));
        core.Rest();

        Assert.Equal(611, EnergyKwh(), 1e-9);
        Assert.Equal(count, core.Store.Rejections.Count());
        Assert.Equal(Seconds, core.Fleet.Turbines[0].Progress.Accepted);
        Assert.Contains(
            "can have no effect: the raw samples of that time are past Store:RawDays",
            Assert.Single(core.Store.Rejections.Latest(10)).Reason,
            StringComparison.Ordinal
        );
    }

    private static IEnumerable<Reading> Readings(int firstSecond, int count, params (Signal Signal, double Value)[] values) =>
        Enumerable
            .Range(firstSecond, count)
            .Select(second =>
            {
                var sample = new Sample(Start.AddSeconds(second).ToUnixTimeMilliseconds());
                foreach (var (signal, value) in values)
                {
                    sample[signal] = value;
                }

                return (new TurbineId("north", "T1"), sample);
            });

    private List<Interval> Intervals()
    {
        var twin = core.Fleet.Turbines[0].Twin;
        List<Interval> intervals = [.. twin.Rows(twin.Days[0].Day).ToArray().Select(row => row.Interval)];
        Assert.Equal(6, intervals.Count);
        return intervals;
    }

    private double EnergyKwh() => Intervals().Sum(interval => interval[Signal.PowerKw] * interval.Hours);

    private void DropRawSamples()
    {
        core.Rest();
        clock.Advance(TimeSpan.FromDays(8));
        core.Rest();
        Assert.Equal(0L, core.Store.Value("SELECT count(*) FROM samples"));
    }
}
