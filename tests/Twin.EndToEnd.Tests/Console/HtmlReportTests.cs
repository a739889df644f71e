using static System.FormattableString;

namespace Twin.EndToEnd.Tests.ConsolePages;

public sealed class HtmlReportTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string ReportPath => folder.PathOf("report.html");

    private string ReportUrl => new Uri(ReportPath).AbsoluteUri;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_report_leads_with_its_findings_keeps_names_as_text_and_loads_nothing()
    {
        const string name = "</script><img id=planted src=x><!--";
        var file = FarmFile([("A", false), (name, true)]);

        await using var tab = await OpenAsync(file, "--config", folder.Write("twin.json", SmallFarm.Priced));

        await tab.DrawsAsync(DrawnCharts.OfFleet);
        Assert.Equal("Findings", (await tab.TextsAsync("h2"))[0]);
        Assert.Matches($@"^{name}: .*Stood still.*worth 4[45]\d EUR", (await tab.TextsAsync(".notes li"))[0]);
        Assert.Empty(await tab.TextsAsync("button, #planted"));
        await tab.FitsAPhoneAsync();
        await tab.ClickAsync(".ranking .name", name);
        await tab.DrawsAsync(DrawnCharts.OfWindAndPower);
        Assert.Equal([name], await tab.TextsAsync("h1, #planted"));
        await tab.FitsAPhoneAsync();
        await tab.ClickAsync(".alert a", "Evidence");
        await tab.DrawsAsync("Power against the twin");
        Assert.Equal([$"{name}: Stopped in wind"], await tab.TextsAsync("h1, #planted"));
        tab.AssertClean(ReportUrl);
    }

    [Fact]
    public async Task Years_of_data_give_a_report_that_can_be_mailed()
    {
        await using var tab = await OpenAsync(Prerequisite.DataFile("ge-1.5mw/2010-2013.csv"));

        await tab.DrawsAsync([.. DrawnCharts.OfWindAndPower, .. DrawnCharts.OfAgeing.Except(["Projection"])]);
        await tab.ShowsAsync(".figures", "No trend found");
        Assert.DoesNotMatch("(?i)after 9 years|Projection", Assert.Single(await tab.TextsAsync("main")));
        await tab.ClickAsync(".choices a", "30 days");
        await tab.ShowsAsync(".card", "Means per hour");
        Assert.InRange(new FileInfo(ReportPath).Length, 1, 2_000_000);
        tab.AssertClean(ReportUrl);
    }

    [Fact]
    public async Task Wind_and_power_alone_give_the_straight_line_and_say_what_is_missing()
    {
        const string book = """
            { "Defaults": { "RatedKw": 275, "CutInMs": 4.5, "CutOutMs": 21.5, "Curve": { "Polynomial": [376.936, -195.8161, 33.75734, -2.212492, 0.06309095, -0.0006533647] } } }
            """;

        await using var tab = await OpenAsync(Prerequisite.DataFile("book/wind_turbine.csv"), "--config", folder.Write("twin.json", book));

        await tab.DrawsAsync(DrawnCharts.OfWindAndPower);
        await tab.ShowsAsync("main", "-15.73 % after 9 years");
        await tab.ShowsAsync(".subject > header", "Not known: it takes nacelle_position_deg or wind_direction_deg");
        tab.AssertClean(ReportUrl);
    }

    [Fact]
    public async Task A_real_farm_has_yaw_wind_and_rotor_charts()
    {
        var configuration = folder.Write("twin.json", """{ "Defaults": { "RatedKw": 2050, "RotorDiameterM": 82 } }""");
        await using var tab = await OpenAsync(Prerequisite.DataFile("la-haute-borne/four-turbines-2014-01.csv"), "--config", configuration);

        await tab.ClickAsync(".ranking .name", "R80711");

        await tab.DrawsAsync([
            .. DrawnCharts.OfWindAndPower,
            .. DrawnCharts.OfDirection,
            "Power coefficient by wind speed",
            "Thrust by wind speed",
        ]);
        await tab.ShowsAsync(".figures", "Not enough data");
        await tab.FitsAPhoneAsync();
        tab.AssertClean(ReportUrl);
    }

    [Fact]
    public async Task A_large_farm_is_ranked_in_full_and_its_most_urgent_turbines_get_a_page()
    {
        await using var tab = await OpenAsync(
            FarmFile(Enumerable.Range(0, 60).Select(i => (Invariant($"T{i:00}"), i == 59))),
            "--config",
            folder.Write("twin.json", SmallFarm.Unpriced)
        );

        await tab.ShowsAsync("main", "The 40 most urgent turbines have a page of their own");

        var linked = await tab.TextsAsync(".ranking a.name");
        Assert.Equal((60, 40, "T59"), ((await tab.TextsAsync(".ranking .name")).Length, linked.Length, linked[0]));
    }

    [Theory]
    [InlineData("farm.csv", "would overwrite the input")]
    [InlineData("missing/report.html", "does not exist")]
    public async Task A_report_that_cannot_or_must_not_be_written_is_refused(string name, string reason)
    {
        var file = FarmFile([("A", false)]);
        var before = await File.ReadAllTextAsync(file, TestContext.Current.CancellationToken);

        var result = await HostedCommand.RunAsync("analyze", file, "--html", folder.PathOf(name));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(reason, result.Error, StringComparison.Ordinal);
        Assert.Equal(before, await File.ReadAllTextAsync(file, TestContext.Current.CancellationToken));
    }

    private string FarmFile(IEnumerable<(string Name, bool Stopped)> turbines) =>
        folder.Write(
            "farm.csv",
            "turbine,time,wind_speed_ms,power_kw\n"
                + string.Concat(
                    turbines.SelectMany(turbine =>
                        SmallFarm
                            .Samples(turbine.Stopped)
                            .Select(sample => Invariant($"{turbine.Name},{sample.Time:s}Z,{sample.WindMs},{sample.PowerKw}\n"))
                    )
                )
        );

    private async Task<BrowserTab> OpenAsync(params string[] arguments)
    {
        Prerequisite.Program("chromium");
        (await HostedCommand.RunAsync(["analyze", .. arguments, "--html", ReportPath])).Succeeded();
        return await BrowserTab.OpenAsync(ReportUrl);
    }
}
