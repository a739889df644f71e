using System.Net;

namespace Twin.EndToEnd.Tests.Service;

public sealed class InfluxFaultTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_outage_or_a_hang_delays_the_view_and_blocks_nothing(bool hangs)
    {
        using var pass = await CleanPass.SimulatedAsync();
        using var influx = await InfluxDb.StartAsync();
        using var twin = await TwinProcess.StartAsync(influxUrl: influx.Url, configuration: """{ "Influx": { "TimeoutSeconds": 5 } }""");

        using var replay = await CrashTests.StartReplayAsync(pass, twin, twin.BrokerUrl);
        influx.Process.Signal(hangs ? "STOP" : "KILL");
        await twin.ReportsProblemAsync("influx", "Nothing is lost");
        await pass.IsMatchedByAsync(twin);
        Assert.Equal(HttpStatusCode.OK, await twin.StatusOfAsync("/readyz"));

        // What InfluxDB lacks must be known from the store, not only in memory.
        twin.Process.Kill();
        await twin.ResumeAsync();
        if (hangs)
        {
            influx.Process.Signal("CONT");
        }
        else
        {
            influx.Kill();
            await influx.ResumeAsync();
        }

        await CrashTests.EndsUndisturbedAsync(replay, pass, twin, influx);
    }

    [Fact]
    public async Task A_refused_token_is_named_but_not_shown_and_loses_nothing()
    {
        using var pass = await CleanPass.SimulatedAsync(days: 20);
        using var influx = await InfluxDb.StartAsync("auth-enabled = true");
        await influx.QueryAsync("CREATE USER boss WITH PASSWORD 'boss' WITH ALL PRIVILEGES");
        influx.Credentials = "u=boss&p=boss";
        using var twin = await HostedTwin.StartAsync(influxUrl: influx.Url, configuration: """{ "Influx": { "Token": "twin:hunter2" } }""");

        await pass.ReplayAsync(twin.BrokerUrl);
        await twin.ReportsProblemAsync("influx", "Check Influx:Token");
        Assert.DoesNotContain("hunter2", twin.Log + await twin.GetAsync("/api/status"), StringComparison.Ordinal);

        await influx.QueryAsync("CREATE USER twin WITH PASSWORD 'hunter2' WITH ALL PRIVILEGES");
        await pass.IsMatchedByAsync(influx);
    }

    [Fact]
    public async Task A_partly_refused_batch_holds_up_nothing_and_a_resync_makes_it_good()
    {
        using var pass = await CleanPass.SimulatedAsync(days: 20);
        using var influx = await InfluxDb.StartAsync();
        await influx.QueryAsync("CREATE DATABASE wind");
        using var http = new HttpClient();
        using var clash = new StringContent("turbine_10min,farm=other power_kw=\"text\" 1420113600");
        (
            await http.PostAsync($"{influx.Url}/write?db=wind&precision=s", clash, TestContext.Current.CancellationToken)
        ).EnsureSuccessStatusCode();
        using var twin = await HostedTwin.StartAsync(influxUrl: influx.Url);

        // Only the first week shares a shard with the clashing point.
        await pass.ReplayAsync(twin.BrokerUrl);
        await Eventually.PassesAsync(async () =>
            Assert.Equal(3 * 144, (await influx.QueryAsync("SELECT state FROM turbine_10min WHERE time >= '2015-01-20T00:00:00Z'")).Count)
        );
        await Eventually.PassesAsync(() => Assert.Contains("field type conflict", twin.Log, StringComparison.Ordinal));

        await influx.QueryAsync("DROP MEASUREMENT turbine_10min");
        (await HostedCommand.RunAsync("resync", "--data", twin.DataFolder, "--influx", influx.Url)).Succeeded();
        await pass.IsMatchedByAsync(influx);
    }

    [Fact]
    public async Task A_dropped_database_is_created_and_filled_again()
    {
        using var pass = await CleanPass.SimulatedAsync(days: 20);
        using var influx = await SharedInflux.NewDatabaseAsync();
        using var twin = await HostedTwin.StartAsync(influxUrl: influx.Url, configuration: influx.Configuration());
        await pass.ReplayAsync(twin.BrokerUrl);
        await pass.IsMatchedByAsync(influx);

        await influx.QueryAsync($"DROP DATABASE {influx.Name}");

        await pass.IsMatchedByAsync(influx);
    }
}
