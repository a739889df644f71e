using System.Text.Json;
using System.Text.Json.Nodes;

namespace Twin.EndToEnd.Tests.Gateways;

/// <summary>Twin as a host, with npm's sparkplug-client as the node and Mosquitto between them.</summary>
public sealed class SparkplugHostTests
{
    // Fifty minutes ago, so that the node's death at the end still falls within the silence.
    private readonly long startMs = (DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() / 600_000 * 600_000) - 3_000_000;
    private int commands;

    [Fact]
    public async Task Aliases_outlive_a_kill_and_the_nodes_will_ends_its_values()
    {
        using var broker = await Mosquitto.StartAsync();
        using var twin = await TwinProcess.StartAsync(
            broker.Url,
            configuration: """{ "Sources": { "ignition": { "Topic": "spBv1.0/#" } } }"""
        );
        using var node = StartNode(broker);
        await SendAsync(
            node,
            0,
            new
            {
                birth = true,
                wind = 7.5,
                power = 600,
            }
        );
        await SendAsync(node, 10, new { wind = 7.6 });
        await HasAsync(twin, intervals: 2, kwh: 200);

        twin.Process.Kill();
        await twin.ResumeAsync();
        await SendAsync(node, 20, new { wind = 2.1, power = -12 });
        await SendAsync(node, 30, new { wind = 2.2 });
        await HasAsync(twin, intervals: 4, kwh: 196);
        await twin.ReportsProblemAsync("sources", "QoS 0");

        // The will shows that the link lived until now, so the last values last into the present slot.
        node.Kill();
        await Eventually.PassesAsync(async () => Assert.InRange((int)(await twin.GetAsync("/api/turbines/north/T1"))["intervals"]!, 6, 7));
        Assert.Equal(["T1"], (await twin.GetAsync("/api/turbines")).AsArray().Select(turbine => (string)turbine!["turbine"]!));
        Assert.DoesNotContain("reborn", node.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task By_setting_it_asks_for_a_missed_birth_and_says_whether_it_is_online()
    {
        using var broker = await Mosquitto.StartAsync();
        using var node = StartNode(broker);
        await SendAsync(
            node,
            0,
            new
            {
                birth = true,
                wind = 7.5,
                power = 600,
            }
        );
        using var twin = await TwinProcess.StartAsync(
            broker.Url,
            configuration: """{ "Sources": { "ignition": { "Topic": "spBv1.0/#", "PrimaryHost": "twin1", "RequestRebirth": true } } }"""
        );
        var online = await StateAsync(broker, online: true);

        await SendAsync(node, 10, new { wind = 7.6 });

        await HasAsync(twin, intervals: 1, kwh: 100);
        await Eventually.PassesAsync(async () => Assert.Empty((await twin.GetAsync("/api/status"))["problems"]!.AsObject()));
        twin.Process.Kill();
        Assert.Equal((long)online["timestamp"]!, (long)(await StateAsync(broker, online: false))["timestamp"]!);
        await twin.ResumeAsync();
        await StateAsync(broker, online: true);
        await twin.StopAsync();
        await StateAsync(broker, online: false);
    }

    private static ChildProcess StartNode(Mosquitto broker)
    {
        if (!Directory.Exists(Path.Combine(Prerequisite.RepositoryRoot, "node_modules", "sparkplug-client")))
        {
            Prerequisite.Missing("The package sparkplug-client is not installed. Run npm ci.");
        }

        return new ChildProcess(
            Prerequisite.Program("node"),
            [Path.Combine(Prerequisite.RepositoryRoot, "tests", "Twin.EndToEnd.Tests", "Gateways", "sparkplug-node.mjs"), broker.Url]
        );
    }

    private static Task HasAsync(RunningTwin twin, int intervals, double kwh) =>
        Eventually.PassesAsync(async () =>
        {
            var turbine = await twin.GetAsync("/api/turbines/north/T1");
            Assert.Equal((intervals, kwh), ((int)turbine["intervals"]!, (double)turbine["energy_kwh"]!["actual"]!));
        });

    // What a node finds when it connects.
    private static async Task<JsonNode> StateAsync(Mosquitto broker, bool online)
    {
        JsonNode? state = null;
        await Eventually.PassesAsync(async () =>
        {
            using var reader = new ChildProcess(
                Prerequisite.Program("mosquitto_sub"),
                ["-L", $"{broker.Url}/spBv1.0/STATE/twin1", "--retained-only", "-C", "1", "-W", "2"]
            );
            Assert.NotEmpty((await reader.FinishAsync()).Output);
            state = JsonNode.Parse(reader.Output)!;
            Assert.Equal(online, (bool)state["online"]!);
        });
        return state!;
    }

    private async Task SendAsync(ChildProcess node, int minute, object values)
    {
        var command = JsonSerializer.SerializeToNode(values)!;
        command["timestamp"] = startMs + (minute * 60_000);
        await node.Input.WriteLineAsync(command.ToJsonString());
        await node.Input.FlushAsync();
        commands++;
        await Eventually.PassesAsync(() => Assert.True(node.Output.Split('\n').Count(line => line == "done") == commands, node.Error));
    }
}
