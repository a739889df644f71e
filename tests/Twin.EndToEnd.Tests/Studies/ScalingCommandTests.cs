using System.Text.Json.Nodes;

namespace Twin.EndToEnd.Tests.Studies;

public sealed class ScalingCommandTests : IDisposable
{
    /// <summary>The mass is 2·D² throughout.</summary>
    private const string Square = "type,diameter,mass\nA,10,200\nB,20,800\nC,30,1800\nD,40,3200\nE,50,5000\nF,60,7200\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Rated_power_scales_as_in_the_reference()
    {
        var report = await Study.JsonAsync(
            "scaling",
            Prerequisite.DataFile("turbine-table/turbine_data.csv"),
            "--x",
            "rotor_diameter",
            "--y",
            "nominal_power"
        );

        var fit = Assert.Single(report.List("fits"));
        Assert.Equal(("nominal_power", 140), (fit.Text("y"), fit.Number("rows")));
        Assert.Equal(1.557, fit.Number("n"), 3);
        Assert.Equal(2007.6, fit.Number("k"), 1);
        Assert.Equal(0.686, fit.Number("r2"), 3);
    }

    [Fact]
    public async Task Every_column_of_numbers_but_ids_is_fitted_by_default()
    {
        var report = await FitAsync(
            "id;type;diameter;mass;note;hub\n1;A;10;0,5;old;30\n2;B;20;2;;90/100\n3;C;30;4,5;;50\n4;D;40;8;new;70\n"
        );

        Assert.Equal(["mass", "hub"], report.List("fits").Select(fit => fit.Text("y")));
        AssertLaw(0.005, 2, 4, report.List("fits")[0]);
        Assert.Contains("90/100", report.Notes());
    }

    [Fact]
    public async Task A_prediction_says_when_it_lies_beyond_the_rows() =>
        Assert.Equal(
            [(1250, false), (20_000, true)],
            (await FitAsync(Square, "--predict", "25", "--predict", "100"))
                .List("predictions")
                .Select(each => (Math.Round(each.Number("value")), (bool)each!["extrapolated"]!))
        );

    [Theory]
    [InlineData("Odd,35,24500", 6, "exclude", "--exclude", "odd")]
    [InlineData("Odd,35,7350", 6, "second_pass", "--outlier-columns", "0")]
    [InlineData("Light,40,1600", 7, "shared_factor", "--shared-factor", "2")]
    public async Task A_variant_undoes_an_odd_row_and_wins_on_the_others(string oddRow, int rows, string variant, params string[] flags)
    {
        var report = await FitAsync(Square + oddRow, flags);

        AssertLaw(2, 2, rows, report.List("fits")[0]);
        var comparison = Assert.Single(report.List("comparisons"));
        Assert.Equal(
            (variant, "plain", 0),
            (comparison.Text("variant"), comparison.Text("baseline"), comparison.Number("baseline_closer"))
        );
        Assert.InRange(comparison.Number("closer"), 5, 6);
    }

    [Fact]
    public async Task A_second_pass_that_can_drop_nothing_says_so() =>
        Assert.Contains("--outlier-columns", (await FitAsync(Square, "--second-pass")).Notes());

    [Theory]
    [InlineData("fit", "class_factor")]
    [InlineData("factor", "class_fit")]
    public async Task Classes_get_their_own_laws_and_any_variant_can_be_the_baseline(string mode, string baseline)
    {
        var report = await FitAsync(
            "diameter,class,mass\n10,I,800\n20,I,3200\n30,I,7200\n10,II,200\n20,II,800\n30,II,1800\n",
            "--class",
            "class",
            "--class-mode",
            mode,
            "--baseline",
            baseline
        );

        AssertLaw(8, 2, 3, report.List("fits")[0].List("classes")[0]);
        AssertLaw(2, 2, 3, report.List("fits")[0].List("classes")[1]);
        Assert.Equal(
            [("plain", baseline), ($"class_{mode}", baseline)],
            report.List("comparisons").Select(each => (each.Text("variant"), each.Text("baseline")))
        );
    }

    [Fact]
    public async Task A_surface_predicts_from_diameter_and_density()
    {
        var report = await FitAsync(
            "diameter,density,mass\n10,400,4000\n20,100,8000\n30,900,54000\n40,225,48000\n",
            "--density",
            "density",
            "--predict",
            "100",
            "--predict-density",
            "625"
        );

        Assert.Equal(0.5, Assert.Single(report.List("fits")).Number("m"), 9);
        Assert.Equal(500_000, report.List("predictions")[0].Number("value"), 3);
    }

    [Fact]
    public async Task A_column_with_no_law_does_not_stop_the_others()
    {
        var report = await FitAsync("diameter,mass,blades\n10,200,3\n20,800,3\n30,1800,3\n40,0,3\n");

        AssertLaw(2, 2, 3, report.List("fits")[0]);
        Assert.Null(report.List("fits")[1]!["k"]);
        Assert.Contains("'blades' is 3 in every row", report.Notes());
        Assert.Contains("Rows left out of 'mass' for a zero or negative value", report.Notes());
    }

    [Fact]
    public async Task Names_stay_text_in_the_coefficients_and_on_the_terminal()
    {
        var table = folder.Write("types.csv", Square.Replace("mass", "\"=SUM(1,2) [red]\u001b\"", StringComparison.Ordinal));

        var result = await TwinProgram.RunAsync("scaling", table, "--x", "diameter", "--out", folder.PathOf("laws.csv"));

        Assert.Contains(@"=SUM(1,2) [red]\u001b", result.Succeeded());
        Assert.Equal(
            ["y,k,n,r2,rows,m,class,x,variant", "\"'=SUM(1,2) [red]\u001b\",2,2,1,6,,,diameter,plain"],
            File.ReadAllLines(folder.PathOf("laws.csv"))
        );
    }

    [Fact]
    public async Task The_input_is_never_overwritten()
    {
        var table = folder.Write("types.csv", Square);

        await Study.AssertRefusedAsync("would overwrite the input", "scaling", table, "--x", "diameter", "--out", table);

        Assert.Equal(Square, File.ReadAllText(table));
    }

    [Theory]
    [InlineData("diameter,mass\n80,1\n80,2\n80,3\n", "more than one diameter")]
    [InlineData("diameter,mass\n80,1\n90,2\n", "at least 3 usable rows")]
    [InlineData("diameter,mass\n80,0\n90,-2\n100,3\n", "zero or negative")]
    [InlineData("diameter,maker\n80,A\n90,B\n100,C\n", "no other column of numbers")]
    [InlineData(Square, "\"type\", \"diameter\", \"mass\"", "--y", "weight")]
    [InlineData(Square, "no row is named \"Z\"", "--exclude", "Z")]
    [InlineData(Square, "--class-mode needs --class", "--class-mode", "fit")]
    [InlineData(Square, "that the flags ask for: plain", "--baseline", "surface")]
    [InlineData(Square, "--predict must be a number above 0", "--predict", "0")]
    [InlineData(Square, "--predict-density", "--density", "mass", "--predict", "90")]
    public Task Input_that_settles_no_law_is_refused_with_the_cause(string table, string cause, params string[] flags) =>
        Study.AssertRefusedAsync(cause, ["scaling", folder.Write("types.csv", table), "--x", "diameter", .. flags]);

    private static void AssertLaw(double k, double n, int rows, JsonNode? law) =>
        Assert.Equal((k, n, rows), (Math.Round(law.Number("k"), 8), Math.Round(law.Number("n"), 8), (int)law.Number("rows")));

    private Task<JsonNode> FitAsync(string table, params string[] flags) =>
        Study.JsonAsync(["scaling", folder.Write("types.csv", table), "--x", "diameter", .. flags]);
}
