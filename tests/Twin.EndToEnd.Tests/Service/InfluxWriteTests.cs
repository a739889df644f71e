using System.Diagnostics;
using System.Text;
using Twin.Service.Influx;

namespace Twin.EndToEnd.Tests.Service;

/// <summary>Writes that InfluxDB or a proxy does not take. The answers of 2.x and 3 are those of their documentation.</summary>
public sealed class InfluxWriteTests
{
    private const string Version2 = "v2.7.11";

    [Fact]
    public async Task History_arrives_under_a_limit_on_the_size_of_a_request()
    {
        using var pass = await CleanPass.SimulatedAsync(days: 20);
        using var influx = await InfluxDb.StartAsync("max-body-size = 30000");
        using var twin = await HostedTwin.StartAsync(influxUrl: influx.Url);

        await pass.ReplayAsync(twin.BrokerUrl);

        await pass.IsMatchedByAsync(influx);
        await HasNoProblemAsync(twin);
    }

    [Theory]
    [InlineData(400, """{"code":"invalid","message":"unable to parse 'turbine_10min,farm=sim,turbine=T02': invalid field format"}""")]
    [InlineData(400, "<html>Request blocked</html>")]
    [InlineData(413, "<html>413 Request Entity Too Large</html>")]
    public async Task A_point_that_spoils_its_whole_request_is_set_aside_and_is_a_problem_until_a_resync(int status, string body)
    {
        using var influx = await StartWithDatabaseAsync();
        using var front = new InfluxFront(influx, Version2);
        front.Answer(request =>
            request.IsWrite && request.Text.Contains("power_kw=607,", StringComparison.Ordinal) ? new FrontAnswer(status, body) : null
        );
        using var twin = await HostedTwin.StartAsync(influxUrl: front.Url);

        await PublishAsync(twin, samples: 100);

        await Eventually.PassesAsync(async () => Assert.Equal(99, await CountAsync(influx)));
        Assert.Equal(status == 413, front.Requests.Any(request => request.Compressed));
        await twin.StopAsync();
        await twin.ResumeAsync();
        await twin.ReportsProblemAsync("influx", "lacks points that it has refused");

        front.Answer(_ => null);
        (await HostedCommand.RunAsync("resync", "--data", twin.DataFolder, "--influx", front.Url)).Succeeded();
        await Eventually.PassesAsync(async () => Assert.Equal(100, await CountAsync(influx)));
        await HasNoProblemAsync(twin);
    }

    [Fact]
    public async Task A_400_for_every_point_sets_none_aside_and_Retry_After_is_honoured()
    {
        using var influx = await StartWithDatabaseAsync();
        using var front = new InfluxFront(influx, Version2);
        var asked = new TaskCompletionSource<long>();

        // Writes fail until the 429 is out. One that passed sooner would leave the service no reason to ping.
        FrontAnswer? Refusal(InfluxRequest request) =>
            request.IsWrite && !asked.Task.IsCompleted
                ? new FrontAnswer(400, """{"code":"invalid","message":"Please provide either orgID or org"}""")
                : null;
        front.Answer(Refusal);
        using var twin = await HostedTwin.StartAsync(influxUrl: front.Url);
        await PublishAsync(twin, samples: 100);
        await twin.ReportsProblemAsync("influx", "orgID");

        // Longer than any pause that the service would choose by itself.
        front.Answer(request =>
            request.Path == "/ping" && asked.TrySetResult(request.Timestamp) ? new FrontAnswer(429, RetryAfter: "7") : Refusal(request)
        );
        await Eventually.PassesAsync(async () => Assert.Equal(100, await CountAsync(influx)));

        var askedAt = await asked.Task.WaitAsync(Eventually.Limit, TestContext.Current.CancellationToken);
        Assert.InRange(
            Stopwatch.GetElapsedTime(askedAt, front.Requests.First(request => request.Timestamp > askedAt).Timestamp).TotalSeconds,
            6.9,
            double.MaxValue
        );
        await HasNoProblemAsync(twin);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1000, 1)]
    public async Task A_500_sets_a_point_aside_only_once_it_has_lasted(int failures, int lost)
    {
        using var influx = await StartWithDatabaseAsync();
        using var front = new InfluxFront(influx, Version2);
        front.Answer(request =>
            request.Text.Contains("power_kw=7 ", StringComparison.Ordinal) && failures-- > 0
                ? new FrontAnswer(500, """{"message":"engine is closed"}""")
                : null
        );
        using var connection = new InfluxConnection(new InfluxSettings { Url = front.Url }, TimeProvider.System);
        var reasons = new List<string>();
        var writer = new InfluxWriter(connection, TimeProvider.System, reasons.Add);
        writer.Begin(
            Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, 100).Select(point => $"turbine_10min power_kw={point} {point}\n")))
        );

        for (
            var attempt = 0;
            await Xunit.Record.ExceptionAsync(() => writer.FinishAsync(TestContext.Current.CancellationToken)) is { } error;
            attempt++
        )
        {
            Assert.True(error is InfluxException && attempt < 100, $"{error}");
        }

        Assert.Equal(100 - lost, await CountAsync(influx));
        Assert.Equal(Enumerable.Repeat("500 engine is closed", lost), reasons);
    }

    [Fact]
    public async Task Version_3_is_a_standing_problem_and_gets_its_points()
    {
        using var influx = await StartWithDatabaseAsync();
        using var front = new InfluxFront(influx, "3.4.1");
        using var twin = await HostedTwin.StartAsync(influxUrl: front.Url);

        await PublishAsync(twin, samples: 10);

        await Eventually.PassesAsync(async () => Assert.Equal(10, await CountAsync(influx)));
        await twin.ReportsProblemAsync("influx", "InfluxDB 3, which cannot delete");
    }

    internal static async Task<InfluxDb> StartWithDatabaseAsync(string dataSettings = "")
    {
        var influx = await InfluxDb.StartAsync(dataSettings: dataSettings);
        await influx.QueryAsync("CREATE DATABASE wind WITH SHARD DURATION 52w");
        return influx;
    }

    /// <summary>Ten-minute means from 2024-05-01, whose power counts up from 600 kW.</summary>
    internal static Task PublishAsync(RunningTwin twin, int samples, string turbine = "T1") =>
        Publisher.SendAsync(
            twin.BrokerUrl,
            $"wind/north/{turbine}/telemetry",
            System.Text.Json.JsonSerializer.Serialize(
                Enumerable
                    .Range(0, samples)
                    .Select(slot => new
                    {
                        time = 1_714_521_600 + (slot * 600),
                        wind_speed_ms = 7 + (slot * 0.01),
                        power_kw = 600 + slot,
                        temperature_c = 10 + (slot % 7),
                    })
            )
        );

    internal static async Task<int> CountAsync(InfluxDb influx, string field = "power_kw") =>
        (await influx.QueryAsync($"SELECT count({field}) FROM turbine_10min")).Sum(row => (int)row["count"]!);

    internal static Task HasNoProblemAsync(RunningTwin twin) =>
        Eventually.PassesAsync(async () => Assert.Equal("{}", (await twin.GetAsync("/api/status"))["problems"]!.ToJsonString()));
}
