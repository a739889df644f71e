using System.Text.Json.Nodes;
using Twin.EndToEnd.Tests.Service;

namespace Twin.EndToEnd.Tests.Gateways;

public sealed class ListenTests
{
    [Fact]
    public async Task What_it_proposes_for_an_unknown_broker_makes_the_service_read_every_feed()
    {
        using var broker = await Mosquitto.StartAsync();
        using var listen = TwinProgram.Start("listen", "--mqtt", broker.Url, "--seconds", "150", "--json");
        await Eventually.PassesAsync(() => Assert.Contains("Listening", listen.Error, StringComparison.Ordinal));

        await PublishAsync(broker);
        await Task.Delay(TimeSpan.FromSeconds(2), TestContext.Current.CancellationToken);
        listen.Signal("INT");
        await listen.FinishAsync();

        Assert.True(listen.ExitCode == 0, listen.Error);
        Assert.Matches(@"ActivePower +power_kw +every 600 s, such as 610", listen.Error);
        Assert.Single(listen.Error.Split('\n'), line => line.Contains("Nothing names the farm", StringComparison.Ordinal));
        Assert.Contains("\"GearOilLevel\"", listen.Error, StringComparison.Ordinal);
        Assert.Equal(
            """
            {"kepware":{"Topic":"iotgateway","Names":"{farm}.{turbine}.{signal}","OnChange":true},"telegraf":{"Topic":"telegraf/edge1/modbus"},
            "site":{"Topic":"site/{farm}/{turbine}/{signal}","TimeOfArrival":true}}
            """.ReplaceLineEndings(""),
            JsonNode.Parse(listen.Output)!["Sources"]!.ToJsonString()
        );

        using var twin = await HostedTwin.StartAsync(broker.Url, configuration: listen.Output);
        await PublishAsync(broker);
        await Eventually.PassesAsync(async () =>
            Assert.Equal(
                ["North/T1", "North/T2", "default/T3", "east/WTG4", "own/T5"],
                (await twin.GetAsync("/api/turbines")).AsArray().Select(turbine => $"{turbine!["farm"]}/{turbine["turbine"]}")
            )
        );
        var status = await twin.GetAsync("/api/status");
        Assert.Empty(status["problems"]!.AsObject());

        await using var tab = await BrowserTab.OpenAsync($"{twin.Http.BaseAddress}#/sources");
        await tab.ShowsAsync("main", "Tags ignored: <b>x</b>, GearOilLevel");
        await tab.FitsAPhoneAsync();
        tab.AssertClean($"{twin.Http.BaseAddress}");
    }

    [Fact]
    public async Task A_silent_broker_and_an_absent_one_each_get_their_reason()
    {
        using var broker = await Mosquitto.StartAsync();

        var silent = await HostedCommand.RunAsync("listen", "--mqtt", broker.Url, "--seconds", "0.2");
        var absent = await HostedCommand.RunAsync("listen", "--mqtt", $"mqtt://127.0.0.1:{Loopback.FreePort()}");

        Assert.Equal([1, 1], [silent.ExitCode, absent.ExitCode]);
        Assert.Contains("No message came", silent.Error, StringComparison.Ordinal);
        Assert.Contains("Cannot connect", absent.Error, StringComparison.Ordinal);
    }

    private static async Task PublishAsync(Mosquitto broker)
    {
        var startMs = (DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() / 600_000 * 600_000) - 600_000;
        string Kepware(long timeMs, params (string Name, double Value)[] tags) =>
            new JsonObject
            {
                ["timestamp"] = timeMs,
                ["values"] = new JsonArray([
                    .. from turbine in "T1 T2".Split(' ')
                    from tag in tags
                    select new JsonObject
                    {
                        ["id"] = $"North.{turbine}.{tag.Name}",
                        ["v"] = tag.Value,
                        ["q"] = true,
                        ["t"] = timeMs,
                    },
                ]),
            }.ToJsonString();

        await Publisher.SendAsync(
            broker.Url,
            "iotgateway",
            Kepware(startMs, ("WindSpeed", 7.1), ("ActivePower", 490), ("GearOilLevel", 80), ("<b>x</b>", 1)),
            Kepware(startMs + 600_000, ("WindSpeed", 7.6), ("ActivePower", 610))
        );
        await Publisher.SendAsync(
            broker.Url,
            "telegraf/edge1/modbus",
            $"modbus,turbine=T3 wind_speed=7.1,active_power=490 {startMs}000000"
        );
        await Publisher.SendAsync(broker.Url, "site/east/WTG4/WindSpeed", "7.1");
        await Publisher.SendAsync(broker.Url, "site/east/WTG4/ActivePower", "490");
        await Publisher.SendAsync(
            broker.Url,
            "wind/own/T5/telemetry",
            Publisher.Sample(DateTimeOffset.FromUnixTimeMilliseconds(startMs), 7.1, 490)
        );
        await Publisher.SendAsync(broker.Url, "office/door", "open");
    }
}
