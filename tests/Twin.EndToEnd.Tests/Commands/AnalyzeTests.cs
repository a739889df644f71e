using System.Text.Json.Nodes;

namespace Twin.EndToEnd.Tests.Commands;

public sealed class AnalyzeTests : IDisposable
{
    private const string Header = "turbine,time,wind_speed_ms,power_kw\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_books_turbine_projects_its_loss_at_nine_years()
    {
        var configuration = folder.Write(
            "twin.json",
            """
            { "Defaults": { "RatedKw": 275, "CutInMs": 4.5, "CutOutMs": 21.5,
              "Curve": { "Polynomial": [376.936, -195.8161, 33.75734, -2.212492, 0.06309095, -0.0006533647] } } }
            """
        );

        var trend = (await JsonAsync(Prerequisite.DataFile("book/wind_turbine.csv"), "--config", configuration))["turbines"]![0]!["trend"]!;

        Assert.Equal(
            (51_853, -1.221, -4.746, -15.73),
            (
                (int)trend["points"]!,
                Math.Round((double)trend["slope_pct_per_year"]!, 3),
                Math.Round((double)trend["intercept_pct"]!, 3),
                Math.Round((double)trend["projection_pct"]!, 2)
            )
        );
    }

    [Theory]
    [InlineData("book/wind_turbine.csv", true)]
    [InlineData("la-haute-borne/four-turbines-2014-01.csv", false)]
    public async Task The_table_projects_a_year_of_data_but_not_a_few_weeks(string file, bool isProjected) =>
        Assert.Equal(
            isProjected,
            (await TwinProgram.RunAsync("analyze", Prerequisite.DataFile(file))).Succeeded().Contains("% at 9 y", StringComparison.Ordinal)
        );

    [Fact]
    public async Task Yaw_travel_on_real_means_is_the_plain_sum_less_a_little_jitter()
    {
        var turbines = (await JsonAsync(Prerequisite.DataFile("la-haute-borne/four-turbines-2014-01.csv")))["turbines"]!.AsArray();

        Assert.All(turbines.Zip([5460, 4609, 4749, 4753]), pair =>
            Assert.InRange((double)pair.First!["yaw"]!["travel_deg"]!, 0.99 * pair.Second, pair.Second + 1)
        );
    }

    [Fact]
    public async Task Rows_are_counted_by_their_fate_and_what_cannot_be_computed_is_null()
    {
        var file = folder.Write(
            "a.csv",
            Header + "T1,2024-01-01T00:00:00Z,7,600\nT1,2024-01-01T00:00:00Z,7,600\nT1,2024-01-01T00:10:00Z,seven,600\n"
        );

        var run = await HostedCommand.RunAsync("analyze", file, "--json");

        var results = JsonNode.Parse(run.Succeeded())!;
        Assert.Equal("""{"read":3,"accepted":1,"duplicate":1,"rejected":1,"replaced":0}""", results["samples"]!.ToJsonString());
        Assert.Contains("line 4", run.Error, StringComparison.Ordinal);
        var turbine = results["turbines"]![0]!;
        Assert.Equal((100, "insufficient_data"), ((double)turbine["energy_kwh"]!["actual"]!, (string)turbine["degradation"]!["verdict"]!));
        Assert.All(
            [turbine["energy_kwh"]!["expected"], turbine["trend"]!["projection_pct"], turbine["yaw"]!["source"], turbine["money"]],
            Assert.Null
        );
    }

    [Fact]
    public async Task Names_stay_text_in_the_table_and_in_a_spreadsheet_and_the_intervals_read_back()
    {
        var file = folder.Write("a.csv", Header + "=1+1,2024-01-01T00:00:00Z,7,600\n\"[red]a,b[/]\",2024-01-01T00:00:00Z,7,600\n");
        var intervals = folder.PathOf("intervals.csv");

        var table = (await TwinProgram.RunAsync("analyze", file, "--intervals", intervals)).Succeeded();

        Assert.StartsWith("Findings", table, StringComparison.Ordinal);
        Assert.Contains("[red]a,b[/]", table, StringComparison.Ordinal);
        var lines = File.ReadAllLines(intervals);
        Assert.StartsWith(
            "farm,turbine,time,wind_speed_ms,power_kw,curve_kw,expected_kw,deviation_pct,state,",
            lines[0],
            StringComparison.Ordinal
        );
        Assert.StartsWith("default,'=1+1,2024-01-01T00:00:00Z,7,600,,,,normal,", lines[1], StringComparison.Ordinal);
        Assert.Equal((await JsonAsync(file)).ToJsonString(), (await JsonAsync(intervals)).ToJsonString());
    }

    [Fact]
    public async Task Power_a_thousand_times_its_rating_gets_a_warning()
    {
        var file = folder.Write(
            "a.csv",
            Header + string.Concat(Enumerable.Range(0, 6).Select(slot => $"T1,2024-01-01T00:{slot}0:00Z,7.{slot},6{slot}000\n"))
        );

        var run = await TwinProgram.RunAsync(
            "analyze",
            file,
            "--json",
            "--config",
            folder.Write("twin.json", """{ "Defaults": { "RatedKw": 100 } }""")
        );

        Assert.Contains("wrong unit", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task More_turbines_than_the_limit_are_refused_with_the_likely_cause()
    {
        var file = folder.Write(
            "a.csv",
            Header + string.Concat(Enumerable.Range(0, 3 * Scada.Limits.Turbines).Select(row => $"T{row},2024-01-01T00:00:00Z,7,600\n"))
        );

        var run = await HostedCommand.RunAsync("analyze", file);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains("turbines", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_input_is_never_overwritten()
    {
        var file = folder.Write("a.csv", Header + "T1,2024-01-01T00:00:00Z,7,600\n");

        Assert.Equal(2, (await HostedCommand.RunAsync("analyze", file, "--intervals", file)).ExitCode);
        Assert.StartsWith(Header, File.ReadAllText(file), StringComparison.Ordinal);
    }

    private static async Task<JsonNode> JsonAsync(params string[] arguments) =>
        JsonNode.Parse((await HostedCommand.RunAsync(["analyze", "--json", .. arguments])).Succeeded())!;
}
