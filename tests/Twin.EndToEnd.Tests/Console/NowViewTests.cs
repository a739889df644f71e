using System.Globalization;
using System.Net.Http.Json;
using PuppeteerSharp;

namespace Twin.EndToEnd.Tests.ConsolePages;

public sealed class NowViewTests
{
    private const string Scenario = """
        { "turbines": 200, "days": 0.5, "mean_wind_ms": 12, "seed": 1, "faults": [
            { "turbine": "T150", "kind": "stop", "start_day": 0.25 }, { "turbine": "T199", "kind": "gap", "start_day": 0.25 } ] }
        """;

    [Fact]
    public async Task Two_hundred_turbines_fit_a_wall_and_on_a_phone_those_in_trouble_come_first()
    {
        Prerequisite.Program("chromium");
        using var folder = new TempFolder();
        using var twin = await HostedTwin.StartAsync(configuration: SmallFarm.Priced);
        await using var tab = await BrowserTab.OpenAsync($"{twin.Address()}#/now");
        await tab.ShowsAsync("h1", "Waiting for the first sample");
        (
            await HostedCommand.RunAsync(
                "simulate",
                "--to-now",
                "--mqtt",
                twin.BrokerUrl,
                "--scenario",
                folder.Write("scenario.json", Scenario)
            )
        ).Succeeded();
        var status = new
        {
            farm = "sim",
            turbine = "T150",
            start = DateTime.UtcNow.AddHours(-6),
            code = "31<b>",
            until_next = true,
        };
        (await twin.Http.PostAsJsonAsync("/api/events", status, TestContext.Current.CancellationToken)).EnsureSuccessStatusCode();

        await tab.Page.SetViewportAsync(new ViewPortOptions { Width = 1920, Height = 1080 });
        await tab.ShowsAsync(".figures", "1 stopped, 1 silent");
        await tab.ShowsAsync(".tile.in-stopped", "31<b>");
        await tab.ShowsAsync(".tile.in-no_data", "6 h ago");
        await tab.ShowsAsync(".now table", "Stop, uncategorised: 31<b>");
        await tab.HasCaughtUpAsync();

        // The silent turbine's last power is no part of the output.
        var latest = (await twin.GetAsync("/api/turbines"))
            .AsArray()
            .Where(report => (string?)report!["turbine"] != "T199")
            .Select(report => (double)report!["latest"]!["power_kw"]!)
            .ToList();
        await tab.ShowsAsync(".figures", (latest.Sum() / 1000).ToString("0.00 MW", CultureInfo.InvariantCulture));
        await tab.ShowsAsync(".figures", FormattableString.Invariant($"{latest.Count(powerKw => powerKw > 0)} of 200"));
        Assert.Equal(200, (await tab.TextsAsync(".tile")).Length);
        Assert.InRange(await tab.ReadAsync<double>("document.querySelector('.tiles').getBoundingClientRect().bottom"), 500, 1080);

        await tab.FitsAPhoneAsync();
        Assert.InRange(
            await tab.ReadAsync<double>(
                "Math.max(...[...document.querySelectorAll('.in-stopped, .in-no_data')].map((tile) => tile.getBoundingClientRect().bottom))"
            ),
            1,
            740
        );
        await tab.Page.TypeAsync("[name=search]", "t17");
        await Eventually.PassesAsync(async () => Assert.Equal(11, (await tab.TextsAsync(".tile")).Length));
        await tab.ClickAsync(".tile .name", "T175");
        await tab.ShowsAsync("h1", "T175");
        tab.AssertClean(twin.Address());
    }
}
