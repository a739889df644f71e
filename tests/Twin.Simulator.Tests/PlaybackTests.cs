using Twin.Core.Telemetry;

namespace Twin.Simulator.Tests;

public sealed class PlaybackTests
{
    private static readonly DateTimeOffset Recorded = new(2014, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private readonly TimedOutlet outlet = new(new DateTimeOffset(2024, 5, 6, 12, 34, 56, TimeSpan.Zero));

    [Fact]
    public async Task Full_speed_keeps_the_order_of_the_files_and_never_waits()
    {
        await PlayAsync(new Playback(), ("A", 20), ("A", 0), ("B", 10));

        Assert.Equal([(0, 0), (1, 0), (2, 0)], RowsAndSeconds());
    }

    [Fact]
    public async Task A_paced_replay_merges_files_by_time_and_keeps_repeated_stamps_in_order()
    {
        await PlayAsync(new Playback { Speed = 60 }, ("A", 20), ("A", 10), ("A", 0), ("B", 0), ("A", 10), ("B", 30));

        Assert.Equal([(2, 0), (3, 0), (1, 10), (4, 10), (0, 20), (5, 30)], RowsAndSeconds());
    }

    [Fact]
    public async Task A_gap_of_months_is_waited_out()
    {
        await PlayAsync(new Playback { Speed = 1 }, ("A", 0), ("A", 60 * 24 * 60));

        Assert.Equal([(0, 0), (1, 60 * 86_400)], RowsAndSeconds());
    }

    [Theory]
    [InlineData(double.PositiveInfinity, "11:30", "12:30")]
    [InlineData(2, "12:00", "13:00")]
    [InlineData(1, "12:30", "13:30")]
    [InlineData(0.5, "12:30", "13:30")]
    public async Task To_now_shifts_by_whole_intervals_and_never_into_the_future(double speed, string first, string last)
    {
        await PlayAsync(new Playback { Speed = speed, ToNow = true }, ("A", 0), ("A", 60));

        Assert.Equal(
            [$"2024-05-06T{first}:00Z", $"2024-05-06T{last}:00Z"],
            outlet.Delivered.Select(entry => EventTime.Format(entry.Sample.TimeMs))
        );
    }

    private async Task PlayAsync(Playback playback, params (string Turbine, int Minute)[] rows)
    {
        using var recording = new Recording();
        foreach (var (index, row) in rows.Index())
        {
            recording.Add(
                new TurbineId("farm", row.Turbine),
                new Sample(Recorded.AddMinutes(row.Minute).ToUnixTimeMilliseconds()) { [Signal.PowerKw] = index }
            );
        }

        await (playback with { Clock = outlet }).PlayAsync(recording, outlet, TestContext.Current.CancellationToken);
        Assert.All(outlet.Delivered, entry => Assert.Equal(rows[(int)entry.Sample[Signal.PowerKw]].Turbine, entry.Turbine.Turbine));
    }

    private IEnumerable<(int Row, int Seconds)> RowsAndSeconds() =>
        outlet.Delivered.Select(entry => ((int)entry.Sample[Signal.PowerKw], (int)entry.AtSeconds));
}
