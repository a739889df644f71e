using System.Buffers;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using MQTTnet;
using MQTTnet.Protocol;
using Twin.Benchmarks.Accuracy;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Simulator;
using Twin.Testing;

namespace Twin.Benchmarks.Speed;

/// <summary>
/// A backlog of single-sample messages in Mosquitto, drained into InfluxDB. The broker is paused while the consumer
/// starts, so that start-up is not timed. The clock runs until every interval can be queried.
/// </summary>
internal static class Drain
{
    private const int Turbines = 100;
    private const int Messages = 200_000;
    private const int Rounds = 3;
    private const int MeanSeconds = 600;
    private const int ValuesPerKepwareMessage = 1_000;
    private const string TwinOnKepware = "twin on Kepware";
    private const string FirstRelease = "twin's first release";
    private const string Polynomial = "[1107.3, -754.1, 175.9, -15.45, 0.6019, -0.008662]";
    private const string Filter = "wind/+/+/telemetry";
    private static readonly TimeSpan StartUp = TimeSpan.FromSeconds(6);

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        await NodeRed.InstallAsync();
        var medians = await MediansAsync(MeanSeconds, "twin", NodeRed.ClientId, "mosquitto_sub", FirstRelease);
        foreach (var (consumer, perSecond, mb) in medians)
        {
            yield return new Figure($"{consumer}: messages a second, median of {Rounds}", Math.Round(perSecond));
            if (!double.IsNaN(mb))
            {
                yield return new Figure($"{consumer}: peak memory (MB)", Math.Round(mb));
            }
        }

        yield return new Figure("rate against the first release", medians[0].PerSecond / medians[3].PerSecond, AtLeast: 1.3);
        yield return new Figure("rate against Node-RED", medians[0].PerSecond / medians[1].PerSecond, AtLeast: 1.5);
        yield return new Figure("memory against Node-RED", medians[0].Mb / medians[1].Mb, AtMost: 1);
        yield return new Figure("rate against mosquitto_sub, which stores nothing", medians[0].PerSecond / medians[2].PerSecond);
    }

    /// <summary>The same values, as single samples and as Kepware's lists of tags, which are read as sent on change.</summary>
    public static async IAsyncEnumerable<Figure> MeasureKepwareAsync()
    {
        foreach (var (title, cadenceS) in new[] { ("10-second readings", 10), ("10-minute means", MeanSeconds) })
        {
            var medians = await MediansAsync(cadenceS, "twin", TwinOnKepware);
            foreach (var (consumer, perSecond, mb) in medians)
            {
                yield return new Figure(
                    $"{title}, {consumer}: values a second, median of {Rounds}",
                    Math.Round(perSecond * Workload.Signals.Length)
                );
                yield return new Figure($"{title}, {consumer}: peak memory (MB)", Math.Round(mb));
            }

            yield return new Figure($"{title}: Kepware against single samples", medians[1].PerSecond / medians[0].PerSecond, AtLeast: 1.5);
        }
    }

    private static async Task<List<(string Consumer, double PerSecond, double Mb)>> MediansAsync(int cadenceS, params string[] consumers)
    {
        var farm = new SyntheticFarm(
            new Scenario
            {
                Turbines = Turbines,
                Signals = Workload.Signals,
                CadenceSeconds = cadenceS,
            }
        );
        var samples = SampleSet.Of(farm).Take(Messages).ToList();
        var runs = new List<(string Consumer, double PerSecond, double Mb)>();
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var consumer in consumers)
            {
                runs.Add(await RunAsync(consumer, samples, cadenceS));
                Console.Error.WriteLine(
                    FormattableString.Invariant($"    round {round + 1}, {consumer}: {runs[^1].PerSecond:#,0} samples a second")
                );
            }
        }

        return [.. runs.GroupBy(run => run.Consumer).Select(group => Workload.Median([.. group], run => run.PerSecond))];
    }

    private static async Task<(string Consumer, double PerSecond, double Mb)> RunAsync(
        string consumer,
        List<(TurbineId Turbine, Sample Sample)> samples,
        int cadenceS
    )
    {
        var program = await (consumer == FirstRelease ? Builds.Baseline : Builds.Current);
        using var folder = new TempFolder();
        using var broker = await Mosquitto.StartAsync("allow_anonymous true\nmax_queued_messages 1000000\nset_tcp_nodelay true");
        using var influx = await InfluxDb.StartAsync();
        await influx.QueryAsync("CREATE DATABASE wind WITH SHARD DURATION 52w");
        var kepware = consumer == TwinOnKepware;
        var client = kepware || consumer == FirstRelease ? "twin" : consumer;
        string[] subscription =
        [
            "-h",
            "127.0.0.1",
            "-p",
            broker.Port.ToString(CultureInfo.InvariantCulture),
            "-t",
            kepware ? KepwareGatewayForm.Topic : Filter,
            "-q",
            "1",
            "-c",
            "-i",
            client,
        ];
        using (var session = new ChildProcess(Prerequisite.Program("mosquitto_sub"), [.. subscription, "-E"]))
        {
            await Workload.SucceedAsync(session);
        }

        await (kepware ? QueueKepwareAsync(broker.Url, samples) : QueueAsync(broker.Url, samples));
        broker.Process.Signal("STOP");
        var sources = kepware ? $", \"Sources\": {{ {new KepwareGatewayForm().Source} }}" : "";
        using var twin = new TwinProcess(
            broker.Url,
            influx.Url,
            $$"""{ "Defaults": { "RatedKw": 2050, "CutInMs": 3.5, "CutOutMs": 20, "Curve": { "Polynomial": {{Polynomial}} } }{{sources}} }"""
        )
        {
            Program = program,
        };
        using var peer = client switch
        {
            "twin" => null,
            NodeRed.ClientId => NodeRed.Start(folder, broker.Port, influx.Port, Polynomial),
            _ => new ChildProcess(
                "/bin/sh",
                ["-c", "exec mosquitto_sub \"$@\" >/dev/null", "sh", .. subscription, "-C", Messages.ToString(CultureInfo.InvariantCulture)]
            ),
        };
        var process = peer ?? twin.Launch();
        await Task.Delay(StartUp);

        broker.Process.Signal("CONT");
        var watch = Stopwatch.StartNew();
        if (consumer == "mosquitto_sub")
        {
            await Workload.SucceedAsync(process);
            return (consumer, Messages / watch.Elapsed.TotalSeconds, double.NaN);
        }

        // Counting every point is slow enough to disturb the run, so that waits until each turbine's last one is there.
        async Task<int> CountAsync(string where) =>
            (await influx.QueryAsync($"SELECT count(power_kw) FROM turbine_10min {where}")).Sum(row => (int)row["count"]!);
        var lastSlotMs = EventTime.StartOfSlot(samples[^1].Sample.TimeMs);
        var whole =
            cadenceS == MeanSeconds
                ? ""
                : $" AND duration_s >= {((samples[^1].Sample.TimeMs - lastSlotMs) / EventTime.SecondMs) + cadenceS}";
        var intervals = Turbines * (((lastSlotMs - samples[0].Sample.TimeMs) / EventTime.SlotMs) + 1);
        var seconds = 0.0;
        await Workload.UntilAsync(
            async () =>
                await CountAsync($"WHERE time = {lastSlotMs}ms{whole}") == Turbines
                && (seconds = watch.Elapsed.TotalSeconds) > 0
                && await CountAsync("") == intervals,
            pauseMs: 100
        );
        return (consumer, Messages / seconds, Workload.PeakMb(process));
    }

    private static async Task QueueKepwareAsync(string brokerUrl, List<(TurbineId Turbine, Sample Sample)> samples)
    {
        using var client = await Workload.ConnectAsync(brokerUrl);
        var tags = samples.SelectMany(reading =>
            GatewayTags
                .Of(reading.Sample)
                .Select(tag => new
                {
                    id = $"{reading.Turbine.Farm}.{reading.Turbine.Turbine}.{GatewayTags.NameOf(tag.Signal)}",
                    v = tag.Value,
                    q = true,
                    t = reading.Sample.TimeMs,
                })
        );
        foreach (var values in tags.Chunk(ValuesPerKepwareMessage))
        {
            await client.PublishBinaryAsync(
                KepwareGatewayForm.Topic,
                JsonSerializer.SerializeToUtf8Bytes(new { timestamp = values[^1].t, values }),
                MqttQualityOfServiceLevel.AtLeastOnce
            );
        }
    }

    private static async Task QueueAsync(string brokerUrl, List<(TurbineId Turbine, Sample Sample)> samples)
    {
        using var client = await Workload.ConnectAsync(brokerUrl);
        foreach (var moment in samples.Chunk(Turbines))
        {
            await Task.WhenAll(
                moment.Select(reading =>
                {
                    var payload = new ArrayBufferWriter<byte>();
                    PayloadWriter.Write(payload, [reading.Sample]);
                    return client.PublishBinaryAsync(
                        $"wind/{reading.Turbine}/telemetry",
                        payload.WrittenSpan.ToArray(),
                        MqttQualityOfServiceLevel.AtLeastOnce
                    );
                })
            );
        }
    }
}
