using System.Net;
using Twin.EndToEnd.Tests.ConsolePages;

namespace Twin.EndToEnd.Tests.Record;

public sealed class CorrectionCommandTests
{
    [Fact]
    public async Task Forget_and_rename_ask_first_reach_InfluxDB_and_can_be_undone()
    {
        using var influx = await SharedInflux.NewDatabaseAsync();
        using var twin = await HostedTwin.StartAsync(influxUrl: influx.Url, configuration: influx.Configuration(SmallFarm.Unpriced));
        await SmallFarm.SendAsync(twin, "north", "T 1/x", stopped: false);
        string[] week = ["forget", "north/T 1/x", "--from", "2015-05-02", "--until", "2015-05-09T02:00+02:00"];

        var declined = await RunAsync(twin, "", week);
        Assert.Equal(1, declined.ExitCode);
        Assert.Contains(
            "would lose 1,008 samples, from 2015-05-02T00:00:00Z to 2015-05-08T23:50:00Z",
            declined.Output,
            StringComparison.Ordinal
        );
        await HoldsAsync(twin, influx, "north/T 1/x 180000");

        var undo = (await RunAsync(twin, "y\n", week)).Succeeded().Split("To bring it back: twin ")[1].Trim().Split(' ');
        await HoldsAsync(twin, influx, "north/T 1/x 54000");

        (await RunAsync(twin, "", "rename", "north/T 1/x", "T1", "--yes")).Succeeded();
        await HoldsAsync(twin, influx, "north/T1 54000");
        (await RunAsync(twin, "", undo)).Succeeded();
        await SmallFarm.SendAsync(twin, "north", "T 1/x", stopped: true);
        await HoldsAsync(twin, influx, "north/T1 175500");

        Assert.Contains("brought back already", (await RunAsync(twin, "", undo)).Error, StringComparison.Ordinal);
        Assert.Contains(
            "no parameter \"to\"",
            await twin.RefusalAsync("DELETE", "/api/turbines/north/T1?to=2015-05-02"),
            StringComparison.Ordinal
        );
        Assert.Contains("from must be a date", await twin.RefusalAsync("DELETE", "/api/turbines/north/T1?from="), StringComparison.Ordinal);
        Assert.Contains(
            "signal must be one of",
            await twin.RefusalAsync("DELETE", "/api/turbines/north/T1?signal=power"),
            StringComparison.Ordinal
        );
        await twin.SendAsync("DELETE", "/api/turbines/north/T2", expected: HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task A_restored_store_is_noticed_and_resync_leaves_exactly_what_it_holds_beside_another_instance()
    {
        using var folder = new TempFolder();
        using var influx = await InfluxDb.StartAsync();
        using var twin = await TwinProcess.StartAsync(influxUrl: influx.Url, configuration: SmallFarm.Unpriced);
        using var other = await HostedTwin.StartAsync(influxUrl: influx.Url, configuration: SmallFarm.Unpriced);
        await SmallFarm.SendAsync(other, "south", "A", stopped: false);
        await SmallFarm.SendAsync(twin, "north", "A", stopped: false);
        (await HostedCommand.RunAsync("backup", folder.PathOf("backup.db"), "--data", twin.DataFolder)).Succeeded();
        await SmallFarm.SendAsync(twin, "north", "A", stopped: true);
        await SmallFarm.SendAsync(twin, "nroth", "B", stopped: true);
        await InfluxHoldsAsync(influx, "north/A 175500", "nroth/B 175500", "south/A 180000");

        await twin.StopAsync();
        Directory.Delete(twin.DataFolder, recursive: true);
        File.Copy(folder.PathOf("backup.db"), Path.Combine(Directory.CreateDirectory(twin.DataFolder).FullName, "twin.db"));
        await twin.ResumeAsync();
        await twin.ReportsProblemAsync("influx", "as after a restore");
        twin.Process.Kill();
        await twin.ResumeAsync();
        await twin.ReportsProblemAsync("influx", "as after a restore");

        (await HostedCommand.RunAsync("resync", "--data", twin.DataFolder, "--influx", influx.Url)).Succeeded();
        await InfluxHoldsAsync(influx, "north/A 180000", "south/A 180000");
        Assert.Empty(await influx.QueryAsync("SELECT * FROM turbine_alert"));
        await Eventually.PassesAsync(async () => Assert.Empty((await twin.GetAsync("/api/status"))["problems"]!.AsObject()));
        Assert.Empty((await other.GetAsync("/api/status"))["problems"]!.AsObject());
    }

    [Fact]
    public async Task A_second_instance_with_the_same_client_id_is_a_problem_that_outlasts_it()
    {
        using var broker = await Mosquitto.StartAsync();
        using var twin = await HostedTwin.StartAsync(broker.Url);
        using (var rival = new HostedTwin(broker.Url))
        {
            rival.Launch();
            await twin.ReportsProblemAsync("broker", "Another client seems to use the id 'twin'");
        }

        await Eventually.PassesAsync(async () => Assert.Equal(HttpStatusCode.OK, await twin.StatusOfAsync("/readyz")));
        await twin.ReportsProblemAsync("broker", "replay what was sent since");
    }

    [Fact]
    public async Task A_reload_takes_new_settings_and_refuses_faulty_ones()
    {
        using var twin = await TwinProcess.StartAsync(configuration: SmallFarm.Unpriced);
        await SmallFarm.FillAsync(twin);
        async Task<double?> LostRevenueAsync() =>
            (double?)(await twin.GetAsync("/api/turbines/north/B"))["money"]?["lost_revenue"]!["stopped"];

        twin.Configure(
            SmallFarm.Priced.Replace("{ \"Defaults\"", "{ \"Store\": { \"RawDays\": 3 }, \"Defaults\"", StringComparison.Ordinal)
        );
        Assert.Contains("at the next start: Store:RawDays.", (await RunAsync(twin, "", "reload")).Succeeded(), StringComparison.Ordinal);
        Assert.Equal(450, await LostRevenueAsync() ?? 0, tolerance: 1);

        twin.Configure("""{ "Defaults": { "RatedKW": -1 } }""");
        var refused = await RunAsync(twin, "", "reload");
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("Defaults:RatedKW: must be between", refused.Error, StringComparison.Ordinal);
        await twin.ReportsProblemAsync("configuration", "the old configuration stays");
        Assert.NotNull(await LostRevenueAsync());

        twin.Configure(SmallFarm.Unpriced);
        twin.Process.Signal("HUP");
        await Eventually.PassesAsync(async () => Assert.Null(await LostRevenueAsync()));
        Assert.Empty((await twin.GetAsync("/api/status"))["problems"]!.AsObject());
    }

    private static async Task<TwinResult> RunAsync(RunningTwin twin, string typed, params string[] arguments)
    {
        using var process = TwinProgram.Start([.. arguments, "--port", $"{twin.Http.BaseAddress!.Port}"]);
        await process.Input.WriteAsync(typed);
        await process.FinishAsync();
        return new TwinResult(process.ExitCode, process.Output, process.Error);
    }

    // Each line is a turbine and its energy in kWh.
    private static async Task HoldsAsync(RunningTwin twin, InfluxDatabase influx, params string[] lines)
    {
        Assert.Equal(
            lines,
            (await twin.GetAsync("/api/turbines"))
                .AsArray()
                .Select(turbine => $"{turbine!["farm"]}/{turbine["turbine"]} {(double)turbine["energy_kwh"]!["actual"]!:0}")
        );
        await InfluxHoldsAsync(influx, lines);
    }

    private static Task InfluxHoldsAsync(InfluxDatabase influx, params string[] lines) =>
        Eventually.PassesAsync(async () =>
        {
            foreach (var source in (string[])["sum(power_kw) / 6 AS kwh FROM turbine_10min", "sum(energy_kwh) AS kwh FROM turbine_daily"])
            {
                Assert.Equal(
                    lines,
                    (await influx.QueryAsync($"SELECT {source} GROUP BY farm, turbine")).Select(row =>
                        $"{row["farm"]}/{row["turbine"]} {(double)row["kwh"]!:0}"
                    )
                );
            }
        });
}
