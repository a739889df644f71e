using System.IO.Compression;
using Twin.EndToEnd.Tests.Service;

namespace Twin.EndToEnd.Tests.Stores;

/// <summary>
/// Each folder here holds a store that a released format wrote, and the simulated samples that it was sent. They are
/// never regenerated. The store has 10-minute and one-second samples, aged-out pages, journal entries that a kill left
/// behind, an acknowledged alert, a rejected message and notifications that wait.
/// </summary>
public sealed class ReleasedStoreTests
{
    [Theory]
    [InlineData("format-1")]
    public async Task A_store_of_a_released_format_opens_whole(string format)
    {
        var fixture = Path.Combine(Prerequisite.RepositoryRoot, "tests", "Twin.EndToEnd.Tests", "Stores", format);
        using var pass = await CleanPass.OfAsync(Path.Combine(fixture, "samples.csv.gz"));
        using var influx = await InfluxDb.StartAsync();
        using var twin = new RunningTwin(influxUrl: influx.Url, configuration: $$"""{ "Notifications": { "Webhooks": { "ops": { "Url": "http://127.0.0.1:{{Loopback.FreePort()}}/" } } } }""");
        await using (var packed = new GZipStream(File.OpenRead(Path.Combine(fixture, "twin.db.gz")), CompressionMode.Decompress))
        await using (var store = File.Create(Path.Combine(Directory.CreateDirectory(twin.DataFolder).FullName, "twin.db")))
        {
            await packed.CopyToAsync(store, TestContext.Current.CancellationToken);
        }

        await twin.ResumeAsync();

        await pass.IsMatchedByAsync(twin);
        await pass.IsMatchedByAsync(influx);
        var acknowledged = Assert.Single((await twin.GetAsync("/api/alerts")).AsArray(), alert => alert!["acknowledged"] is not null)!;
        Assert.Equal("stopped_in_wind", (string)acknowledged["alert"]!["rule"]!);
        Assert.Equal("not json", (string)Assert.Single((await twin.GetAsync("/api/rejected")).AsArray())!["payload"]!);
        Assert.True((long)(await twin.GetAsync("/api/status"))["unsent_notifications"]! >= 2);
    }
}
