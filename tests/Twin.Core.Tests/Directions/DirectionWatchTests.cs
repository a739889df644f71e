using Twin.Core.Directions;
using Twin.Core.Telemetry;

namespace Twin.Core.Tests.Directions;

public sealed class DirectionWatchTests
{
    // The first week only brings the turbine into line with its farm.
    private const int FirstDay = 10;

    // Each day adds its excess less 4°, and at most 4°, until there are 10.
    [Theory]
    [InlineData(6, 24, 5)]
    [InlineData(20, 24, 3)]
    [InlineData(-110, 24, 3)]
    [InlineData(20, 6, 5)]
    public void A_jump_is_found_once_ten_degrees_have_added_up(double sizeDeg, int hours, int days)
    {
        var track = Track(Enumerable.Repeat(sizeDeg, 30), hours);

        Assert.Equal([new DirectionJump(FirstDay, FirstDay + days - 1, sizeDeg, InPair: false, WindFollowed: true)], track.Jumps);
        Assert.Equal((0, (int)sizeDeg), (track.OffsetOn(FirstDay - 1).NacelleDeg, track.OffsetOn(FirstDay).NacelleDeg));
    }

    [Theory]
    [InlineData(new double[] { 4, 4, 4, 4, 4, 4 })]
    [InlineData(new double[] { 90, 90, 0, 0, 0, 0 })]
    [InlineData(new double[] { 20, 50, 80, 20, 50, 80 })]
    public void A_small_offset_or_a_brief_one_or_days_that_disagree_are_no_jump(double[] degrees) => Assert.Empty(Track(degrees).Jumps);

    [Fact]
    public void The_size_is_the_median_of_the_first_two_weeks() =>
        Assert.Equal(22, Assert.Single(Track([20, 20, 20, .. Enumerable.Repeat(22.0, 30)]).Jumps).SizeDeg);

    [Fact]
    public void Half_a_turn_is_one_jump_whichever_way_round_each_day_reads() =>
        Assert.Equal(FirstDay + 2, Assert.Single(Track([179, -179, 179, -179, 179]).Jumps).FoundDay);

    private static DirectionTrack Track(IEnumerable<double> degrees, int hours = 24)
    {
        var watch = new DirectionWatch(isPair: false);
        foreach (var (day, deg) in Enumerable.Repeat(0.0, FirstDay).Concat(degrees).Index())
        {
            var excessDeg = Angle.Turn(watch.UsualDeg, deg);
            watch.Step(day, double.NaN, excessDeg, excessDeg, hours);
        }

        return watch.Finish();
    }
}
