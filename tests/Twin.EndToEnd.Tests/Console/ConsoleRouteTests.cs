using System.Net;
using System.Text.Json.Nodes;
using Twin.EndToEnd.Tests.Service;

namespace Twin.EndToEnd.Tests.ConsolePages;

public sealed class ConsoleRouteTests
{
    private const string OfB = "/console/turbine?farm=north&turbine=B";

    [Fact]
    public async Task A_bad_parameter_is_refused_by_name()
    {
        (string Path, int Status, string Reason)[] cases =
        [
            ("/console/fleet?days=0", 400, "days must be a whole number from 1"),
            ("/console/fleet?days=99999999999", 400, "days must be a whole number from 1"),
            ("/console/fleet?days=7&days=30", 400, "days is given more than once"),
            ("/console/fleet?dyas=7", 400, "The parameters are days, from, to"),
            ("/console/fleet?limit=1001", 400, "limit must be a whole number from 1 to 1000"),
            ("/console/fleet?from=2015-05-01", 400, "to is missing"),
            ("/console/fleet?from=2015-02-30&to=2015-05-01", 400, "from must be a date"),
            ("/console/fleet?from=2015-05-01&to=9999-12-31", 400, "to must be a date"),
            ("/console/fleet?from=2015-05-02&to=2015-05-01", 400, "ends before it begins"),
            ("/console/fleet?days=7&from=2015-05-01&to=2015-05-02", 400, "either days, or from and to"),
            ("/console/fleet?farm=south", 404, "no such farm"),
            ("/console/turbine?farm=north", 400, "turbine is missing"),
            ("/console/turbine?farm=north&turbine=C", 404, "no such turbine"),
            ("/console/assets/twin.json", 404, "no such file"),
        ];
        using var twin = await SmallFarm.StartAsync();

        foreach (var (path, status, reason) in cases)
        {
            using var answer = await twin.Http.GetAsync(path, TestContext.Current.CancellationToken);
            Assert.Equal((path, (HttpStatusCode)status), (path, answer.StatusCode));
            Assert.Contains(
                reason,
                await answer.Content.ReadAsStringAsync(TestContext.Current.CancellationToken),
                StringComparison.Ordinal
            );
        }
    }

    [Theory]
    [InlineData("days=1", 13_500)]
    [InlineData("days=7", 121_500)]
    [InlineData("days=all", 175_500)]
    [InlineData("from=1970-01-01&to=2999-12-31", 175_500)]
    [InlineData("from=1970-01-01&to=2015-05-01", 18_000)]
    [InlineData("from=2015-05-11&to=2999-12-31", 0)]
    [InlineData("from=1970-01-01&to=1970-01-01", 0)]
    public async Task The_bars_of_any_range_add_up_to_its_energy(string range, double kwh)
    {
        using var twin = await SmallFarm.StartAsync();

        var page = await twin.GetAsync($"{OfB}&{range}");

        Assert.Equal(kwh, (double?)page["totals"]!["energy_kwh"]!["actual"] ?? 0, 1.0);
        Assert.Equal(kwh, Column(page["bars"], "actual_kwh").Sum() ?? 0, 10.0);
    }

    [Fact]
    public async Task A_stamp_from_a_wrong_clock_does_not_stretch_the_range()
    {
        using var twin = await SmallFarm.StartAsync();
        await Publisher.SendAsync(twin.BrokerUrl, "wind/north/B/telemetry", Publisher.Sample(SmallFarm.Start.AddYears(5), 7, 700));
        await Eventually.PassesAsync(async () =>
            Assert.StartsWith("2020", (string?)(await twin.GetAsync("/api/turbines/north/B"))["last"], StringComparison.Ordinal)
        );

        var range = (await twin.GetAsync("/console/fleet?days=all"))["fleet"]!["range"]!;

        Assert.Equal(("2015-05-01", "2015-05-10"), ((string?)range["from"], (string?)range["to"]));
    }

    [Fact]
    public async Task Money_in_different_currencies_is_not_added_up()
    {
        using var twin = await SmallFarm.StartAsync(
            $$"""
            { "Defaults": { {{SmallFarm.Curve}}, "Money": { "Currency": "EUR", "PricePerMwh": 100 } }, "Farms": { "south": { "Money": { "Currency": "NOK" } } } }
            """
        );
        await SmallFarm.SendAsync(twin, "south", "C", stopped: true);
        await twin.GetAsync("/api/turbines");

        var (all, south) = (
            (await twin.GetAsync("/console/fleet"))["fleet"]!,
            (await twin.GetAsync("/console/fleet?farm=south"))["fleet"]!
        );

        Assert.Equal(3, (int)all["turbines"]!);
        Assert.Null(all["totals"]!["lost_revenue"]);
        Assert.Equal("NOK", (string?)south["totals"]!["currency"]);
        Assert.Equal(450, (double)south["totals"]!["lost_revenue"]!["stopped"]!, 5.0);
    }

    [Fact]
    public async Task A_thousand_turbines_give_a_small_overview_that_can_be_searched()
    {
        using var twin = await SmallFarm.StartAsync();
        using var folder = new TempFolder();
        var file = folder.Write(
            "many.csv",
            "turbine,time,wind_speed_ms,power_kw\n"
                + string.Concat(Enumerable.Range(0, 998).Select(i => $"T{i:000},2015-05-10T12:00:00Z,7,700\n"))
        );
        (await HostedCommand.RunAsync("replay", file, "--mqtt", twin.BrokerUrl, "--farm", "north")).Succeeded();
        await using var tab = await BrowserTab.OpenAsync(twin.Address());

        await tab.ShowsAsync("h1", "1 of 1,000 turbines needs attention");
        Assert.Equal("B", (await tab.TextsAsync(".ranking .name"))[0]);
        Assert.InRange(
            (await twin.Http.GetStringAsync("/console/fleet?days=all", TestContext.Current.CancellationToken)).Length,
            1,
            20_000
        );
        await tab.HasCaughtUpAsync();
        await tab.ClickAsync(".more a", "Show more");
        await tab.ShowsAsync(".more", "62 of 1,000 turbines");
        await tab.Page.TypeAsync("input[name=search]", "t765");
        await Eventually.PassesAsync(async () => Assert.Equal(["T765"], await tab.TextsAsync(".ranking .name")));
        Assert.Equal("t765", await tab.ReadAsync<string>("document.activeElement.value"));
        tab.AssertClean(twin.Address());
    }

    private static IEnumerable<double?> Column(JsonNode? series, string name) =>
        series!["columns"]![name]!.AsArray().Select(value => (double?)value);
}
