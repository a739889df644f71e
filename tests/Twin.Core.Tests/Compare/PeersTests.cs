using CsCheck;
using Twin.Core.Compare;

namespace Twin.Core.Tests.Compare;

public sealed class PeersTests
{
    [Theory]
    [InlineData(1, 5.5)]
    [InlineData(4, 4.5)]
    [InlineData(100, 3)]
    public void A_turbine_is_left_out_of_its_own_median(double own, double others) =>
        Assert.Equal(new PeerView(4, others, Farm: 22.8), new Peers([7, 1, 100, double.NaN, 2, 4]).For(own));

    [Fact]
    public void A_turbine_that_does_not_count_is_set_against_all_that_do() =>
        Assert.Equal(new PeerView(3, 2, Farm: 4), new Peers([9, 1, 2]).For(double.NaN));

    [Fact]
    public void A_lone_turbine_has_no_figure_to_be_set_against()
    {
        Assert.Equal(new PeerView(0, double.NaN, double.NaN), new Peers([5, double.NaN]).For(5));
        Assert.Equal(double.NaN, new Peers([]).Median);
    }

    [Theory]
    [InlineData(8, 1)]
    [InlineData(9, 5.5)]
    public void Of_two_peers_that_disagree_the_nearer_is_believed(double tooFarApart, double others) =>
        Assert.Equal(others, new Peers([0, 1, 10], tooFarApart).For(0).Others);

    [Fact]
    public void The_median_of_the_others_is_that_of_a_plain_sort() =>
        Seeded.Check(Gen.Int[0, 9].Select(value => (double)value).List[2, 12], 500, values =>
        {
            var others = values.Skip(1).Order().ToList();

            Assert.Equal((others[(others.Count - 1) / 2] + others[others.Count / 2]) / 2, new Peers(values).For(values[0]).Others);
        });

    [Fact]
    public void A_table_compares_only_the_days_that_a_turbine_shares_with_another()
    {
        Dictionary<string, DayValue[]> rows = new()
        {
            ["A"] = [new(1, 10, Weight: 2), new(2, 11), new(3, 12), new(4, double.NaN)],
            ["B"] = [new(1, 4), new(3, double.NaN), new(4, 1)],
            ["C"] = [new(1, 6), new(2, 20)],
        };
        var table = new FarmTable<string>(rows.Keys, name => rows[name]);

        Assert.Equal([new DayValue(1, 5, Weight: 2), new DayValue(2, -9)], table.AgainstPeers("A"));
        Assert.Equal(new PeerView(0, double.NaN, double.NaN), table.PeersOf(rows["A"][3]));
    }
}
