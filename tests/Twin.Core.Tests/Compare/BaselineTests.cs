using Twin.Core.Compare;

namespace Twin.Core.Tests.Compare;

public sealed class BaselineTests
{
    private static readonly BaselineLimits Limits = new(MemoryDays: 100, LevelDays: 100, MostDistance: 7);

    [Fact]
    public void A_wild_day_moves_the_level_by_no_more_than_its_held_distance()
    {
        // The median is 10, and the last day counts as 17.
        Assert.Equal(11, Learned(Limits, 10, 10, 10, 10, 10, 10, 1000).Expected(), 12);
    }

    [Fact]
    public void The_noise_is_that_of_a_two_week_mean_and_the_allowance_follows_it()
    {
        // Days of ±3 have a variance of 9. A mean of 14 has an SD of 3 / √14, and the level of these 14 is as uncertain.
        var usual = Learned(
            Limits with
            {
                AllowanceSds = 2,
                LeastAllowance = 1,
            },
            [.. Enumerable.Range(0, 14).Select(day => day % 2 == 0 ? 3.0 : -3)]
        );

        Assert.Equal(9, Math.Pow(usual.NoiseAgainst(double.PositiveInfinity).Day, 2), 12);
        Assert.Equal(3 * 3 / Math.Sqrt(14), usual.Allowance(), 12);

        // It was learned against a mean of four that held the turbine itself, which hid a quarter of its distance.
        Assert.Equal(4.0 / 3 * 3 * 3 / Math.Sqrt(14), usual.Allowance(peers: 3), 12);
    }

    [Fact]
    public void A_known_influence_is_removed_less_what_the_ridge_holds_back()
    {
        // The feature's squares about its mean add up to 2. With the penalty of 0.5, an effect of 5 is fitted as 5 × 2 / 2.5.
        var usual = new Baseline(Limits with { Features = 1 });
        for (var day = 0; day < 8; day++)
        {
            usual.Add(5 * (day % 2), weight: 1, day % 2);
        }

        Assert.Equal(4, usual.Expected(1) - usual.Expected(0), 6);
    }

    [Fact]
    public void It_says_nothing_for_a_week_and_does_not_learn_a_fault()
    {
        var days = Enumerable.Range(0, 200).Select(day => new DayValue(day, day < 20 ? 3 : 5));

        var evidence = Baseline.Follow(days, Limits with { LeastAllowance = 1 }).ToList();

        Assert.Equal(new Evidence(Day: 7, Excess: 0, Allowance: 1), evidence[0]);
        Assert.Equal(new Evidence(Day: 199, Excess: 2, Allowance: 1), evidence[^1]);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 0)]
    public void It_forgets_old_days_unless_it_keeps_its_first(bool keepsFirst, double level) =>
        Assert.Equal(
            level,
            Learned(Limits with { KeepsFirstDays = keepsFirst }, [.. Enumerable.Range(0, 220).Select(day => day < 100 ? 0.0 : 1)])
                .Expected()
        );

    private static Baseline Learned(BaselineLimits limits, params double[] values)
    {
        var usual = new Baseline(limits);
        Array.ForEach(values, value => usual.Add(value, weight: 1));
        return usual;
    }
}
