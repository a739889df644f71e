using Twin.Core.Compare;

namespace Twin.Core.Tests.Compare;

public sealed class LatchTests
{
    // An x is a bad step, and a dot a good one. A hash shows the latch open after that step.
    [Theory]
    [InlineData("xx.xx.", "......")]
    [InlineData("xxx..x", "..##..")]
    [InlineData("xxx.x.x..", "..######.")]
    [InlineData("xxx..xxx", "..##...#")]
    public void It_raises_after_three_in_a_row_and_clears_after_two(string steps, string open)
    {
        Latch latch = default;
        foreach (var (step, expected) in steps.Zip(open))
        {
            var wasOpen = latch.IsOpen;
            var turned = latch.Step(bad: step == 'x', new LatchLimits(3, 2));

            Assert.Equal((expected == '#', wasOpen != latch.IsOpen), (latch.IsOpen, turned));
        }
    }

    [Fact]
    public void Steps_count_by_their_length()
    {
        Latch latch = default;
        var hour = new LatchLimits(60, 60);

        Assert.False(latch.Step(bad: true, hour, at: 7, length: 59));
        Assert.True(latch.Step(bad: true, hour, at: 8, length: 1));
        Assert.Equal(7, latch.Onset);
    }

    [Fact]
    public void An_open_latch_does_not_remember_how_long_it_has_been_open()
    {
        Latch latch = default;
        latch.Step(bad: true, new LatchLimits(1, 2), at: 5);
        var justRaised = latch;

        latch.Step(bad: true, new LatchLimits(1, 2), at: 6);

        Assert.Equal(justRaised, latch);
    }

    [Fact]
    public void An_episode_begins_on_its_first_bad_day_whatever_days_are_missing()
    {
        var latch = new DailyLatch();
        foreach (var (day, bad) in ((int, bool)[])[(1, true), (2, false), (3, true), (9, true), (10, false), (11, true), (12, true)])
        {
            latch.Step(day, bad, new LatchLimits(2, 1));
        }

        Assert.Equal([new Episode(3, 9, 10), new Episode(11, 12, null)], latch.Episodes);
    }
}
