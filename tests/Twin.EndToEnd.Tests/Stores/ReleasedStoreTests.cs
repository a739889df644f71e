using System.IO.Compression;
using Twin.EndToEnd.Tests.Service;

namespace Twin.EndToEnd.Tests.Stores;

/// <summary>
/// Each folder here holds a store that a release or a released format wrote. They are never regenerated. All have journal entries
/// that a kill left behind, an acknowledged alert, a rejected message and notifications that wait. The first two were sent the
/// simulated samples in the first folder, and have 10-minute and one-second samples and aged-out pages.
/// </summary>
public sealed class ReleasedStoreTests
{
    private static readonly string Fixtures = Path.Combine(Prerequisite.RepositoryRoot, "tests", "Twin.EndToEnd.Tests", "Stores");

    [Fact]
    public async Task A_store_of_format_1_opens_whole()
    {
        using var pass = await CleanPass.OfAsync(Path.Combine(Fixtures, "format-1", "samples.csv.gz"));
        using var influx = await SharedInflux.NewDatabaseAsync();
        using var twin = await OpenAsync("format-1", influx);

        await pass.IsMatchedByAsync(twin);
        await pass.IsMatchedByAsync(influx);
        await KeepsWhatPeopleSawAsync(twin);
    }

    /// <summary>
    /// It also has a Sparkplug device G1, renamed G2, whose 600 kW hold across midnight, and two events, of which one is in the journal.
    /// </summary>
    [Fact]
    public async Task A_store_of_format_2_opens_whole()
    {
        using var pass = await CleanPass.OfAsync(Path.Combine(Fixtures, "format-1", "samples.csv.gz"));
        using var influx = await SharedInflux.NewDatabaseAsync();
        using var twin = await OpenAsync("format-2", influx);

        // A fourth wind speed, which has only the alias that the birth gave it.
        await Publisher.SendBytesAsync(
            twin.BrokerUrl,
            "spBv1.0/gate/DDATA/edge/G1",
            Convert.FromHexString("08808faadfca33120d1001200a693333333333331f40")
        );

        await Eventually.PassesAsync(async () =>
        {
            var turbines = (await twin.GetAsync("/api/turbines")).AsArray();
            Assert.Equal(
                ("G2", 4, 400),
                ((string)turbines[0]!["turbine"]!, (int)turbines[0]!["intervals"]!, (double)turbines[0]!["energy_kwh"]!["actual"]!)
            );
            Assert.Equal(
                pass.Results["turbines"]!.AsArray().Select(turbine => turbine!.ToJsonString()),
                turbines.Skip(1).Select(turbine => turbine!.ToJsonString())
            );
        });
        await pass.IsMatchedByAsync(influx);
        await KeepsWhatPeopleSawAsync(twin);
        Assert.Equal(
            ["In the journal", "Saved"],
            (await twin.GetAsync("/api/events")).AsArray().Select(happened => (string)happened!["text"]!)
        );
        Assert.Equal("shift", (string)Assert.Single((await twin.GetAsync("/api/actions")).AsArray())!["author"]!);
    }

    /// <summary>Release 9e2e8d3 wrote it, from the simulated samples beside it. T01's stator runs hot, and has a note.</summary>
    [Fact]
    public async Task A_store_of_format_2_with_temperatures_opens_whole()
    {
        using var pass = await CleanPass.OfAsync(Path.Combine(Fixtures, "format-2-temperatures", "samples.csv.gz"));
        using var influx = await SharedInflux.NewDatabaseAsync();
        using var twin = await OpenAsync("format-2-temperatures", influx);

        await pass.IsMatchedByAsync(twin);
        await pass.IsMatchedByAsync(influx);
        await KeepsWhatPeopleSawAsync(twin);
        var alert = Assert.Single((await twin.GetAsync("/api/turbines/sim/T01"))["alerts"]!.AsArray())!;
        Assert.Equal(("overheating", "stator"), ((string)alert["rule"]!, (string)alert["component"]!));
        Assert.Equal("Fan inspected", (string)Assert.Single((await twin.GetAsync("/api/events")).AsArray())!["text"]!);
    }

    private static async Task<RunningTwin> OpenAsync(string format, InfluxDatabase influx)
    {
        var twin = new HostedTwin(
            influxUrl: influx.Url,
            configuration: influx.Configuration(
                $$"""
                { "Sources": { "edge": { "Topic": "spBv1.0/#" } },
                  "Notifications": { "Webhooks": { "ops": { "Url": "http://127.0.0.1:{{Loopback.FreePort()}}/" } } } }
                """
            )
        );
        await using (var packed = new GZipStream(File.OpenRead(Path.Combine(Fixtures, format, "twin.db.gz")), CompressionMode.Decompress))
        await using (var store = File.Create(Path.Combine(Directory.CreateDirectory(twin.DataFolder).FullName, "twin.db")))
        {
            await packed.CopyToAsync(store, TestContext.Current.CancellationToken);
        }

        await twin.ResumeAsync();
        return twin;
    }

    private static async Task KeepsWhatPeopleSawAsync(RunningTwin twin)
    {
        var acknowledged = Assert.Single((await twin.GetAsync("/api/alerts")).AsArray(), alert => alert!["acknowledged"] is not null)!;
        Assert.Equal("stopped_in_wind", (string)acknowledged["alert"]!["rule"]!);
        Assert.Equal("not json", (string)Assert.Single((await twin.GetAsync("/api/rejected")).AsArray())!["payload"]!);
        Assert.True((long)(await twin.GetAsync("/api/status"))["unsent_notifications"]! >= 2);
    }
}
