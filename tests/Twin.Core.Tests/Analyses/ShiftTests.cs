using Twin.Core.Analyses.Shifts;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Sums;

namespace Twin.Core.Tests.Analyses;

public sealed class ShiftTests
{
    private const double RatedKw = 1000;
    private static readonly StepLimits Usual = new(Allowance: 0.025, RaiseSum: 0.2);

    [Theory]
    [InlineData(12, 0.28, 1)]
    [InlineData(24, 0.28, 2)]
    [InlineData(12, 0.07, 0.5)]
    public void A_day_weighs_its_hours_over_twelve_times_the_root_of_its_load(double hours, double load, double weight) =>
        Assert.Equal(weight, Day(1, hours, load).RatioWeight, 12);

    [Fact]
    public void The_drop_is_taken_against_the_others_less_the_turbines_usual_offset()
    {
        // It has run 2 % above the farm. Today the others are 1 % down and it is 4 % down, which is 5 % short of its place.
        var evidence = Learned(Enumerable.Repeat(0.02, 10));
        var today = Day(Math.Exp(-0.04));

        evidence.Compare(today, new PeerView(3, Others: -0.01, Farm: -0.02), trustsWind: true);

        Assert.Equal(0.05, today.Drop, 12);
        Assert.Equal(0.06, today.OwnDrop, 12);
    }

    [Fact]
    public void Six_days_are_too_few_to_know_what_is_usual()
    {
        var today = Day(0.5);

        Learned(Enumerable.Repeat(0.0, 6)).Compare(today, new PeerView(3, 0, 0), trustsWind: true);

        Assert.Equal((0, double.NaN, double.NaN), (today.Peers, today.Drop, today.OwnDrop));
    }

    [Theory]
    [InlineData(3, true, 0.025, 0.23)]
    [InlineData(0, true, 0.05, 0.9)]
    [InlineData(0, false, 0.10, 0.9)]
    public void A_steady_turbine_gets_the_least_limits_which_are_wider_alone_and_without_a_thermometer(
        int peers,
        bool knowsAir,
        double allowance,
        double raiseSum
    ) => Assert.Equal(new StepLimits(allowance, raiseSum), LimitsOf(Learned(Enumerable.Repeat(0.0, 10), knowsAir), peers));

    [Fact]
    public void An_operators_wider_allowance_holds_while_the_season_is_unknown() =>
        Assert.Equal(
            0.4,
            LimitsOf(new ShiftEvidence(leastAllowance: 0.2, firstDay: 0, neighbours: 0, knowsAir: false, knowsDirection: true), 0).Allowance
        );

    [Theory]
    [InlineData(true, 0.352)]
    [InlineData(false, 1.7 * 0.352)]
    public void A_noisy_turbine_gets_a_threshold_of_220_variances_and_more_with_no_direction(bool knowsDirection, double raiseSum)
    {
        // Days of ±3 % against the mean of four are ±4 % against the other three, and 220 × 0.04² is 0.352.
        var evidence = Learned([0.03, -0.03, 0.03, -0.03, 0.03, -0.03, 0.03, -0.03], knowsDirection: knowsDirection);

        Assert.Equal(raiseSum, LimitsOf(evidence, 3).RaiseSum, 9);
    }

    [Theory]
    [InlineData(0.055, 7)]
    [InlineData(0.10, 3)]
    [InlineData(0.90, 3)]
    public void A_drop_adds_what_exceeds_the_allowance_each_day_and_never_more_than_at_ten_per_cent(double drop, int days)
    {
        Detector detector = default;
        for (var day = 1; day <= days; day++)
        {
            Assert.Equal(day == days, detector.Add(new Evidence(day, drop, Usual.Allowance), Usual.Detector));
        }
    }

    [Fact]
    public void A_drop_within_the_allowance_never_adds_up()
    {
        Detector detector = default;
        for (var day = 0; day < 1000; day++)
        {
            detector.Add(new Evidence(day, 0.024, Usual.Allowance), Usual.Detector);
        }

        Assert.True(detector.IsQuiet);
    }

    [Fact]
    public void A_drop_of_ten_per_cent_is_over_after_four_sound_days()
    {
        // Each lies 4 % under the level of 0.4 × 10 %, and the fourth takes the sum past 0.15. The drop's days outweigh them.
        var shift = new OpenShift([.. Enumerable.Repeat(Compared(0.10), 1000)], isDrift: false, raisedDay: 0);
        for (var day = 1; day <= 4; day++)
        {
            Assert.Equal(day == 4, shift.HasRecovered(Compared(0), leastAllowance: 0.025));
        }
    }

    [Fact]
    public void The_onset_is_the_start_of_the_step_and_not_an_earlier_poor_day()
    {
        // From the third day, 0.15² / 3 is 0.0075. From the first, 0.17² / 5 is only 0.0058.
        List<ObservedDay> days = [Compared(0.03), Compared(-0.01), Compared(0.05), Compared(0.05), Compared(0.05)];

        Assert.Equal(days[2..], days.FromOnset(day => day.Drop));
    }

    // With an SD of 2 % and a claim of 8 %, the odds are (m − 4 %) × 200: they confirm from 5 %, and refute up to 2.75 %.
    [Theory]
    [InlineData(0.08, 0.051, true, false)]
    [InlineData(0.08, 0.049, false, false)]
    [InlineData(0.08, 0.028, false, false)]
    [InlineData(0.08, 0.027, false, true)]
    [InlineData(-0.08, -0.027, false, true)]
    [InlineData(0.01, 0.08, false, false)]
    [InlineData(-0.05, 0.06, false, false)]
    [InlineData(0.08, double.NaN, false, false)]
    public void The_second_witness_decides_at_odds_of_seven_to_one(double byWind, double byPower, bool isConfirmed, bool isAnemometer)
    {
        var testimony = new Testimony(byWind, byPower, Drop: 0.08, PowerVariance: 0.02 * 0.02);

        Assert.Equal((isConfirmed, isAnemometer), (testimony.IsConfirmed, testimony.IsAnemometer));
    }

    [Theory]
    [InlineData(0.05, 0, 0.025)]
    [InlineData(0.01, 1, 0.035)]
    [InlineData(0.07, 0, 0.025)]
    public void Two_witnesses_average_out_only_the_noise_that_they_do_not_share(double gapSd, double correlation, double mixedSd)
    {
        // SDs of 3 and 4 % differ by 5 % if they are independent, and by 1 % if they move as one.
        var one = new Noise(0, 0.03, 0);
        var other = new Noise(0, 0.04, 0);

        Assert.Equal(correlation, Noise.Correlation(one, other, new Noise(0, gapSd, 0)), 9);
        Assert.Equal(mixedSd, one.Mixed(other, othersShare: 0.5, correlation).Spell, 9);
    }

    private static ObservedDay Day(double ratio, double hours = 12, double load = 0.28)
    {
        var expectedKwh = hours * load * RatedKw;
        var sums = new PeriodSums
        {
            PartialHours = hours,
            PartialExpectedKwh = expectedKwh,
            PartialActualKwh = ratio * expectedKwh,
        };
        return new ObservedDay(new DaySummary(0) { Sums = sums }, RatedKw);
    }

    private static ObservedDay Compared(double drop)
    {
        var day = Day(1);
        day.Drop = drop;
        day.Weight = 1;
        day.Peers = 3;
        return day;
    }

    private static StepLimits LimitsOf(ShiftEvidence evidence, int peers) => evidence.Compare(Day(1), new PeerView(peers, 0, 0), true);

    private static ShiftEvidence Learned(IEnumerable<double> offsets, bool knowsAir = true, bool knowsDirection = true)
    {
        var evidence = new ShiftEvidence(leastAllowance: 0.025, firstDay: 0, neighbours: 0, knowsAir, knowsDirection);
        foreach (var offset in offsets)
        {
            evidence.LearnRatio(Day(Math.Exp(offset)));
        }

        return evidence;
    }
}
