using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Twin.EndToEnd.Tests.Service;

namespace Twin.EndToEnd.Tests.Gateways;

/// <summary>Values on change through real Mosquitto and a killed service, held against the whole data.</summary>
public sealed class OnChangeTests : IDisposable
{
    private const string Sources = """
        "kepware": { "Topic": "iotgateway", "Names": "{farm}.{turbine}.{signal}", "OnChange": true },
        "sparkplug": { "Topic": "spBv1.0/#" },
        "others": { "Topic": "plant/{farm}/+", "OnChange": true },
        "publisher": { "Topic": "publisher/{farm}", "Names": "{turbine}.{signal}", "OnChange": true },
        "signals": { "Topic": "site/{farm}/{turbine}/{signal}", "OnChange": true }
        """;

    private const string Configuration = $$"""{ "Defaults": { "RatedKw": 2050 }, "Sources": { {{Sources}} } }""";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_real_turbines_means_give_its_energy_and_stop_loss_in_every_form()
    {
        var rows = RealRows();
        var clean = folder.Write("clean.csv", Csv(rows));
        var changes = rows.Select(
                (row, index) =>
                    index == 0
                        ? row
                        : row with
                        {
                            Wind = Changed(row.Wind, rows[index - 1].Wind),
                            Power = Changed(row.Power, rows[index - 1].Power),
                        }
            )
            .ToList();
        using var broker = await Mosquitto.StartAsync();
        using var twin = await TwinProcess.StartAsync(broker.Url, configuration: Configuration);
        var expected = await AnalyzeAsync(twin, clean);

        foreach (var form in new[] { "kepware", "sparkplug" })
        {
            (
                await HostedCommand.RunAsync("replay", clean, "--farm", form, "--turbine", "T1", "--as", form, "--mqtt", broker.Url)
            ).Succeeded();
            twin.Process.Kill();
            await twin.ResumeAsync();
        }

        // In the file an empty cell must mean no change, so its missing values are left out with their rows.
        var logged = folder.Write("changes.csv", Csv(changes.Where(row => row.Wind != "null" && row.Power != "null")));
        (
            await HostedCommand.RunAsync("replay", logged, "--farm", "file", "--turbine", "T1", "--on-change", "--mqtt", broker.Url)
        ).Succeeded();
        foreach (var half in changes.Chunk((changes.Count / 2) + 1))
        {
            await Task.WhenAll(
                Messages(half)
                    .GroupBy(message => message.Topic)
                    .Select(topic => Publisher.SendAsync(broker.Url, topic.Key, [.. topic.Select(message => message.Payload)]))
            );
            twin.Process.Kill();
            await twin.ResumeAsync();
        }

        await Eventually.PassesAsync(async () =>
        {
            var turbines = (await twin.GetAsync("/api/turbines")).AsArray();
            Assert.Equal(
                "file kepware line publisher pubsub signals sparkplug telegraf thingsboard".Split(' '),
                turbines.Select(turbine => (string)turbine!["farm"]!)
            );
            Assert.All(turbines, turbine =>
                AssertNear(expected, turbine!, (["energy_kwh", "actual"], 0.002), (["energy_kwh", "lost", "stopped"], 0.01))
            );
        });
        AssertNear(
            expected,
            await AnalyzeAsync(twin, logged, "--on-change"),
            (["energy_kwh", "actual"], 0.002),
            (["energy_kwh", "lost", "stopped"], 0.01)
        );
        Assert.Contains("pass --on-change", (await HostedCommand.RunAsync("analyze", logged)).Error, StringComparison.Ordinal);
        Assert.DoesNotContain("--on-change", (await HostedCommand.RunAsync("analyze", clean)).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("kepware")]
    [InlineData("sparkplug")]
    public async Task A_simulated_week_with_a_deadband_keeps_its_energy_and_its_yaw_travel(string form)
    {
        string[] week = ["simulate", "--turbines", "1", "--days", "7", "--cadence", "10s", "--seed", form == "kepware" ? "3" : "4"];
        using var broker = await Mosquitto.StartAsync();
        using var twin = await TwinProcess.StartAsync(broker.Url, configuration: Configuration);
        (await HostedCommand.RunAsync([.. week, "--out", folder.PathOf("week.csv")])).Succeeded();
        var expected = await AnalyzeAsync(twin, folder.PathOf("week.csv"));

        (await HostedCommand.RunAsync([.. week, "--as", form, "--deadband", "20", "--mqtt", broker.Url])).Succeeded();
        twin.Process.Kill();
        await twin.ResumeAsync();

        await Eventually.PassesAsync(async () =>
            AssertNear(
                expected,
                await twin.GetAsync("/api/turbines/sim/T01"),
                (["intervals"], 0),
                (["energy_kwh", "actual"], 0.01),
                (["yaw", "travel_deg"], 0.02)
            )
        );
    }

    private static void AssertNear(JsonNode expected, JsonNode actual, params (string[] Path, double Share)[] figures)
    {
        foreach (var (path, share) in figures)
        {
            double Of(JsonNode turbine) => (double?)path.Aggregate((JsonNode?)turbine, (node, key) => node![key]) ?? double.NaN;
            var figure = $"{actual["farm"]} {string.Join('.', path)}: {Of(actual):0.0} for {Of(expected):0.0}";
            Assert.True(Of(expected) > 0 && Math.Abs(Of(actual) - Of(expected)) <= share * Of(expected), figure);
            TestContext.Current.TestOutputHelper?.WriteLine(figure);
        }
    }

    private static async Task<JsonNode> AnalyzeAsync(RunningTwin twin, string file, params string[] flags) =>
        JsonNode.Parse((await HostedCommand.RunAsync(["analyze", file, "--json", "--config", twin.ConfigFile, .. flags])).Succeeded())![
            "turbines"
        ]![0]!;

    private static string Changed(string value, string before) => value == before ? "" : value;

    private static string Csv(IEnumerable<Row> rows) =>
        "time,wind_speed_ms,power_kw\n"
        + string.Concat(rows.Select(row => $"{row.TimeMs},{row.Wind},{row.Power}\n".Replace("null", "", StringComparison.Ordinal)));

    // From the day on which the record is nearly whole.
    private static List<Row> RealRows() =>
        [
            .. File.ReadLines(Prerequisite.DataFile("la-haute-borne/R80711.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .Where(cells => string.CompareOrdinal(cells[1], "2017-08-09") >= 0)
                .Select(cells => new Row(
                    DateTimeOffset.Parse(cells[1], CultureInfo.InvariantCulture).ToUnixTimeMilliseconds(),
                    cells[4] == "" ? "null" : cells[4],
                    cells[3] == "" ? "null" : cells[3]
                ))
                .DistinctBy(row => row.TimeMs)
                .OrderBy(row => row.TimeMs),
        ];

    private static IEnumerable<(string Topic, string Payload)> Messages(Row[] rows)
    {
        var tags = rows.SelectMany(row =>
                new[] { (row.TimeMs, Name: "WindSpeed", Value: row.Wind), (row.TimeMs, Name: "ActivePower", Value: row.Power) }
            )
            .Where(tag => tag.Value != "");
        foreach (var part in tags.Chunk(500))
        {
            string Each(Func<(long TimeMs, string Name, string Value), string> write, char between = ',') =>
                string.Join(between, part.Select(write)).Replace('\'', '"');
            string Ua((long TimeMs, string Name, string Value) tag) =>
                $"{{{(tag.Value == "null" ? "'StatusCode':2150694912" : $"'Value':{tag.Value}")},'SourceTimestamp':{JsonSerializer.Serialize(DateTimeOffset.FromUnixTimeMilliseconds(tag.TimeMs))}}}";

            yield return (
                "plant/pubsub/data",
                $"{{\"MessageType\":\"ua-data\",\"Messages\":[{Each(tag => $"{{'DataSetWriterName':'T1','Payload':{{'{tag.Name}':{Ua(tag)}}}}}")}]}}"
            );
            yield return (
                "publisher/publisher",
                $"[{Each(tag => $"{{'NodeId':'nsu=urn:x;s=T1.{tag.Name}','DisplayName':'{tag.Name}','Value':{Ua(tag)}}}")}]"
            );
            yield return (
                "plant/telegraf/opcua",
                Each(
                    tag =>
                        $"{{'fields':{{'{tag.Name}':{tag.Value}}},'name':'opcua','tags':{{'turbine':'T1'}},'timestamp':{tag.TimeMs / 1000}}}",
                    '\n'
                )
            );
            yield return (
                "plant/line/opcua",
                Each(
                    tag =>
                        $"opcua,turbine=T1 {tag.Name}={(tag.Value == "null" ? "0,Quality='Bad (0x80000000)'" : tag.Value)} "
                        + $"{tag.TimeMs}000000",
                    '\n'
                )
            );
            yield return (
                "plant/thingsboard/telemetry",
                $"{{\"T1\":[{Each(tag => $"{{'ts':{tag.TimeMs},'values':{{'{tag.Name}':{tag.Value}}}}}")}]}}"
            );

            // A line for each value keeps the messages of a topic per signal few.
            foreach (var signal in part.GroupBy(tag => tag.Name))
            {
                yield return (
                    $"site/signals/T1/{signal.Key}",
                    string.Join('\n', signal.Select(tag => $"{{\"value\":{tag.Value},\"timestamp\":{tag.TimeMs}}}"))
                );
            }
        }
    }

    /// <summary>A value is empty where it has not changed, and "null" where it is missing.</summary>
    private sealed record Row(long TimeMs, string Wind, string Power);
}
