using PuppeteerSharp;
using Twin.EndToEnd.Tests.Service;

namespace Twin.EndToEnd.Tests.ConsolePages;

public sealed class ConsoleTests
{
    private const string PageOfA = "#/turbine?farm=north&turbine=A";
    private const string PowerChart = "Power over time";

    [Fact]
    public async Task The_overview_leads_with_the_stopped_turbine_its_reason_and_its_cost()
    {
        using var twin = await SmallFarm.StartAsync();
        await using var tab = await BrowserTab.OpenAsync(twin.Address());

        await tab.ShowsAsync("h1", "1 of 2 turbines needs attention");
        await tab.DrawsAsync(DrawnCharts.OfFleet);
        Assert.Equal(["B", "A"], await tab.TextsAsync(".ranking .name"));
        await tab.ShowsAsync(".ranking li:first-child .alert", "Stood still in good wind from 2015-05-10 18:00 UTC");

        // In MWh per six hours.
        Assert.Equal([.. Enumerable.Repeat(9.0, 39), 4.5], await tab.ValuesAsync("Output against the twin", "Produced"), (one, other) =>
            Math.Abs(one - other) < 0.01
        );
        Assert.Contains(
            "8",
            await tab.ReadAsync<string[]>(
                "[...document.querySelector('.chart').querySelectorAll('text')].map((label) => label.textContent)"
            )
        );

        // Six hours of 750 kW at 100 EUR per MWh.
        Assert.Matches(@"^4[45]\d EUR\s+4\.5 MWh lost", (await tab.TextsAsync(".ranking .cost"))[0]);
        await tab.FitsAPhoneAsync();

        await tab.ClickAsync(".ranking .name", "B");
        await tab.ShowsAsync("h1", "B");
        await tab.DrawsAsync(DrawnCharts.OfWindAndPower);
        Assert.Equal(new double[6 * SmallFarm.StoppedHours], await tab.ValuesAsync("Power against wind speed, by state", "Stopped"));
        await tab.FitsAPhoneAsync();
        tab.AssertClean(twin.Address());
    }

    [Fact]
    public async Task With_no_price_no_page_speaks_of_money()
    {
        using var twin = await SmallFarm.StartAsync(SmallFarm.Unpriced);
        await using var tab = await BrowserTab.OpenAsync(twin.Address());
        await tab.ShowsAsync(".ranking .cost", "4.5 MWh lost");
        var overview = await tab.TextsAsync("main");

        await tab.ClickAsync(".ranking .name", "B");
        await tab.ShowsAsync("h2", "Rolling windows");

        Assert.DoesNotMatch("(?i)revenue|cost|worth|price", overview[0] + (await tab.TextsAsync("main"))[0]);
    }

    [Fact]
    public async Task A_new_sample_shows_and_leaves_scroll_zoom_legend_and_typing_alone()
    {
        using var twin = await SmallFarm.StartAsync();
        await using var tab = await BrowserTab.OpenAsync(twin.Address() + PageOfA);
        await tab.DrawsAsync(PowerChart);
        await tab.ClickAsync("summary", "Dates");
        await tab.Page.TypeAsync("input[name=from]", "0203");
        await tab.Page.EvaluateExpressionAsync(
            $$"""
            {{DrawnCharts.Instance(PowerChart)}}.dispatchAction({ type: "dataZoom", start: 50, end: 100 });
            {{DrawnCharts.Instance(PowerChart)}}.dispatchAction({ type: "legendUnSelect", name: "Twin" });
            scrollTo(0, 700);
            """
        );
        var reader = $$"""
            (({ dataZoom, legend }) => [scrollY, dataZoom[0].start, legend[0].selected.Twin, document.activeElement.name, document.activeElement.value].join())({{DrawnCharts.Instance(
                PowerChart
            )}}.getOption())
            """;
        var before = await tab.ReadAsync<string>(reader);
        Assert.Matches("^700,50,false,from,2015-0[23]-0[23]$", before);

        await Publisher.SendAsync(
            twin.BrokerUrl,
            "wind/north/A/telemetry",
            Publisher.Sample(SmallFarm.Start.AddDays(SmallFarm.Days), 7.8, 777)
        );

        await tab.ShowsAsync("main header", "777 kW");
        Assert.Equal(777, (await tab.ValuesAsync(PowerChart, "Measured"))[^1]);
        await tab.HasCaughtUpAsync();
        Assert.Equal(before, await tab.ReadAsync<string>(reader));
        tab.AssertClean(twin.Address());
    }

    [Fact]
    public async Task An_acknowledgement_is_stored_and_keeps_the_focus()
    {
        using var twin = await SmallFarm.StartAsync();
        await using var tab = await BrowserTab.OpenAsync(twin.Address() + "#/alerts");
        await tab.ShowsAsync(".alert", "Stopped in wind");

        await tab.ClickAsync("button", "Acknowledge");

        await tab.ShowsAsync("button:focus", "Acknowledged");
        Assert.NotNull(Assert.Single((await twin.GetAsync("/api/alerts?open=true")).AsArray())!["acknowledged"]);
        await tab.ClickAsync("#pages a", "Fleet");
        await tab.ShowsAsync(".figures", "0 not acknowledged");
        tab.AssertClean(twin.Address());
    }

    [Fact]
    public async Task A_range_ends_with_the_newest_data_and_is_kept_in_the_address()
    {
        using var twin = await SmallFarm.StartAsync();
        await using var tab = await BrowserTab.OpenAsync(twin.Address());
        await tab.ShowsAsync(".figures", "356 MWh");

        await tab.ClickAsync(".choices a", "2 days");
        await tab.ShowsAsync("main header", "2015-05-09 to 2015-05-10");
        await tab.ShowsAsync(".figures", "67.5 MWh");
        await tab.ClickAsync(".ranking .name", "A");
        await tab.ShowsAsync(".figures", "36.0 MWh");

        await ChooseDatesAsync(tab, "2015-05-02", "2015-05-04");
        await tab.ShowsAsync(".figures", "54.0 MWh");
        await tab.Page.ReloadAsync();
        await tab.ShowsAsync(".figures", "54.0 MWh");
        Assert.EndsWith("from=2015-05-02&to=2015-05-04", tab.Page.Url, StringComparison.Ordinal);

        await ChooseDatesAsync(tab, "2020-01-01", "2020-01-31");
        await tab.ShowsAsync(".notice", "no data in this range. This turbine's data runs from 2015-05-01 to 2015-05-10");
        await tab.Page.EvaluateExpressionAsync("history.back()");
        await tab.ShowsAsync(".figures", "54.0 MWh");
        tab.AssertClean(twin.Address());

        await tab.Page.EvaluateExpressionAsync("location.hash = '#/?days=soon'");
        await tab.ShowsAsync(".notice", "days must be a whole number");
    }

    [Fact]
    public async Task Names_and_rejected_payloads_stay_text()
    {
        const string farm = "<b id=planted>a&amp;b</b>/..";
        const string turbine = "<img id=planted src=x>\"'?#%2F+{b}WWWWWWWWWWWWWWWWWWWWWWWWWWWWWW";
        const string payload = "</pre><img id=planted src=x>";
        using var twin = await SmallFarm.StartAsync();
        await SmallFarm.SendAsync(twin, farm, turbine, stopped: true);
        await Publisher.SendAsync(twin.BrokerUrl, "wind/north/<i id=planted>/telemetry", payload);
        await using var tab = await BrowserTab.OpenAsync(twin.Address());
        async Task ShowsAsText(string selector, string text)
        {
            await tab.ShowsAsync(selector, text);
            await tab.FitsAPhoneAsync();
            Assert.Empty(await tab.TextsAsync("#planted"));
        }

        await ShowsAsText(".ranking .name", $"{farm} / {turbine}");
        await tab.Page.SelectAsync("select", farm);
        await ShowsAsText("h1", "1 of 1 turbine needs attention");
        await tab.Page.ClickAsync("#pages a[href*=alerts]");
        await ShowsAsText(".list .name", $"{farm} / {turbine}");
        await tab.ClickAsync(".list .name", $"{farm} / {turbine}");
        await ShowsAsText("h1", turbine);
        await tab.DrawsAsync(PowerChart);
        await tab.Page.HoverAsync(DrawnCharts.Selector(PowerChart));
        await ShowsAsText(".chart strong", "2015-05-0");
        await tab.Page.ClickAsync("#pages a[href*=rejected]");
        await ShowsAsText(".rejected pre", payload);
        await ShowsAsText(".rejected", "wind/north/<i id=planted>/telemetry");
        await ShowsAsText(".rejected strong", (string)(await twin.GetAsync("/api/rejected"))[0]!["reason"]!);
        tab.AssertClean(twin.Address());
    }

    [Fact]
    public async Task The_command_on_the_empty_page_sends_the_first_sample()
    {
        Prerequisite.Program("mosquitto_pub");
        using var twin = await HostedTwin.StartAsync(configuration: """{ "Mqtt": { "Topic": "o'hara/{farm}/{turbine}" } }""");
        await using var tab = await BrowserTab.OpenAsync(twin.Address());
        await tab.ShowsAsync("main header", $"o'hara/{{farm}}/{{turbine}} on {twin.BrokerUrl}");
        await tab.FitsAPhoneAsync();

        using var shell = new ChildProcess(Prerequisite.Program("sh"), ["-c", (await tab.TextsAsync("pre"))[0]]);
        await shell.FinishAsync();

        Assert.True(shell.ExitCode == 0, shell.Error);
        await tab.ShowsAsync(".ranking", "643 kW · 7.1 m/s");
        await tab.ClickAsync(".ranking .name", "T01");
        await tab.ShowsAsync(".notes", "Not enough data to fit a power curve");
        await tab.DrawsAsync("States over time");
        tab.AssertClean(twin.Address());
    }

    [Fact]
    public async Task A_problem_of_the_service_and_its_absence_are_shown_until_they_end()
    {
        using var broker = await Mosquitto.StartAsync();
        using var twin = await HostedTwin.StartAsync(broker.Url);
        await SmallFarm.SendAsync(twin, "north", "A", stopped: false);

        // The page keeps whatever it showed last, which must not be a turbine in the middle of being computed.
        await BrokerTests.AcceptsAsync(twin, SmallFarm.Days * 144);
        await Eventually.PassesAsync(async () => Assert.Equal(0, (int)(await twin.GetAsync("/api/status"))["computing"]!));
        await using var tab = await BrowserTab.OpenAsync(twin.Address());
        await tab.ShowsAsync(".ranking .name", "A");

        await twin.StopAsync();
        await tab.ShowsAsync("#banners", "The service cannot be reached");
        Assert.Equal(["Offline", "A"], await tab.TextsAsync("#link, .ranking .name"));

        await twin.ResumeAsync();
        await tab.ShowsAsync("#link", "Live");
        Assert.DoesNotContain("cannot be reached", (await tab.TextsAsync("#banners"))[0], StringComparison.Ordinal);

        await broker.StopAsync();
        await tab.ShowsAsync("#banners", "Broker: ");
    }

    [Fact]
    public async Task It_works_behind_a_path_prefix()
    {
        using var twin = await SmallFarm.StartAsync();
        await using var proxy = await PrefixProxy.StartAsync(twin.Http);
        await using var tab = await BrowserTab.OpenAsync(proxy.Address);

        await tab.ClickAsync("button", "Acknowledge");
        await tab.ShowsAsync("button", "Acknowledged");
        await tab.ClickAsync(".ranking .name", "B");

        await tab.DrawsAsync(DrawnCharts.OfWindAndPower);
        tab.AssertClean(proxy.Address);
    }

    [Fact]
    public async Task Page_and_charts_follow_the_dark_scheme()
    {
        using var twin = await SmallFarm.StartAsync();
        await using var tab = await BrowserTab.OpenAsync(twin.Address());
        async Task LooksAsync(string scheme, bool lightText)
        {
            await tab.Page.EmulateMediaFeaturesAsync([
                new MediaFeatureValue { MediaFeature = MediaFeature.PrefersColorScheme, Value = scheme },
            ]);
            await Eventually.PassesAsync(async () =>
                Assert.Equal(
                    [!lightText, lightText],
                    await tab.ReadAsync<bool[]>(
                        """
                        [getComputedStyle(document.body).backgroundColor, ...[...document.querySelectorAll(".chart text")].filter((text) => text.textContent === "Twin").map((text) => getComputedStyle(text).fill)]
                          .map((color) => color.match(/\d+/)[0] > 128)
                        """
                    )
                )
            );
        }

        await LooksAsync("light", lightText: false);
        await LooksAsync("dark", lightText: true);
    }

    private static async Task ChooseDatesAsync(BrowserTab tab, string from, string to)
    {
        await tab.ClickAsync("summary", "Dates");
        await tab.Page.EvaluateFunctionAsync(
            "(from, to) => { document.forms.dates.from.value = from; document.forms.dates.to.value = to; }",
            from,
            to
        );
        await tab.ClickAsync("button", "Show");
    }
}
