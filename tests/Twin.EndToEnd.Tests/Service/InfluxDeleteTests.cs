using static Twin.EndToEnd.Tests.Service.InfluxWriteTests;

namespace Twin.EndToEnd.Tests.Service;

public sealed class InfluxDeleteTests
{
    private const string WithCurve = """{ "Defaults": { "Curve": { "Polynomial": [0, 100] } } }""";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(200, """{"results":[{"statement_id":0,"error":"insufficient permissions"}]}""")]
    [InlineData(401, """{"code":"unauthorized","message":"insufficient permissions"}""")]
    [InlineData(504, "<html>Gateway Time-out</html>")]
    public async Task A_withdrawn_alert_whose_deletion_is_refused_is_a_problem_and_goes_once_it_can(int status, string body)
    {
        using var influx = await StartWithDatabaseAsync();
        using var front = new InfluxFront(influx, "v2.7.11");
        front.Answer(request => request.IsDelete ? new FrontAnswer(status, body) : null);
        using var twin = await HostedTwin.StartAsync(influxUrl: front.Url, configuration: WithCurve);
        var stop = Enumerable
            .Range(0, 24)
            .Select(slot => new
            {
                time = 1_714_521_600 + (slot * 600),
                wind_speed_ms = 9 + (slot * 0.05),
                power_kw = 0,
            });
        await Publisher.SendAsync(twin.BrokerUrl, "wind/north/T1/telemetry", System.Text.Json.JsonSerializer.Serialize(stop));
        await Eventually.PassesAsync(async () => Assert.Single(await influx.QueryAsync("SELECT id FROM turbine_alert")));

        await PublishAsync(twin, samples: 30);

        await Eventually.PassesAsync(async () => Assert.Equal(30, await CountAsync(influx)));
        await twin.ReportsProblemAsync("influx", "does not delete");
        await twin.ReportsProblemAsync("influx", status == 504 ? "504" : "insufficient permissions");
        if (status == 200)
        {
            await twin.StopAsync();
            await twin.ResumeAsync();
            await twin.ReportsProblemAsync("influx", "does not delete");
        }

        front.Answer(_ => null);
        await Eventually.PassesAsync(async () => Assert.Empty(await influx.QueryAsync("SELECT id FROM turbine_alert")));
        await Eventually.PassesAsync(async () => Assert.Equal(30, await CountAsync(influx)));
        await Eventually.PassesAsync(async () => Assert.Null((await twin.GetAsync("/api/status"))["problems"]!["influx"]));
    }

    [Fact]
    public async Task A_deletion_during_a_snapshot_of_the_cache_leaves_no_stale_field()
    {
        using var influx = await StartWithDatabaseAsync("cache-snapshot-memory-size = 2000000");
        using var front = new InfluxFront(influx);
        using var twin = await HostedTwin.StartAsync(influxUrl: front.Url);
        await PublishAsync(twin, samples: 100);
        await PublishAsync(twin, samples: 100, "T2");
        await Eventually.PassesAsync(async () => Assert.Equal(200, await CountAsync(influx, "temperature_c")));
        var snapshot = new Lazy<Task>(() => StartSnapshotAsync(influx));
        front.Intercept = async request =>
        {
            await (request.IsDelete ? snapshot.Value : Task.CompletedTask);
            return null;
        };

        (await twin.Http.DeleteAsync("/api/turbines/north/T1?signal=temperature_c", Cancellation)).EnsureSuccessStatusCode();

        await Eventually.PassesAsync(() => Assert.True(snapshot.IsValueCreated));
        await snapshot.Value;
        await Eventually.PassesAsync(async () => Assert.Equal(0, (int)(await twin.GetAsync("/api/status"))["unsent_days"]!));
        Assert.Equal(200, await CountAsync(influx));
        Assert.Equal(100, await CountAsync(influx, "temperature_c"));
    }

    [Fact]
    public async Task Slow_deletions_go_singly_and_a_forgotten_turbine_leaves_the_index()
    {
        using var influx = await StartWithDatabaseAsync();
        using var front = new InfluxFront(influx);
        using var twin = await HostedTwin.StartAsync(influxUrl: front.Url, configuration: """{ "Influx": { "TimeoutSeconds": 1 } }""");
        await PublishAsync(twin, samples: 10);
        await PublishAsync(twin, samples: 10, "T2");
        await Eventually.PassesAsync(async () => Assert.Equal(2, (await influx.QueryAsync("SELECT energy_kwh FROM turbine_daily")).Count));
        front.Intercept = async request =>
        {
            await Task.Delay(request.IsDelete ? 400 * request.Text.Split(';').Length : 0);
            return null;
        };

        (await twin.Http.DeleteAsync("/api/turbines/north/T1", Cancellation)).EnsureSuccessStatusCode();

        await Eventually.PassesAsync(async () =>
            Assert.Equal(
                ["T2"],
                (await influx.QueryAsync("SHOW TAG VALUES WITH KEY = turbine")).Select(row => (string)row["value"]!).Distinct()
            )
        );
        Assert.Equal(10, await CountAsync(influx));
        Assert.DoesNotContain(front.Requests, request => request.IsDelete && request.Text.Contains(';', StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_window_that_is_no_longer_configured_is_deleted()
    {
        using var influx = await StartWithDatabaseAsync();
        using var twin = await HostedTwin.StartAsync(influxUrl: influx.Url, configuration: """{ "Defaults": { "WindowDays": [1, 7] } }""");
        Task HoldsAsync(params string[] windows) =>
            Eventually.PassesAsync(async () =>
                Assert.Equal(
                    windows,
                    (await influx.QueryAsync("SELECT energy_kwh FROM turbine_window GROUP BY \"window\"")).Select(row =>
                        (string)row["window"]!
                    )
                )
            );
        await PublishAsync(twin, samples: 10);
        await HoldsAsync("1d", "7d");

        twin.Configure("""{ "Defaults": { "WindowDays": [3, 7] } }""");
        (await twin.Http.PostAsync("/api/reload", null, Cancellation)).EnsureSuccessStatusCode();

        await HoldsAsync("3d", "7d");
    }

    // The ballast shares the shard of the turbines' points, and makes the snapshot last.
    private static async Task StartSnapshotAsync(InfluxDb influx)
    {
        using var http = new HttpClient();
        var fields = string.Join(',', Enumerable.Range(0, 20).Select(field => $"f{field}=1"));
        using var ballast = new StringContent(
            string.Join('\n', Enumerable.Range(0, 3000).Select(series => $"ballast,series={series} {fields} 1714521600"))
        );

        // On a busy machine a snapshot can come and go unseen. The ballast then sets off another.
        await Eventually.PassesAsync(async () =>
        {
            (await http.PostAsync($"{influx.Url}/write?db=wind&precision=s", ballast)).EnsureSuccessStatusCode();
            Assert.True(await Task.Run(() => SpinWait.SpinUntil(() => influx.IsSnapshotting, TimeSpan.FromSeconds(5))));
        });
    }
}
