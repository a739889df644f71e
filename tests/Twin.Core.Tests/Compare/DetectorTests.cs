using Twin.Core.Analyses.Temperatures;
using Twin.Core.Compare;

namespace Twin.Core.Tests.Compare;

public sealed class DetectorTests
{
    private static readonly DetectorLimits Limits = new(RaiseSum: 6, MostStep: 3);

    [Fact]
    public void The_cusum_adds_what_exceeds_the_allowance_and_never_falls_below_zero() =>
        Assert.Equal([0, 1, 3, 2, 0, 0.5], Sums(Limits, Days(0, 2, 3, 0, -1.5, 1.5)));

    [Fact]
    public void A_wild_day_counts_for_no_more_than_a_step_either_way() =>
        Assert.Equal([3, 6, 2], Sums(Limits with { MostStepBack = 4 }, Days(100, 100, -100)));

    [Fact]
    public void A_sum_that_has_a_top_stays_there() => Assert.Equal([3, 6, 6, 5], Sums(Limits with { MostSum = 6 }, Days(9, 9, 9, 0)));

    [Fact]
    public void A_day_counts_by_its_weight_and_one_on_which_a_fault_can_hide_takes_less_away() =>
        Assert.Equal([4, 3.75], Sums(Limits, [new(0, Excess: 3, Allowance: 1, Weight: 2), new(1, 0, 1) { WeightAgainst = 0.25 }]));

    [Fact]
    public void An_episode_begins_where_the_sum_left_zero_and_clears_on_as_much_evidence_again()
    {
        // The sum runs 1, 0, 2, 4, 6. Recovery then runs 0, 1, 4, 7.
        var found = Detector.Find(Days(2, 0, 3, 3, 3, 3, 0, -2, -2, 3), Limits);

        Assert.Equal([new Episode(OnsetDay: 2, RaisedDay: 4, ClearedDay: 8)], found);
    }

    [Theory]
    [InlineData(1, 13)]
    [InlineData(0.5, null)]
    public void An_episode_lasts_while_the_excess_is_above_the_clearing_level(double share, int? clearedDay) =>
        Assert.Equal(
            [new Episode(0, 1, clearedDay)],
            Detector.Find(Days([4, 4, .. Enumerable.Repeat(0.5, 50)]), Limits with { ClearingShare = share })
        );

    [Theory]
    [InlineData(30, 1)]
    [InlineData(31, 0)]
    public void Old_evidence_is_not_added_to(int day, int episodes) =>
        Assert.Equal(episodes, Detector.Find([new(0, 4, 1), new(day, 4, 1)], Limits with { LongestGapDays = 30 }).Count);

    [Fact]
    public void A_new_beginning_ends_an_episode_and_forgets_what_had_added_up()
    {
        Evidence Anew(int day) => new() { Day = day, BeginsAnew = true };

        var found = Detector.Find([new(0, 4, 1), new(1, 4, 1), Anew(2), new(3, 4, 1), Anew(4), new(5, 4, 1)], Limits);

        Assert.Equal([new Episode(0, 1, 2)], found);
    }

    [Fact]
    public void Two_days_of_severe_heat_are_just_enough() =>
        Assert.Single(
            Detector.Find([new(0, 20, 3, HeatLimits.SevereWeight), new(1, 20, 3, HeatLimits.SevereWeight)], HeatLimits.Overheating)
        );

    private static List<Evidence> Days(params double[] excesses) =>
        [.. excesses.Select((excess, day) => new Evidence(day, excess, Allowance: 1))];

    private static List<double> Sums(DetectorLimits limits, List<Evidence> days)
    {
        Detector detector = default;
        return days.ConvertAll(day =>
        {
            var isEnough = detector.Add(day, limits);
            Assert.Equal(detector.Sum >= 6, isEnough);
            return detector.Sum;
        });
    }
}
