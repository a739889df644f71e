using System.Text.RegularExpressions;

namespace Twin.EndToEnd.Tests.ConsolePages;

public sealed partial class DemoTests
{
    [Fact]
    public async Task The_demo_shows_its_farm_and_each_planted_fault()
    {
        Prerequisite.Program("chromium");
        using var folder = new TempFolder();
        using var demo = TwinProgram.Start(
            "demo",
            "--port",
            "0",
            "--mqtt-port",
            FormattableString.Invariant($"{Loopback.FreePort()}"),
            "--data",
            folder.PathOf("data")
        );
        await Eventually.PassesAsync(() => Assert.True(PrintedAddress().IsMatch(demo.Output), demo.Error));
        var address = PrintedAddress().Match(demo.Output).Value;
        await using var tab = await BrowserTab.OpenAsync(address);

        foreach (
            var (turbine, finding) in new[]
            {
                ("T04", "Stopped in wind"),
                ("T02", "Degrading"),
                ("T03", "Underperforming"),
                ("T05", "Yaw fault"),
                ("T01", "No open alert"),
            }
        )
        {
            await tab.ShowsAsync($".ranking li:has(a[href$={turbine}])", finding);
        }

        await tab.DrawsAsync(DrawnCharts.OfFleet);
        var ranked = await tab.TextsAsync(".ranking .name");
        Assert.Equal((6, "T04"), (ranked.Length, ranked[0]));

        await tab.HasCaughtUpAsync();
        await tab.ClickAsync(".choices a", "All");
        await tab.ShowsAsync(".choices [aria-current]", "All");
        await tab.ClickAsync(".ranking .name", "T02");
        await tab.DrawsAsync([.. DrawnCharts.OfWindAndPower, .. DrawnCharts.OfAgeing, .. DrawnCharts.OfDirection]);
        await tab.ShowsAsync(".figures", "Cost with this rate");
        Assert.InRange(
            await tab.ReadAsync<int>(
                "fetch('console/turbine?farm=demo&turbine=T02&days=all').then((answer) => answer.text()).then((text) => text.length)"
            ),
            1,
            200_000
        );
        await tab.FitsAPhoneAsync();

        await tab.Page.GoToAsync($"{address}/#/stops");
        await tab.ShowsAsync(".stops tr", "5310 · Pitch battery fault");
        await tab.ShowsAsync(".stops tr", "Unexplained");

        await tab.Page.GoToAsync($"{address}/#/turbine?farm=demo&turbine=T06");
        await tab.ShowsAsync(".card h2", "Wind vane realigned");
        await tab.ShowsAsync(".figures", "Gain");
        await tab.Page.GoToAsync($"{address}/#/turbine?farm=demo&turbine=T03");
        await tab.ShowsAsync(".alert", "the pitch has moved");
        await tab.ClickAsync(".alert a", "Evidence");
        await tab.DrawsAsync("Pitch in light wind", "Output against the other turbines", "Power curve before and since");
        await tab.ShowsAsync(".notes li", "the pitch is 3.0° higher than before");
        await tab.FitsAPhoneAsync();
        tab.AssertClean(address);
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+")]
    private static partial Regex PrintedAddress();
}
