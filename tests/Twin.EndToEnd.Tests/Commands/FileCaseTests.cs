using System.Text.Json.Nodes;

namespace Twin.EndToEnd.Tests.Commands;

/// <summary>Small forms of real files that are easy to misread, with invented values.</summary>
public sealed class FileCaseTests
{
    private const string Rated = """{ "Defaults": { "RatedKw": 2000 } }""";

    [Fact]
    public async Task A_folder_for_each_turbine_gives_each_its_energy_as_one_path_or_as_several()
    {
        var folder = Case("folder-per-turbine");
        string[][] commands =
        [
            [folder],
            Directory.GetFiles(folder, "*.csv", SearchOption.AllDirectories),
        ];

        foreach (var paths in commands)
        {
            Assert.Equal(["wt11 26826", "wt12 26730", "wt13 26714"], Energies(await AnalyzeAsync(paths)));
        }
    }

    [Fact]
    public async Task A_vane_that_is_named_as_the_direction_makes_no_yaw_moves()
    {
        var result = await AnalyzeAsync(Case("vane-as-direction.csv"));

        var yaw = Turbines(result)[0]!["yaw"]!;
        Assert.Contains(
            "nacelle_position_deg=\"WNACDirection\", vane_deg=\"WNACWindDirection\", rotor_rpm=\"WROTSpeed\"",
            result.Error,
            StringComparison.Ordinal
        );
        Assert.Equal(1, (double)yaw["moves"]!);
        Assert.Equal(30, (double)yaw["travel_deg"]!);
    }

    [Fact]
    public async Task That_direction_is_doubted_without_the_nacelle() =>
        Assert.Contains(
            "stays about 0",
            (await AnalyzeAsync(Case("vane-as-direction.csv"), "--map", "nacelle_position_deg=")).Error,
            StringComparison.Ordinal
        );

    [Fact]
    public async Task The_whole_one_of_two_time_columns_is_read_and_the_other_is_named()
    {
        var result = await AnalyzeAsync(Case("two-time-columns.csv"));

        Assert.Equal(144, (int)JsonNode.Parse(result.Succeeded())!["samples"]!["accepted"]!);
        Assert.Equal("2022-05-01T00:00:00Z", (string)Turbines(result)[0]!["first"]!);
        Assert.Contains("\"logger_dtTimeStamp\" is blank", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_file_without_power_says_so_first()
    {
        var result = await HostedCommand.RunAsync("analyze", Case("no-power-column.csv"));

        Assert.All([result.Succeeded(), result.Error], text =>
            Assert.Matches("(?i)no column holds power.*--map power_kw=COLUMN", text.Split('\n')[0])
        );
    }

    [Fact]
    public async Task A_log_of_nacelle_positions_alone_gives_its_moves()
    {
        using var folder = new TempFolder();
        var rows = Enumerable.Range(0, 20).Select(row => $"{1_580_472_000 + (600 * row)},{(row < 10 ? 200 : 230)}");

        var result = await AnalyzeAsync(folder.Write("T1.csv", string.Join('\n', rows.Prepend("time,nacelle_position"))));

        Assert.Equal(30, (double)Turbines(result)[0]!["yaw"]!["travel_deg"]!);
    }

    [Fact]
    public async Task Per_cent_is_scaled_by_the_rating_in_analyze_and_replay_and_refused_without_it()
    {
        using var twin = await HostedTwin.StartAsync(configuration: Rated);
        string[] file = [Case("percent-power.csv"), "--map", "power_kw=#3"];

        var analyzed = await AnalyzeAsync([.. file, "--config", twin.ConfigFile]);
        TwinResult[] unrated = [await AnalyzeAsync(file), await HostedCommand.RunAsync(["replay", .. file, "--mqtt", twin.BrokerUrl])];
        (await HostedCommand.RunAsync(["replay", .. file, "--mqtt", twin.BrokerUrl, "--config", twin.ConfigFile])).Succeeded();

        Assert.Equal(["percent-power 26791"], Energies(analyzed));
        Assert.All(unrated, result => Assert.Equal(2, result.ExitCode));
        Assert.All(unrated, result => Assert.Contains("Set Defaults:RatedKw", result.Error, StringComparison.Ordinal));
        await Eventually.PassesAsync(async () =>
            Assert.Equal(["percent-power 26791"], Energies((await twin.GetAsync("/api/turbines")).AsArray()))
        );
    }

    [Fact]
    public async Task A_row_for_each_signal_gives_the_turbine_of_the_tags() =>
        Assert.Equal(["WT01 26825"], Energies(await AnalyzeAsync(Case("row-per-signal.csv"))));

    [Fact]
    public async Task A_limit_in_megawatts_gets_a_warning_that_names_the_unit() =>
        Assert.Contains("seems to be in MW", (await AnalyzeAsync(Case("limit-in-mw.csv"))).Error, StringComparison.Ordinal);

    [Fact]
    public async Task The_study_of_the_wind_reads_tags_and_needs_no_rating()
    {
        var tags = await HostedCommand.RunAsync("resource", Case("row-per-signal.csv"));
        var percent = await HostedCommand.RunAsync("resource", Case("percent-power.csv"), "--map", "power_kw=#3");

        Assert.All([tags, percent], result => Assert.Contains("m/s", result.Succeeded(), StringComparison.Ordinal));
    }

    private static string Case(string name) =>
        Path.Combine(Prerequisite.RepositoryRoot, "tests", "Twin.EndToEnd.Tests", "Commands", "FileCases", name);

    private static Task<TwinResult> AnalyzeAsync(params string[] arguments) => HostedCommand.RunAsync(["analyze", .. arguments, "--json"]);

    private static JsonArray Turbines(TwinResult result) => JsonNode.Parse(result.Succeeded())!["turbines"]!.AsArray();

    private static string[] Energies(TwinResult result) => Energies(Turbines(result));

    private static string[] Energies(JsonArray turbines) =>
        [.. turbines.Select(turbine => $"{turbine!["turbine"]} {(double?)turbine["energy_kwh"]!["actual"]:0}")];
}
