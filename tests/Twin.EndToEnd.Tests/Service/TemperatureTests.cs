using System.Text.Json.Nodes;
using Twin.EndToEnd.Tests.ConsolePages;

namespace Twin.EndToEnd.Tests.Service;

public sealed class TemperatureTests : IDisposable
{
    private const string Scenario = """
        { "turbines": 2, "days": 32, "faults": [
            { "kind": "overheating", "turbine": "T01", "start_day": 22, "component": "stator", "rise_k": 20 },
            { "kind": "failed_thermometer", "turbine": "T02", "start_day": 22, "component": "main_bearing", "reading_c": 850 } ] }
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Temperatures_in_a_file_of_their_own_change_no_other_figure_and_a_replay_ends_the_same()
    {
        const int firstTemperature = 16;
        var whole = await SimulateAsync();
        var rows = File.ReadLines(whole).Select(line => line.Split(',')).ToList();
        Directory.CreateDirectory(folder.PathOf("apart"));
        var signals = folder.Write("apart/scada.csv", string.Join('\n', rows.Select(row => string.Join(',', row[..firstTemperature]))));
        folder.Write("apart/heat.csv", string.Join('\n', rows.Select(row => string.Join(',', [.. row[..3], .. row[firstTemperature..]]))));

        using var apart = await CleanPass.OfAsync(folder.PathOf("apart"));
        using var together = await CleanPass.OfAsync(whole);
        using var without = await CleanPass.OfAsync(signals);

        Assert.Equal(together.Results.ToJsonString(), apart.Results.ToJsonString());
        Assert.Equal(WithoutHeat(without.Results), WithoutHeat(apart.Results));
        using var twin = await HostedTwin.StartAsync();
        await apart.ReplayAsync(twin.BrokerUrl);
        await apart.IsMatchedByAsync(twin);
    }

    [Theory]
    [InlineData("kepware", """{ "Topic": "iotgateway", "Names": "{farm}.{turbine}.{signal}", "OnChange": true }""")]
    [InlineData("sparkplug", """{ "Topic": "spBv1.0/#" }""")]
    public async Task A_gateway_that_sends_on_change_gives_the_same_alerts(string form, string source)
    {
        using var twin = await HostedTwin.StartAsync(configuration: $$"""{ "Sources": { "gateway": {{source}} } }""");

        (
            await HostedCommand.RunAsync(
                "simulate",
                "--scenario",
                folder.Write("farm.json", Scenario),
                "--mqtt",
                twin.BrokerUrl,
                "--as",
                form
            )
        ).Succeeded();

        await Eventually.PassesAsync(async () =>
            Assert.Equal(
                ["overheating stator", "sensor_fault main_bearing"],
                (await twin.GetAsync("/api/turbines"))
                    .AsArray()
                    .SelectMany(turbine => turbine!["alerts"]!.AsArray())
                    .Select(alert => $"{alert!["rule"]} {alert["component"]}")
            )
        );
    }

    [Fact]
    public async Task The_terminal_and_the_report_show_each_component()
    {
        Prerequisite.Program("chromium");
        var report = folder.PathOf("report.html");

        var text = (await TwinProgram.RunAsync("analyze", await SimulateAsync(), "--html", report)).Succeeded();

        Assert.Matches(@"stator\W+2015-01-31\W+[0-9.]+ C\W+\+(19|20)\.\d K", text);
        await using var tab = await BrowserTab.OpenAsync(new Uri(report).AbsoluteUri);
        await tab.ClickAsync(".ranking .name", "T01");
        await tab.DrawsAsync("Temperatures above their models", "Stator against its model");
        await tab.ShowsAsync("tr", "Overheating");
        await tab.FitsAPhoneAsync();
        tab.AssertClean(new Uri(report).AbsoluteUri);
    }

    private static string WithoutHeat(JsonNode results)
    {
        var copy = results.DeepClone();
        foreach (var turbine in copy["turbines"]!.AsArray())
        {
            turbine!.AsObject().Remove("components");
            turbine["alerts"]!.AsArray().RemoveAll(alert => alert!["component"] is not null);
        }

        return copy.ToJsonString();
    }

    private async Task<string> SimulateAsync()
    {
        (
            await HostedCommand.RunAsync("simulate", "--scenario", folder.Write("farm.json", Scenario), "--out", folder.PathOf("farm.csv"))
        ).Succeeded();
        return folder.PathOf("farm.csv");
    }
}
