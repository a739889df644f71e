using Twin.EndToEnd.Tests.ConsolePages;

namespace Twin.EndToEnd.Tests.Record;

public sealed class RecordConsoleTests
{
    private const string Markup = "<img src=x onerror=alert(1)> & 'oil'";

    [Fact]
    public async Task An_operator_adds_a_note_excludes_a_week_and_takes_things_back()
    {
        using var twin = await SmallFarm.StartAsync();
        await using var tab = await BrowserTab.OpenAsync($"{twin.Address()}#/turbine?farm=north&turbine=B");
        tab.Page.Dialog += async (_, asked) => await asked.Dialog.Accept();
        await tab.ShowsAsync(".figures", "4.5 MWh");

        await SubmitAsync(tab, "event", "Add", ("text", Markup), ("author", "Zoë"));
        await tab.ShowsAsync(".event", Markup);
        await tab.ShowsAsync(".event", "by Zoë");

        await tab.ClickAsync("button", "Acknowledge");
        await tab.ClickAsync("button", "Acknowledged");
        await Eventually.PassesAsync(async () =>
            Assert.Equal(
                ["unacknowledge", "acknowledge"],
                (await twin.GetAsync("/api/actions")).AsArray().Select(action => (string)action!["kind"]!)
            )
        );

        await tab.ClickAsync("summary", "Add a stop that is not listed");
        await SubmitAsync(
            tab,
            "unlisted",
            "Add",
            ("category", "ready_standby"),
            ("start", "2015-05-10T18:00"),
            ("end", "2015-05-11T00:00")
        );
        await tab.ShowsAsync(".card", "Technical availability is 100");
        await twin.SendAsync("DELETE", $"/api/events/{(await twin.GetAsync("/api/stops?turbine=B"))[0]!["event_id"]}");
        await tab.ShowsAsync(".card", "Technical availability is 97.5");

        await SubmitAsync(tab, "event", "Add", ("category", "exclude"), ("start", "2015-05-04T00:00"));
        await tab.ShowsAsync("#banners", "needs an end");
        await SubmitAsync(tab, "event", "Add", ("end", "2015-05-11T00:00"));
        await tab.ShowsAsync(".card", "No open alert.");
        await tab.ShowsAsync(".unmeasured", "168 h");
        Assert.DoesNotContain("4.5 MWh", (await tab.TextsAsync(".figures"))[0], StringComparison.Ordinal);

        await tab.Page.ClickAsync("[data-key=entries] .event:last-child button");
        await tab.ShowsAsync(".figures", "4.5 MWh");
        await tab.FitsAPhoneAsync();
        Assert.All(tab.Errors, error => Assert.Contains("status of 400", error, StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_operator_forgets_a_test_turbine_and_brings_it_back()
    {
        using var twin = await SmallFarm.StartAsync();
        var before = (await twin.GetAsync("/api/turbines")).ToJsonString();
        await using var tab = await BrowserTab.OpenAsync($"{twin.Address()}#/turbine?farm=north&turbine=B");
        var question = "";
        tab.Page.Dialog += async (_, asked) =>
        {
            question = asked.Dialog.Message;
            await asked.Dialog.Accept();
        };

        await tab.ClickAsync("summary", "Forget or rename");
        await SubmitAsync(tab, "forget", "Forget", ("author", "Ada"));
        await tab.ShowsAsync(".action", "by Ada");
        Assert.StartsWith("north/B would lose 1,440 samples, from 2015-05-01T00:00:00Z", question, StringComparison.Ordinal);
        Assert.Single((await twin.GetAsync("/api/turbines")).AsArray());

        await tab.ClickAsync(".action button", "Bring back");
        await tab.ShowsAsync("#banners", "north/B has got back 1,440 samples");
        Assert.Equal(before, (await twin.GetAsync("/api/turbines")).ToJsonString());
    }

    [Fact]
    public async Task An_operator_recategorises_ten_stops_splits_one_and_undoes_that_and_the_report_follows()
    {
        // C stands from 02:00 to 04:00 each day, and its log has the first of those stops.
        using var twin = await SmallFarm.StartAsync();
        await SmallFarm.SendAsync(twin, "north", "C", SmallFarm.Samples(stopped: false).Select(StoppedAtNight));
        await twin.SendAsync(
            "POST",
            "/api/events",
            "{'farm':'north','turbine':'C','start':'2015-05-01T02:00Z','end':'2015-05-01T03:59:59.75Z','code':'7','severity':'stop'}"
        );
        await using var tab = await BrowserTab.OpenAsync($"{twin.Address()}#/stops");
        await tab.ShowsAsync("h1", "11 stops");
        await tab.Page.SelectAsync(".filters [name=turbine]", "C");
        await tab.ShowsAsync("h1", "10 stops");
        const string before = "uncategorised 1 2, unexplained 10 24";
        Assert.Equal(before, await ReportedAsync(twin));

        await tab.ClickAsync("button", "Select all");
        await SubmitAsync(tab, "categorise", "Apply", ("category", "requested_shutdown"), ("text", Markup), ("author", "Zoë"));
        await tab.ShowsAsync(".tools", "by Zoë: 10 stops as requested shutdown");
        await tab.ShowsAsync(".stops .cause", $"7 · {Markup}");
        const string recategorised = "requested_shutdown 10 20, unexplained 1 6";
        Assert.Equal(recategorised, await ReportedAsync(twin));

        // By the keyboard alone, on a phone: the second stop, cut after half an hour.
        await tab.FitsAPhoneAsync();
        await PressAsync(tab, "ArrowDown", "Space");
        await tab.Page.FocusAsync("[data-command=split]");
        await PressAsync(tab, "Enter", "Home");
        await tab.ShowsAsync(".cut", "Split at 2015-05-09 02:01");
        await tab.FitsAPhoneAsync();
        await PressAsync(tab, [.. Enumerable.Repeat("ArrowRight", 29)]);
        await tab.ShowsAsync(".cut", "Split at 2015-05-09 02:30");
        await PressAsync(tab, "Tab", "Tab", "Tab", "Tab", "ArrowDown", "Tab", "Enter");
        await tab.ShowsAsync("h1", "11 stops");
        Assert.Equal("requested_shutdown 10 18.5, scheduled_maintenance 1 1.5, unexplained 1 6", await ReportedAsync(twin));

        await tab.ClickAsync(".tools button", "Undo");
        await tab.ShowsAsync("h1", "10 stops");
        Assert.Equal(recategorised, await ReportedAsync(twin));

        // Undoing an override leaves an equal one that an earlier action entered, and a faulty request enters nothing.
        const string again = "{'farm':'north','turbine':'C','start':'2015-05-02T02:00Z','end':'2015-05-02T03:00Z','category':'suspended'}";
        await twin.SendAsync("POST", "/api/overrides", again);
        var second = await twin.SendAsync("POST", "/api/overrides", again);
        await twin.SendAsync("POST", $"/api/actions/{second["id"]}/undo");
        Assert.Contains("undone already", await twin.RefusalAsync("POST", $"/api/actions/{second["id"]}/undo"), StringComparison.Ordinal);
        Assert.Equal("requested_shutdown 10 19, suspended 1 1, unexplained 1 6", await ReportedAsync(twin));
        await twin.SendAsync("POST", $"/api/actions/{(long)second["id"]! - 1}/undo");
        foreach (var (right, wrong, reason) in new[] { ("'C'", "'X'", "no turbine north/X"), ("suspended", "change", "needs a category") })
        {
            var request = $"[{again},{again.Replace(right, wrong, StringComparison.Ordinal)}]";
            Assert.Contains(reason, await twin.RefusalAsync("POST", "/api/overrides", request), StringComparison.Ordinal);
        }

        // A rename reads the overrides back from the store.
        await tab.ClickAsync("#pages a", "Actions");
        await tab.ShowsAsync("h1", "Actions");
        await twin.SendAsync("POST", "/api/turbines/north/C/rename", "{'to':'D'}");
        await tab.ShowsAsync(".action", "to north/D");
        await tab.ClickAsync(".action button", "Undo");
        await tab.ShowsAsync("#banners", "Undone: 10 stops as requested shutdown");
        Assert.Equal(before, await ReportedAsync(twin));
        tab.AssertClean(twin.Address());
    }

    private static (DateTimeOffset, double, double) StoppedAtNight((DateTimeOffset Time, double WindMs, double PowerKw) sample) =>
        sample.Time.Hour is 2 or 3 ? sample with { PowerKw = 0 } : sample;

    // Each category of the monthly report, with its count and hours.
    private static async Task<string> ReportedAsync(RunningTwin twin)
    {
        var report = await twin.GetAsync("/api/monthly?farm=north&month=2015-05&format=json");
        return string.Join(
            ", ",
            report["total"]!["stops"]!["by_category"]!
                .AsObject()
                .Select(pair => FormattableString.Invariant($"{pair.Key} {pair.Value!["count"]} {(double)pair.Value["hours"]!:0.##}"))
        );
    }

    private static async Task PressAsync(BrowserTab tab, params string[] keys)
    {
        foreach (var key in keys)
        {
            await tab.Page.Keyboard.PressAsync(key);
        }
    }

    private static async Task SubmitAsync(BrowserTab tab, string form, string button, params (string Name, string Value)[] fields)
    {
        await tab.Page.WaitForSelectorAsync($"form[name={form}]");
        foreach (var (name, value) in fields)
        {
            await tab.Page.EvaluateFunctionAsync(
                "(form, name, value) => { document.forms[form].elements[name].value = value; }",
                form,
                name,
                value
            );
        }

        await tab.ClickAsync($"form[name={form}] button", button);
    }
}
