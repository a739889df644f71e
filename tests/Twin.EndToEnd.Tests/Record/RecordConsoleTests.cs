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

        await twin.SendAsync(
            "POST",
            "/api/events",
            "{'farm':'north','turbine':'B','start':'2015-05-10T18:00Z','category':'forced_outage'}"
        );
        await SubmitAsync(tab, "event", "Add", ("category", "ready_standby"), ("start", "2015-05-10T18:00"));
        await tab.ShowsAsync(".event", "overrides the log");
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
