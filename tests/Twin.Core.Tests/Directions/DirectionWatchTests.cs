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

    [Theory]
    [InlineData(10, 0)]
    [InlineData(18, 1)]
    public void Terrain_makes_no_jump_of_each_change_of_wind(double turnDeg, int jumps) =>
        Assert.Equal(jumps, Track(Days(200).Select(day => turnDeg * WindOn(day)), sectorOn: WindOn).Jumps.Count);

    // The second wind first blows on day 15, and the first returns on day 30.
    [Theory]
    [InlineData(50, 50)]
    [InlineData(15, 30)]
    public void A_jump_smaller_than_terrain_is_found_once_in_a_wind_that_is_known(int jumpDay, int foundFromDay)
    {
        var track = Track(Days(200).Select(day => (-10.0 * WindOn(day)) + (day >= jumpDay ? 8 : 0)), sectorOn: WindOn);

        var jump = Assert.Single(track.Jumps);
        Assert.Equal(foundFromDay, jump.Day);
        Assert.Equal(8, jump.SizeDeg, 1.0);
    }

    [Fact]
    public void Terrain_that_turns_the_wind_differently_at_each_turbine_raises_nothing_and_hides_no_reset_encoder()
    {
        double[] turnsDeg = [5, -5, 0, 4, -3];
        IEnumerable<Sample> Turbine(double turnDeg, int turbine) =>
            new PaperTurbine()
                .Run(24 * 65)
                .Select(
                    (sample, index) =>
                    {
                        var day = index / 144;
                        var windDeg = (WindOn(day) == 0 ? 45 + turnDeg : 250 - turnDeg) + (10 * Math.Sin(index / 50.0));
                        var resetDeg = turbine == 2 && day >= 50 ? 9 : 0;
                        return PaperTurbine.With(sample, (Signal.NacellePositionDeg, windDeg + resetDeg));
                    }
                );

        var farm = PaperFarm.Of(_ => PaperTurbine.Datasheet, [.. turnsDeg.Select(Turbine)]).Turbines;

        Assert.Equal([0, 0, 1, 0, 0], farm.Select(turbine => turbine.Alerts.Count(alert => alert.Rule == "yaw_offset")));
    }

    // Two winds take turns, for 15 days each.
    private static int WindOn(int day) => day / 15 % 2;

    private static IEnumerable<int> Days(int count) => Enumerable.Range(FirstDay, count);

    private static DirectionTrack Track(IEnumerable<double> degrees, int hours = 24, Func<int, int>? sectorOn = null)
    {
        var watch = new DirectionWatch(isPair: false);
        foreach (var (day, deg) in Enumerable.Repeat(0.0, FirstDay).Concat(degrees).Index())
        {
            var sector = sectorOn?.Invoke(day) ?? 0;
            var deviation = new DayDeviation { Deg = Angle.Turn(watch.UsualDeg + watch.Sectors[sector], deg), Hours = hours };
            deviation.BySector[sector].Add(deviation.Deg, hours);
            watch.Step(day, double.NaN, deviation, deviation.Deg);
        }

        return watch.Finish();
    }
}
