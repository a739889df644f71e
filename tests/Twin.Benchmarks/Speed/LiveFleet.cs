using System.Buffers;
using System.Diagnostics;
using System.Globalization;
using MQTTnet;
using MQTTnet.Protocol;
using Twin.Benchmarks.Accuracy;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Simulator;
using Twin.Testing;

namespace Twin.Benchmarks.Speed;

/// <summary>
/// Turbines that each send a sample a second through Mosquitto. One more sends probes, and times how long
/// InfluxDB takes to answer with each. A sample costs more as its UTC day fills, so the turbines first get that day's means so far.
/// </summary>
internal static class LiveFleet
{
    private const int Slices = 20;
    private static readonly TimeSpan ProbePause = TimeSpan.FromMilliseconds(170);

    public static async IAsyncEnumerable<Figure> MeasureAsync(int turbines, int mostMb)
    {
        var seconds = int.Parse(Environment.GetEnvironmentVariable("TWIN_LIVE_SECONDS") ?? "600", CultureInfo.InvariantCulture);
        using var broker = await Mosquitto.StartAsync("allow_anonymous true\nmax_queued_messages 1000000\nset_tcp_nodelay true");
        using var influx = await InfluxDb.StartAsync();
        using var twin = new TwinProcess(broker.Url, influx.Url) { Program = await Builds.Current };
        await twin.ResumeAsync();
        using var client = await Workload.ConnectAsync(broker.Url);

        var means = await SendDaySoFarAsync(client, turbines);
        await Workload.UntilAsync(
            async () =>
                await twin.GetAsync("/api/status") is var status
                && (long)status["samples"]!["accepted"]! == (long)turbines * means
                && (int)status["computing"]! + (int)status["unsent_days"]! == 0,
            pauseMs: 500
        );

        var watch = Stopwatch.StartNew();
        var fleet = SendFleetAsync(client, turbines, seconds);
        var probes = new List<(double AtS, double Ms, double Mb)>();
        for (var count = 1; !fleet.IsCompleted; count++)
        {
            // A controller's yaw counts add up within an interval, so a sample that shows in the sum cannot be mistaken for an earlier one.
            var (sentAt, now) = (watch.Elapsed, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
            await SendAsync(
                client,
                new TurbineId("sim", "probe"),
                new Sample(now)
                {
                    [Signal.WindSpeedMs] = 7,
                    [Signal.PowerKw] = 600,
                    [Signal.YawCount] = 1,
                }
            );
            await Workload.UntilAsync(
                async () =>
                    (await influx.QueryAsync("SELECT sum(yaw_count) FROM turbine_10min WHERE turbine = 'probe'")).Sum(row =>
                        (double)row["sum"]!
                    ) >= count,
                pauseMs: 15
            );
            probes.Add((sentAt.TotalSeconds, (watch.Elapsed - sentAt).TotalMilliseconds, Workload.ResidentMb(twin.Process)));
            await Task.Delay(ProbePause);
        }

        await fleet;
        var sendingS = watch.Elapsed.TotalSeconds;
        var sent = ((long)turbines * seconds) + probes.Count;
        await Eventually.PassesAsync(async () =>
            Xunit.Assert.Equal(sent + ((long)turbines * means), (long)(await twin.GetAsync("/api/status"))["samples"]!["accepted"]!)
        );
        double Part(int fifth, Func<(double AtS, double Ms, double Mb), double> figure) =>
            Math.Round(Quantile.Median(probes.Where(probe => (int)(5 * probe.AtS / seconds) == fifth).Select(figure).ToArray()));

        yield return new Figure($"intervals that the day held at the start, of {EventTime.SlotsPerDay}", means);
        yield return new Figure($"samples stored in {seconds} s, which is all that were sent", sent);
        yield return new Figure($"samples sent a second by each of {turbines} turbines", seconds / sendingS, AtLeast: 0.99);
        yield return new Figure(
            $"publish to queryable in InfluxDB, median of {probes.Count} probes (ms)",
            Math.Round(Quantile.Median(probes.Select(probe => probe.Ms).ToArray()))
        );
        yield return new Figure("... p99 (ms)", Math.Round(Quantile.Of(probes.Select(probe => probe.Ms).ToArray(), 0.99)), AtMost: 500);
        yield return new Figure("... median in the second fifth of the run (ms)", Part(1, probe => probe.Ms));
        yield return new Figure("... median in the last fifth (ms)", Part(4, probe => probe.Ms), AtMost: 500);
        yield return new Figure("peak memory (MB)", Math.Round(Workload.PeakMb(twin.Process)), AtMost: mostMb);
        foreach (var fifth in Enumerable.Range(0, 5))
        {
            yield return new Figure($"... median in fifth {fifth + 1} (MB)", Part(fifth, probe => probe.Mb));
        }
    }

    // Returns how many means each turbine has got.
    private static async Task<int> SendDaySoFarAsync(IMqttClient client, int turbines)
    {
        var now = DateTime.UtcNow;
        var means = (int)((EventTime.FromUtc(now) - EventTime.FromUtc(now.Date)) / EventTime.SlotMs);
        var farm = new SyntheticFarm(
            new Scenario
            {
                Turbines = turbines,
                Days = 1,
                Signals = Workload.Signals,
            }
        );
        var shiftMs = EventTime.FromUtc(now.Date) - farm.TimeMs;
        foreach (var own in SampleSet.Of(farm).Take(turbines * means).GroupBy(reading => reading.Turbine, reading => reading.Sample))
        {
            await SendAsync(client, own.Key, [.. own.Select(sample => sample with { TimeMs = sample.TimeMs + shiftMs })]);
        }

        return means;
    }

    // The turbines' clocks are spread over the second, as real ones are.
    private static async Task SendFleetAsync(IMqttClient client, int turbines, int seconds)
    {
        var farm = new SyntheticFarm(
            new Scenario
            {
                Turbines = turbines,
                CadenceSeconds = 1,
                Signals = Workload.Signals,
            }
        );
        var (samples, present) = (new Sample[turbines], new bool[turbines]);
        var (startMs, watch) = (DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(), Stopwatch.StartNew());
        for (var second = 0; second < seconds && farm.Next(samples, present); second++)
        {
            foreach (var slice in Enumerable.Range(0, turbines).Chunk(turbines / Slices))
            {
                var dueMs = (second * EventTime.SecondMs) + (slice[0] * EventTime.SecondMs / turbines);
                await Task.Delay((int)Math.Max(0, dueMs - watch.ElapsedMilliseconds));
                await Task.WhenAll(
                    slice.Select(index => SendAsync(client, farm.Turbines[index], samples[index] with { TimeMs = startMs + dueMs }))
                );
            }
        }
    }

    private static Task<MqttClientPublishResult> SendAsync(IMqttClient client, TurbineId turbine, params Sample[] samples)
    {
        var payload = new ArrayBufferWriter<byte>();
        PayloadWriter.Write(payload, samples);
        return client.PublishBinaryAsync($"wind/{turbine}/telemetry", payload.WrittenSpan.ToArray(), MqttQualityOfServiceLevel.AtLeastOnce);
    }
}
