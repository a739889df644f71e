using CsCheck;
using Twin.Core.PowerCurves;

namespace Twin.Core.Tests.PowerCurves;

public class TableCurveTests
{
    private static readonly (double, double)[] Points = [(12, 2000), (2, -10), (3, 10), (4, 100), (14, 1900)];

    [Theory]
    [InlineData(1.9, 0)]
    [InlineData(2.25, 0)]
    [InlineData(3.5, 55)]
    [InlineData(8, 1050)]
    [InlineData(14, 1900)]
    [InlineData(14.01, 0)]
    [InlineData(double.PositiveInfinity, 0)]
    [InlineData(double.NaN, double.NaN)]
    public void Runs_straight_between_points_and_is_zero_outside_them(double windSpeedMs, double powerKw) =>
        Assert.Equal(powerKw, new TableCurve(Points).PowerKw(windSpeedMs), 9);

    [Theory]
    [InlineData(4, 0)]
    [InlineData(8, 1050)]
    [InlineData(25, 1900)]
    [InlineData(25.01, 0)]
    public void Starts_above_cut_in_and_holds_its_last_value_up_to_cut_out(double windSpeedMs, double powerKw) =>
        Assert.Equal(powerKw, new TableCurve(Points, cutInMs: 4, cutOutMs: 25).PowerKw(windSpeedMs), 9);

    [Fact]
    public void Two_points_at_one_speed_make_a_step()
    {
        var curve = new TableCurve([(3, 0), (3, 20), (25, 2000), (25, 0), (30, 0)]);

        Assert.Equal([0, 1010, 2000, 0], new[] { 3, 14, 25, 25.1 }.Select(curve.PowerKw));
        Assert.Equal(2000, curve.PeakKw);
    }

    [Fact]
    public void Agrees_with_a_plain_search_on_unevenly_spaced_tables() =>
        Seeded.Check(Gen.Select(Gen.Int[0, 3000].ArrayUnique[2, 40], Gen.Double[0, 1]), 100, drawn =>
        {
            var (hundredths, along) = drawn;
            var points = hundredths.Order().Select(value => (Speed: value / 100.0, Power: 1.0 + (value * 37 % 101))).ToArray();
            var curve = new TableCurve(points);
            Assert.All(points, point => Assert.Equal(point.Power, curve.PowerKw(point.Speed), 1e-6));
            Assert.All(points.Zip(points.Skip(1)), pair =>
                Assert.Equal(
                    pair.First.Power + (along * (pair.Second.Power - pair.First.Power)),
                    curve.PowerKw(Math.Min(pair.Second.Speed, pair.First.Speed + (along * (pair.Second.Speed - pair.First.Speed)))),
                    1e-6
                )
            );
        });

    [Fact]
    public void A_table_that_is_no_curve_is_refused_with_the_cause()
    {
        static string Refusal((double, double)[] points, double? cutInMs = null) =>
            Assert.Throws<InputException>(() => new TableCurve(points, cutInMs)).Message;

        Assert.Contains("two or more wind speeds", Refusal([]));
        Assert.Contains("two or more wind speeds", Refusal([(5, 1), (5, 2)]));
        Assert.Contains("no power above 0", Refusal([(5, 0), (6, 0)]));
        Assert.Contains("Each point", Refusal([(5, double.NaN), (6, 1)]));
        Assert.Contains("cut-in", Refusal(Points, cutInMs: 20));
    }
}
