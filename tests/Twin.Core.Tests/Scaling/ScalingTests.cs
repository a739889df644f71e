using Twin.Core.Scaling;

namespace Twin.Core.Tests.Scaling;

public class ScalingTests
{
    private static readonly double[] Diameters = [40, 55, 70, 82, 90, 100, 112, 126, 150, 170];

    /// <summary>A row whose columns are all 2·D², times a factor.</summary>
    private static ScalingRow Row(double diameter, double factor = 1, int columns = 1) =>
        new($"D{diameter}", diameter, [.. Enumerable.Repeat(2 * diameter * diameter * factor, columns)]);

    private static ScalingTable Table(params IEnumerable<ScalingRow> rows) =>
        new("diameter", [.. rows.First().Values.Select((_, i) => $"mass{i}")], [.. rows]);

    private static ColumnFit Fit(ScalingTable table, ScalingVariant? variant = null) =>
        ScalingModel.Fit(table, variant ?? new()).Columns[0];

    private static VariantComparison AgainstPlain(ScalingTable table, ScalingVariant variant) =>
        VariantComparison.Of(table, 0, HeldOutErrors.Of(table, variant), HeldOutErrors.Of(table, new()));

    private static void AssertLaw(double k, double n, int rows, PowerLaw? law)
    {
        Assert.NotNull(law);
        Assert.Equal(k, law.K, 1e-8);
        Assert.Equal(n, law.N, 1e-8);
        Assert.Equal(rows, law.Rows);
    }

    [Fact]
    public void A_planted_law_is_recovered_from_the_rows_that_have_logarithms()
    {
        var law = Fit(Table([.. Diameters.Select(d => Row(d)), Row(60, 0), Row(61, -1), Row(62, double.NaN), Row(-5)])).Law;

        AssertLaw(2, 2, 10, law);
        Assert.Equal(80_000, law!.At(200)!.Value, 1e-6);
    }

    [Fact]
    public void Named_rows_are_left_out() =>
        AssertLaw(
            2,
            2,
            10,
            Fit(Table([.. Diameters.Select(d => Row(d)), Row(60, 9)]), new() { Excluded = new HashSet<string> { "D60" } }).Law
        );

    [Theory]
    [InlineData(5, 50, 4, true)]
    [InlineData(4, 50, 4, false)]
    [InlineData(4, 50, 3, true)]
    [InlineData(5, 70, 4, false)]
    public void The_second_pass_drops_a_row_that_is_far_off_in_more_columns_than_allowed(
        int columns,
        double errorPct,
        int allowed,
        bool dropped
    )
    {
        // Three times the law, of which the first pass takes up a tenth: an error of 63 % of the actual value.
        var table = Table([.. Diameters.Select(d => Row(d, 1, columns)), Row(95, 3, columns)]);

        var model = ScalingModel.Fit(table, new() { Outliers = new(errorPct, allowed) });

        Assert.Equal(dropped ? ["D95"] : Array.Empty<string>(), model.Outliers.Select(row => row.Name));
        Assert.Equal(dropped, Math.Abs(model.Columns[0].Law!.K - 2) < 1e-8);
    }

    [Fact]
    public void Of_rows_that_share_a_diameter_only_the_lesser_are_multiplied() =>
        AssertLaw(2, 2, 12, Fit(Table([.. Diameters.Select(d => Row(d)), Row(82, 0.8), Row(90)]), new() { SharedFactor = 1.25 }).Law);

    [Fact]
    public void Each_class_with_enough_rows_gets_its_own_law()
    {
        var table = Table([
            .. Diameters.Select(d => Row(d) with { Class = "II" }),
            .. Diameters.Select(d => Row(d, d / 40) with { Class = "I" }),
            Row(60) with
            {
                Class = "S",
            },
        ]);

        var fit = Fit(table, new() { Classes = ClassMode.Fit });

        Assert.Equal(["I", "II"], fit.ByClass.Keys);
        AssertLaw(0.05, 3, 10, fit.ByClass["I"]);
        AssertLaw(2, 2, 10, fit.ByClass["II"]);
        Assert.Equal(Fit(table).ErrorPct(table.Rows[^1], 0), fit.ErrorPct(table.Rows[^1], 0));
    }

    [Fact]
    public void Class_factors_correct_the_common_law()
    {
        var fit = Fit(TwoClasses(), new() { Classes = ClassMode.Factor });

        AssertLaw(2.4, 2, 20, fit.Law);
        AssertLaw(2.88, 2, 10, fit.ByClass["I"]);
        AssertLaw(2, 2, 10, fit.ByClass["II"]);
    }

    [Fact]
    public void A_surface_recovers_both_exponents()
    {
        var table = Table(
            Diameters.Zip([300, 420, 250, 380, 500, 310, 270, 450, 330, 290], (d, density) =>
                Row(d, Math.Sqrt(density)) with
                {
                    Density = density,
                }
            )
        );

        var law = Fit(table, new() { Surface = true }).Law;

        AssertLaw(2, 2, 10, law);
        Assert.Equal(0.5, law!.M!.Value, 8);
        Assert.Equal(400_000, law.At(100, 400)!.Value, 1e-5);
        Assert.Null(law.At(100));
    }

    [Fact]
    public void Rows_that_settle_no_law_give_the_cause()
    {
        Assert.Contains("at least 3 usable rows, and has 2", Fit(Table(Row(40), Row(50))).Reason);
        Assert.Contains("zero or negative value, which a power law cannot take: 2", Fit(Table(Row(40), Row(50, 0), Row(60, -1))).Reason);
        Assert.Contains("the same 'diameter' (82)", Fit(Table(Row(82), Row(82, 2), Row(82, 3))).Reason);
        Assert.Contains("does not scale", Fit(Table(Diameters.Select(d => Row(d) with { Values = [7] }))).Reason);
        Assert.Contains("varies too little", Fit(Table(Row(82), Row(82.0001, 2), Row(82.0002, 3))).Reason);
        Assert.Contains(
            "cannot tell them apart",
            Fit(Table(Diameters.Select(d => Row(d) with { Density = 3 * d })), new() { Surface = true }).Reason
        );
    }

    [Fact]
    public void A_real_difference_between_classes_wins_the_comparison()
    {
        var comparison = AgainstPlain(TwoClasses(), new() { Classes = ClassMode.Fit });

        Assert.Equal(
            ("class_fit", "plain", 20, 20, 0),
            (comparison.Variant, comparison.Baseline, comparison.Rows, comparison.Closer, comparison.BaselineCloser)
        );
        Assert.Equal(0, comparison.MedianErrorPct!.Value, 6);
        Assert.InRange(comparison.BaselineMedianErrorPct!.Value, 17, 25);
    }

    [Fact]
    public void A_row_is_judged_by_a_fit_that_has_not_seen_it()
    {
        // Without the odd row the plain fit is exact, so leaving it out by name can gain nothing on that row.
        var table = Table([.. Diameters.Select(d => Row(d)), Row(60, 9)]);

        var comparison = AgainstPlain(table, new() { Excluded = new HashSet<string> { "D60" } });

        Assert.Equal((10, 0, 1), (comparison.Closer, comparison.BaselineCloser, comparison.Ties));
    }

    [Fact]
    public void A_large_table_is_left_out_in_groups_that_cover_every_row() =>
        Assert.Equal(450, AgainstPlain(Table(Enumerable.Range(10, 450).Select(d => Row(d))), new() { SharedFactor = 2 }).Ties);

    [Fact]
    public void The_alternatives_are_the_plain_fit_each_step_alone_and_all_together() =>
        Assert.Equal(
            ["plain", "surface", "class_factor", "class_fit", "surface+class_factor"],
            new ScalingVariant { Surface = true, Classes = ClassMode.Factor }
                .Alternatives()
                .Select(variant => variant.Name)
        );

    private static ScalingTable TwoClasses() =>
        Table(Diameters.SelectMany(d => new[] { Row(d, 1.44) with { Class = "I" }, Row(d) with { Class = "II" } }));
}
