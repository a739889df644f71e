using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace Twin.EndToEnd.Tests.Service;

/// <summary>Faults of the process, its broker and its disk, each in the middle of a replay.</summary>
public sealed partial class CrashTests
{
    private const double ReplaySeconds = 8;

    [Theory]
    [InlineData(true, 1)]
    [InlineData(true, 2, Traits = ["Kind", "Trial"])]
    [InlineData(false, 3)]
    [InlineData(false, 4, Traits = ["Kind", "Trial"])]
    public async Task Kill_9_at_random_moments_loses_and_doubles_nothing(bool outsideBroker, int seed)
    {
        using var pass = await CleanPass.SimulatedAsync();
        using var broker = outsideBroker ? await Mosquitto.StartAsync() : null;
        using var influx = await SharedInflux.NewDatabaseAsync();
        using var twin = await TwinProcess.StartAsync(broker?.Url, influx.Url, influx.Configuration());
        var random = new Random(seed);

        using var replay = await StartReplayAsync(pass, twin, twin.BrokerUrl);
        for (var kills = 0; kills < 5; kills++)
        {
            await Task.Delay(random.Next(1500), TestContext.Current.CancellationToken);
            twin.Process.Kill();
            await twin.ResumeAsync();
        }

        await EndsUndisturbedAsync(replay, pass, twin, influx);
    }

    [Fact]
    public async Task A_restart_of_the_broker_loses_nothing()
    {
        using var pass = await CleanPass.SimulatedAsync(days: 20);
        using var broker = await Mosquitto.StartAsync();
        using var influx = await SharedInflux.NewDatabaseAsync();
        using var twin = await HostedTwin.StartAsync(broker.Url, influx.Url, influx.Configuration());

        using var replay = await StartReplayAsync(pass, twin, broker.Url);
        await broker.StopAsync();
        await twin.ReportsProblemAsync("broker", broker.Url);
        await broker.ResumeAsync();

        await EndsUndisturbedAsync(replay, pass, twin, influx);
    }

    [Theory]
    [InlineData("5")]
    [InlineData("3.1.1")]
    public async Task Cut_connections_lose_nothing(string protocol)
    {
        using var pass = await CleanPass.SimulatedAsync(days: 20);
        using var broker = await Mosquitto.StartAsync();
        using var influx = await SharedInflux.NewDatabaseAsync();
        using var toBroker = new TcpRelay(broker.Port);
        using var toInflux = new TcpRelay(influx.Port);
        using var twin = await HostedTwin.StartAsync(
            $"mqtt://127.0.0.1:{toBroker.Port}",
            $"http://127.0.0.1:{toInflux.Port}",
            influx.Configuration($$"""{ "Mqtt": { "Protocol": "{{protocol}}" } }""")
        );

        using var replay = await StartReplayAsync(pass, twin, broker.Url);
        for (var cuts = 0; cuts < 5; cuts++)
        {
            await Eventually.PassesAsync(() => Assert.True(toBroker.Cut()));
            toInflux.Cut();
            await Task.Delay(900, TestContext.Current.CancellationToken);
        }

        await EndsUndisturbedAsync(replay, pass, twin, influx);
    }

    // A limit on the size of files makes writes fail as a full disk does, needs no privileges, and can be lifted again.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_full_disk_stops_acknowledgements_until_there_is_room(bool outsideBroker)
    {
        var prlimit = Prerequisite.Program("prlimit");
        var mosquittoPub = Prerequisite.Program("mosquitto_pub");
        using var pass = await CleanPass.SimulatedAsync(days: 20);
        using var broker = outsideBroker ? await Mosquitto.StartAsync() : null;
        using var influx = await SharedInflux.NewDatabaseAsync();
        using var twin = new TwinProcess(broker?.Url, influx.Url, influx.Configuration());
        twin.Launch("/bin/sh", "-c", "trap '' XFSZ; exec \"$@\"", "sh");
        await twin.IsReadyAsync();
        async Task LimitFilesAsync(string bytes)
        {
            using var limit = await new ChildProcess(
                prlimit,
                ["--pid", twin.Process.Id.ToString(CultureInfo.InvariantCulture), $"--fsize={bytes}:"]
            ).FinishAsync();
            Assert.True(limit.ExitCode == 0, limit.Error);
        }

        using var replay = await StartReplayAsync(pass, twin, twin.BrokerUrl);
        await LimitFilesAsync("1");

        // On a busy machine the replay may be over by now. A bad message must be written too, and makes good no lost sample.
        using var late = new ChildProcess(mosquittoPub, ["-L", $"{twin.BrokerUrl}/wind/sim/T01/telemetry", "-q", "1", "-m", "not json"]);
        await twin.ReportsProblemAsync("ingest", "is full");
        Assert.Equal(
            (HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable),
            (await twin.StatusOfAsync("/healthz"), await twin.StatusOfAsync("/readyz"))
        );
        await Eventually.PassesAsync(() => Assert.Contains("not acknowledged until there is room", twin.Log, StringComparison.Ordinal));
        await LimitFilesAsync("unlimited");

        await EndsUndisturbedAsync(replay, pass, twin, influx);
        Assert.Equal(HttpStatusCode.OK, await twin.StatusOfAsync("/readyz"));
    }

    [Fact]
    public async Task Two_instances_on_their_own_farms_share_a_broker_and_influxdb()
    {
        using var north = await CleanPass.SimulatedAsync(20, "north");
        using var south = await CleanPass.SimulatedAsync(25, "south");
        using var broker = await Mosquitto.StartAsync();
        using var influx = await SharedInflux.NewDatabaseAsync();
        using var one = await HostedTwin.StartAsync(broker.Url, influx.Url, influx.Configuration("""{ "Mqtt": { "Farms": ["north"] } }"""));
        using var other = await HostedTwin.StartAsync(
            broker.Url,
            influx.Url,
            influx.Configuration("""{ "Mqtt": { "Farms": ["south"] } }""")
        );

        await Task.WhenAll(north.ReplayAsync(broker.Url), south.ReplayAsync(broker.Url));

        await north.IsMatchedByAsync(one);
        await south.IsMatchedByAsync(other);
        await north.IsMatchedByAsync(influx);
        await south.IsMatchedByAsync(influx);
    }

    /// <summary>Returns once the first samples have arrived.</summary>
    internal static async Task<HostedCommand> StartReplayAsync(CleanPass pass, RunningTwin twin, string brokerUrl)
    {
        var replay = pass.StartReplay(brokerUrl, ReplaySeconds);

        // The API would first wait for the engine to catch up, which can take much of the replay.
        await Eventually.PassesAsync(async () =>
        {
            var metrics = await twin.Http.GetStringAsync("/metrics", TestContext.Current.CancellationToken);
            Assert.True(AcceptedSamples().IsMatch(metrics), replay.Error);
        });
        return replay;
    }

    internal static async Task EndsUndisturbedAsync(HostedCommand replay, CleanPass pass, RunningTwin twin, InfluxDatabase influx)
    {
        (await replay.FinishAsync()).Succeeded();
        await pass.IsMatchedByAsync(twin);
        await pass.IsMatchedByAsync(influx);
    }

    [GeneratedRegex("""twin_samples_total\{result="accepted"\} [1-9]""")]
    private static partial Regex AcceptedSamples();
}
