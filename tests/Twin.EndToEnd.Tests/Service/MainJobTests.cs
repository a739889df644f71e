using System.Net;

namespace Twin.EndToEnd.Tests.Service;

public sealed class MainJobTests
{
    private const string Topic = "wind/north/T1/telemetry";
    private static readonly DateTimeOffset Noon = new(2024, 5, 1, 12, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Real_scada_goes_over_mqtt_through_the_twin_into_influxdb(bool outsideBroker)
    {
        using var pass = await CleanPass.OfAsync(Prerequisite.DataFile("la-haute-borne/four-turbines-2014-01.csv"));
        using var broker = outsideBroker ? await Mosquitto.StartAsync("allow_anonymous true") : null;
        using var influx = await InfluxDb.StartAsync();
        using var twin = await TwinProcess.StartAsync(broker?.Url, influx.Url);

        await pass.ReplayAsync(twin.BrokerUrl);

        await pass.IsMatchedByAsync(twin);
        await pass.IsMatchedByAsync(influx);
        var turbines = await influx.QueryAsync("SELECT count(state), sum(power_kw) FROM turbine_10min GROUP BY turbine");
        Assert.Equal(9999, turbines.Sum(row => (int)row["count"]!));
        Assert.Equal(
            [("R80711", 253_809), ("R80721", 192_968), ("R80736", 222_170), ("R80790", 215_046)],
            turbines.Select(row => ((string)row["turbine"]!, Math.Round((double)row["sum"]! / 6)))
        );
        var policy = Assert.Single(await influx.QueryAsync("SHOW RETENTION POLICIES ON wind"));
        Assert.Equal(("0s", "8736h0m0s"), ((string)policy["duration"]!, (string)policy["shardGroupDuration"]!));
    }

    [Fact]
    public async Task A_live_sample_shows_before_its_interval_closes()
    {
        using var influx = await SharedInflux.NewDatabaseAsync();
        using var twin = await HostedTwin.StartAsync(influxUrl: influx.Url, configuration: influx.Configuration());

        await Publisher.SendAsync(twin.BrokerUrl, Topic, Publisher.Sample(DateTimeOffset.UtcNow, 7.1, 642.8));

        Assert.Equal(642.8, (double)(await twin.GetAsync("/api/turbines/north/T1"))["latest"]!["power_kw"]!);
        await Eventually.PassesAsync(async () =>
            Assert.Equal(642.8, (double)Assert.Single(await influx.QueryAsync("SELECT power_kw FROM turbine_10min"))["power_kw"]!)
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_bad_message_is_counted_and_kept_and_stalls_nothing(bool outsideBroker)
    {
        using var broker = outsideBroker ? await Mosquitto.StartAsync() : null;
        using var twin = await HostedTwin.StartAsync(broker?.Url);

        await Publisher.SendAsync(
            twin.BrokerUrl,
            Topic,
            "not json",
            """{"power_kw": 5}""",
            Publisher.Sample(Noon.AddYears(500), 7, 600),
            Publisher.Sample(Noon, 7, 600)
        );

        await Eventually.PassesAsync(async () =>
            Assert.Equal(
                """{"read":4,"accepted":1,"duplicate":0,"rejected":3,"replaced":0}""",
                (await twin.GetAsync("/api/status"))["samples"]!.ToJsonString()
            )
        );
        await twin.StopAsync();
        await twin.ResumeAsync();
        var kept = (await twin.GetAsync("/api/rejected")).AsArray();
        Assert.Equal(3, kept.Count);
        Assert.Equal(("not json", Topic), ((string)kept[2]!["payload"]!, (string)kept[2]!["topic"]!));
        Assert.Contains("time", (string)kept[1]!["reason"]!, StringComparison.Ordinal);
        Assert.Contains("future", (string)kept[0]!["reason"]!, StringComparison.Ordinal);
        Assert.Single((await twin.GetAsync("/api/turbines")).AsArray());
        var metrics = await twin.Http.GetStringAsync("/metrics", TestContext.Current.CancellationToken);
        Assert.Contains("twin_samples_total{result=\"rejected\"} 3\n", metrics, StringComparison.Ordinal);
        Assert.Contains("twin_samples_total{result=\"accepted\"} 1\n", metrics, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("311")]
    [InlineData("5")]
    public async Task The_hosted_broker_takes_a_client_that_leaves_its_id_to_it(string protocol)
    {
        var program = Prerequisite.Program("mosquitto_pub");
        using var twin = await HostedTwin.StartAsync();

        using var client = await new ChildProcess(
            program,
            ["-L", $"{twin.BrokerUrl}/{Topic}", "-V", protocol, "-q", "1", "-m", Publisher.Sample(Noon, 7, 600)]
        ).FinishAsync();

        Assert.True(client.ExitCode == 0, client.Error);
        Assert.Single((await twin.GetAsync("/api/turbines")).AsArray());
    }

    [Theory]
    [InlineData("5")]
    [InlineData("3.1.1")]
    public async Task A_retained_sample_does_not_undo_its_correction_at_a_restart(string protocol)
    {
        var program = Prerequisite.Program("mosquitto_pub");
        using var broker = await Mosquitto.StartAsync();
        using var twin = await HostedTwin.StartAsync(broker.Url, configuration: $$"""{ "Mqtt": { "Protocol": "{{protocol}}" } }""");
        async Task AcceptedAsync(int samples) =>
            await Eventually.PassesAsync(async () =>
                Assert.InRange((int)(await twin.GetAsync("/api/status"))["samples"]!["accepted"]!, samples, 9)
            );
        using var retained = await new ChildProcess(
            program,
            ["-L", $"{broker.Url}/{Topic}", "-r", "-q", "1", "-m", Publisher.Sample(Noon, 7, 600)]
        ).FinishAsync();
        await Publisher.SendAsync(broker.Url, Topic, Publisher.Sample(Noon, 7, 1200));
        await AcceptedAsync(2);

        await twin.StopAsync();
        await twin.ResumeAsync();
        await Publisher.SendAsync(broker.Url, "wind/north/T2/telemetry", Publisher.Sample(Noon, 7, 600));

        await AcceptedAsync(3);
        Assert.Equal(1200, (double)(await twin.GetAsync("/api/turbines/north/T1"))["latest"]!["power_kw"]!);
        Assert.Empty((await twin.GetAsync("/api/rejected")).AsArray());
    }

    [Fact]
    public async Task The_service_lives_but_is_not_ready_until_its_broker_is_there()
    {
        using var broker = await Mosquitto.StartAsync();
        await broker.StopAsync();
        using var twin = new HostedTwin(broker.Url);
        twin.Launch();

        await twin.ReportsProblemAsync("broker", broker.Url);
        Assert.Equal(
            (HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable),
            (await twin.StatusOfAsync("/healthz"), await twin.StatusOfAsync("/readyz"))
        );

        await broker.ResumeAsync();
        await Eventually.PassesAsync(async () => Assert.Equal(HttpStatusCode.OK, await twin.StatusOfAsync("/readyz")));
    }

    [Fact]
    public async Task A_changed_curve_rewrites_the_past_and_leaves_no_old_field_behind()
    {
        using var pass = await CleanPass.SimulatedAsync(days: 20);
        using var influx = await SharedInflux.NewDatabaseAsync();
        using var twin = await HostedTwin.StartAsync(influxUrl: influx.Url, configuration: influx.Configuration());
        await pass.ReplayAsync(twin.BrokerUrl);
        await pass.IsMatchedByAsync(influx);
        var before = (int)pass.Results["turbines"]![0]!["trend"]!["points"]!;

        // A later cut-in takes the deviation away from the intervals below it.
        await twin.StopAsync();
        twin.Configure(
            influx.Configuration("""{ "Defaults": { "RatedKw": 2050, "CutInMs": 5.5, "Curve": { "Polynomial": [-700, 180] } } }""")
        );
        await twin.ResumeAsync();

        await pass.AnalyzeAsync("--config", twin.ConfigFile);
        Assert.True((int)pass.Results["turbines"]![0]!["trend"]!["points"]! < before);
        await pass.IsMatchedByAsync(twin);
        await pass.IsMatchedByAsync(influx);
    }

    [Theory]
    [InlineData("a b,c=d")]
    [InlineData("x' OR '1'='1\"; DROP DATABASE wind --")]
    [InlineData("<b>Süd 風</b>")]
    [InlineData("back\\slash\\,\\ =")]
    [InlineData("1/2 +#%2F")]
    public async Task A_name_stays_text_in_topics_routes_and_influxdb(string name)
    {
        using var folder = new TempFolder();
        using var influx = await InfluxDb.StartAsync();
        using var twin = await HostedTwin.StartAsync(
            influxUrl: influx.Url,
            configuration: """{ "Defaults": { "Curve": { "Polynomial": [0, 100] } } }"""
        );

        // The correction to no wind takes a field away, which makes the service name the turbine in a query too.
        foreach (var (windMs, fields) in new[] { (7, 1), (0, 0) })
        {
            var file = folder.Write("one.csv", $"time,wind_speed_ms,power_kw\n2024-05-01T12:00:00Z,{windMs},10\n");
            (await HostedCommand.RunAsync("replay", file, "--mqtt", twin.BrokerUrl, "--farm", name, "--turbine", name)).Succeeded();
            await Eventually.PassesAsync(async () =>
            {
                var point = Assert.Single(await influx.QueryAsync("SELECT * FROM turbine_10min"));
                Assert.Equal(
                    (name, name, windMs, fields),
                    (
                        (string)point["farm"]!,
                        (string)point["turbine"]!,
                        (int)point["wind_speed_ms"]!,
                        point["deviation_pct"] is null ? 0 : 1
                    )
                );
            });
        }

        var escaped = Uri.EscapeDataString(name);
        Assert.Equal(name, (string)(await twin.GetAsync($"/api/turbines/{escaped}/{escaped}"))["turbine"]!);
    }
}
