using Twin.Cli.Commands.Studies;

namespace Twin.EndToEnd.Tests.Studies;

public sealed class ResourceCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    private static string Zabol => Prerequisite.DataFile("nasa-power/zabol-2020-2024.csv");

    /// <summary>100 kW for each m/s up to 20, so that a yield follows from the mean wind.</summary>
    private string Ramp => folder.Write("ramp.csv", "Wind Speed [m/s],Power [kW]\n0,0\n10,1000\n20,2000\n");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_year_of_NASA_POWER_gives_the_reference_statistics()
    {
        var report = await Study.JsonAsync("resource", Zabol, "--year", "2024");

        Assert.Equal((8784, 50), (report.Number("readings"), report.Number("height_m")));
        Assert.Equal(7.451, report.Number("mean_ms"), 3);
        Assert.Equal(4.224, report.Number("std_ms"), 3);
        Assert.Equal(1.830, report["weibull"].Number("k"), 3);
        Assert.Equal(7.990, report["weibull"].Number("c"), 3);
        Assert.Equal(0.983, report["weibull"].Number("r2"), 3);
        Assert.Equal(1.798, report["weibull_likelihood"].Number("k"), 3);
        Assert.Equal(8.365, report["weibull_likelihood"].Number("c"), 3);
        Assert.Empty(report.Notes());
    }

    [Fact]
    public async Task Three_reference_turbines_give_the_reference_yields()
    {
        string[] turbines = ["BAR_LowSP_6.5MW_234.csv:150:6500", "IEA_10MW_198_RWT.csv:119:10000", "IEA_15MW_240_RWT.csv:150:15000"];
        var curves = Prerequisite.DataFile("power-curves");

        var report = await Study.JsonAsync([
            "resource",
            Zabol,
            "--year",
            "2024",
            "--height",
            "50",
            "--roughness",
            "0.03",
            .. turbines.SelectMany(turbine => new[] { "--turbine", Path.Combine(curves, turbine) }),
        ]);

        Assert.Equal(
            [("BAR_LowSP_6.5MW_234", 34_601, 0.608), ("IEA_10MW_198_RWT", 47_849, 0.546), ("IEA_15MW_240_RWT", 68_716, 0.523)],
            report
                .List("turbines")
                .Select(each => (each.Text("name"), (int)Math.Round(each.Number("aey_mwh")), Math.Round(each.Number("capacity_factor"), 3)))
        );
    }

    [Fact]
    public async Task Two_heights_give_the_roughness_and_the_wind_at_the_hub()
    {
        // Over a roughness of 0.1 m, the winds at 1, 10 and 100 m are as 1 : 2 : 3.
        var report = await Study.JsonAsync(
            "resource",
            Series("WS10M,WS100M", "4,6", "8,12", "20,-999"),
            "--height",
            "10",
            "--turbine",
            $"{Ramp}:1"
        );

        Assert.Equal("two_heights", report["roughness"].Text("source"));
        Assert.Equal(0.1, report["roughness"].Number("length_m"), 9);
        Assert.Equal(32.0 / 3 / 2, report.List("turbines")[0].Number("hub_mean_ms"), 9);
    }

    [Fact]
    public async Task The_highest_anemometer_is_reported_unless_another_is_asked_for()
    {
        var mast = Series("Wind speed 40m,Wind speed 80m,Wind speed 80m SD", "5,6,1");

        var report = await Study.JsonAsync("resource", mast);

        Assert.Equal((80, 6), (report.Number("height_m"), report.Number("mean_ms")));
        await Study.AssertRefusedAsync("40 m, 80 m", "resource", mast, "--height", "60");
    }

    [Fact]
    public async Task Wind_that_falls_with_height_leaves_the_roughness_assumed()
    {
        var report = await Study.JsonAsync("resource", Series("WS10M,WS50M", "7,6"));

        Assert.Equal("assumed", report["roughness"].Text("source"));
        Assert.Contains("does not grow with height", report.Notes());
    }

    [Fact]
    public async Task Wind_of_unknown_height_is_taken_as_the_hubs_with_a_warning()
    {
        var report = await Study.JsonAsync("resource", Series("wind_speed_ms", "4", "6"), "--turbine", $"{Ramp}:120");

        Assert.Equal(4380, report.List("turbines")[0].Number("aey_mwh"), 6);
        Assert.Equal(0.25, report.List("turbines")[0].Number("capacity_factor"), 9);
        Assert.Contains("--height", report.Notes());
    }

    [Fact]
    public async Task A_rating_in_megawatts_gets_a_warning() =>
        Assert.Contains(
            "Check that both are in kW",
            (await Study.JsonAsync("resource", Series("WS50M", "5"), "--turbine", $"{Ramp}:50:2")).Notes()
        );

    [Fact]
    public async Task A_curve_that_ends_early_holds_its_last_power_and_says_so()
    {
        var curve = folder.Write("short.csv", "Wind Speed [m/s],Power [kW]\n3,0\n12,1000\n");

        var report = await Study.JsonAsync("resource", Series("WS50M", "18", "26"), "--turbine", $"{curve}:50");

        Assert.Equal(0.5, report.List("turbines")[0].Number("capacity_factor"));
        Assert.Contains("assumed to hold up to 25 m/s", report.Notes());
    }

    [Fact]
    public Task A_curve_with_no_power_is_refused_by_name() =>
        Study.AssertRefusedAsync(
            "flat.csv: The power curve has no power above 0",
            "resource",
            Series("WS50M", "5"),
            "--turbine",
            folder.Write("flat.csv", "Wind Speed [m/s],Power [kW]\n3,0\n12,0\n") + ":50"
        );

    [Fact]
    public async Task Daily_means_and_a_stuck_anemometer_get_warnings()
    {
        var notes = (
            await Study.JsonAsync(
                "resource",
                folder.Write("days.csv", "time,wind_speed_ms\n2024-03-01,0\n2024-03-02,5\n2024-03-03,7\n2024-03-04,6\n")
            )
        ).Notes();

        Assert.Contains("24 hours apart", notes);
        Assert.Contains("25 % of the readings are exactly 0", notes);
        Assert.Contains("1 of the 12 months", notes);
    }

    [Fact]
    public async Task The_turbines_of_a_file_are_pooled_unless_one_is_chosen()
    {
        var farm = Series("turbine,wind_speed_ms", "A,4", "B,8");

        Assert.Equal(6, (await Study.JsonAsync("resource", farm)).Number("mean_ms"));
        Assert.Equal(8, (await Study.JsonAsync("resource", farm, "--only", "B")).Number("mean_ms"));
    }

    [Fact]
    public async Task A_repeated_time_counts_once_with_its_last_value()
    {
        var file = folder.Write("twice.csv", "time,wind_speed_ms\n2024-03-01T00:00Z,4\n2024-03-01T01:00Z,6\n2024-03-01T00:00Z,8\n");

        Assert.Equal(7, (await Study.JsonAsync("resource", file)).Number("mean_ms"));
    }

    [Fact]
    public async Task Years_are_cut_on_the_clock_of_the_named_zone()
    {
        var file = folder.Write("eve.csv", "time,wind_speed_ms\n2023-12-31 23:00,4\n2024-01-01 00:00,6\n2024-01-01 01:00,8\n");

        Assert.Equal(7, (await Study.JsonAsync("resource", file, "--year", "2024", "--time-zone", "Europe/Paris")).Number("mean_ms"));
    }

    [Theory]
    [InlineData(40, "constant at 7 m/s")]
    [InlineData(1, "at least 10 wind speeds")]
    public async Task Wind_with_no_distribution_is_reported_with_the_cause(int hours, string cause)
    {
        var file = Series("wind_speed_ms", [.. Enumerable.Repeat("7", hours)]);

        var text = await TwinProgram.RunAsync("resource", file);

        Assert.Contains("mean wind 7.00 m/s", text.Succeeded());
        Assert.DoesNotContain("NaN", text.Output);
        Assert.Contains(cause, text.Error);
        Assert.Null((await Study.JsonAsync("resource", file))["weibull"]);
    }

    [Theory]
    [InlineData("only from 2024-03-01 to 2024-03-01", "--year", "2019")]
    [InlineData("--roughness must be a number above 0", "--roughness", "0,03")]
    [InlineData("--height must be a number above 0", "--height", "NaN")]
    [InlineData("CURVE.csv:HUB_M[:RATED_KW]", "--turbine", "curve.csv")]
    [InlineData("the hub height is 2000 m", "--turbine", "curve.csv:2000:80")]
    [InlineData("the rated power must be above 0", "--turbine", "curve.csv:80:0")]
    [InlineData("no-such-curve.csv", "--turbine", "no-such-curve.csv:80")]
    public Task A_flag_that_cannot_be_used_is_refused_with_the_cause(string cause, string flag, string value) =>
        Study.AssertRefusedAsync(cause, "resource", Series("wind_speed_ms", "4", "6"), flag, value);

    [Fact]
    public Task A_file_with_no_wind_is_refused() => Study.AssertRefusedAsync("no wind speed", "resource", Series("power_kw", "400", "600"));

    [Theory]
    [InlineData(@"C:\curves\a.csv:120", @"C:\curves\a.csv", null)]
    [InlineData(@"C:\curves\a.csv:120:3500", @"C:\curves\a.csv", 3500.0)]
    [InlineData("12:30/a.csv:120", "12:30/a.csv", null)]
    [InlineData("2000:120", "2000", null)]
    public void A_curves_path_may_hold_colons(string argument, string path, double? ratedKw) =>
        Assert.Equal(new TurbineArgument(path, 120, ratedKw), TurbineArgument.Parse(argument));

    /// <summary>A file with one row an hour.</summary>
    private string Series(string header, params string[] rows) =>
        folder.Write(
            "site.csv",
            $"time,{header}\n" + string.Concat(rows.Select((row, hour) => $"{new DateTime(2024, 3, 1).AddHours(hour):s}Z,{row}\n"))
        );
}
