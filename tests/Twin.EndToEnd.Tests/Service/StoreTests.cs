using System.Buffers.Binary;

namespace Twin.EndToEnd.Tests.Service;

public sealed class StoreTests
{
    [Fact]
    public async Task A_second_instance_on_the_same_folder_is_refused()
    {
        using var twin = await HostedTwin.StartAsync();

        var second = await TwinProgram.RunAsync("run", "--data", twin.DataFolder, "--port", "0", "--mqtt", twin.BrokerUrl);

        Assert.Equal(1, second.ExitCode);
        Assert.Contains("in use by another twin", second.Error, StringComparison.Ordinal);
        Assert.Empty((await twin.GetAsync("/api/turbines")).AsArray());
    }

    [Theory]
    [InlineData("header", "is damaged")]
    [InlineData("pages", "is damaged")]
    [InlineData("cut short", "is damaged")]
    [InlineData("newer", "newer version")]
    public async Task A_store_that_cannot_be_read_is_named_and_left_untouched(string harm, string message)
    {
        using var pass = await CleanPass.SimulatedAsync(days: 20);
        using var twin = await HostedTwin.StartAsync();
        await pass.ReplayAsync(twin.BrokerUrl);
        await twin.StopAsync();
        var path = Path.Combine(twin.DataFolder, "twin.db");
        var bytes = File.ReadAllBytes(path);
        bytes = harm == "cut short" ? bytes[..(bytes.Length / 2)] : bytes;
        bytes
            .AsSpan(
                harm switch
                {
                    "header" => ..100,
                    "pages" => 8192..40_000,
                    _ => ..0,
                }
            )
            .Fill(0x55);
        if (harm == "newer")
        {
            // SQLite keeps the user version at this offset of its header.
            BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(60), 999);
        }

        File.WriteAllBytes(path, bytes);

        // A process of its own, since closing the store at its end must not touch the file either.
        var brokerPort = FormattableString.Invariant($"{Loopback.FreePort()}");
        var run = await TwinProgram.RunAsync("run", "--data", twin.DataFolder, "--port", "0", "--mqtt-port", brokerPort);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
        Assert.Equal(bytes, File.ReadAllBytes(path));
    }

    [Fact]
    public async Task A_backup_taken_while_running_restores_and_fills_an_empty_influxdb()
    {
        using var pass = await CleanPass.SimulatedAsync(days: 20);
        using var influx = await InfluxDb.StartAsync();
        using var twin = await HostedTwin.StartAsync();
        using var midway = new HostedTwin();
        using var restored = new HostedTwin();
        async Task BackUpAsync(RunningTwin into) =>
            (
                await HostedCommand.RunAsync(
                    "backup",
                    Path.Combine(Directory.CreateDirectory(into.DataFolder).FullName, "twin.db"),
                    "--data",
                    twin.DataFolder
                )
            ).Succeeded();

        using var replay = await CrashTests.StartReplayAsync(pass, twin, twin.BrokerUrl);
        await BackUpAsync(midway);
        await replay.FinishAsync();
        await BackUpAsync(restored);

        (await HostedCommand.RunAsync("resync", "--data", restored.DataFolder, "--influx", influx.Url)).Succeeded();
        await pass.IsMatchedByAsync(influx);
        await restored.ResumeAsync();
        await pass.IsMatchedByAsync(restored);

        // The one from the middle of the writing is whole too, and knows which samples it has.
        await midway.ResumeAsync();
        await pass.ReplayAsync(midway.BrokerUrl);
        await pass.IsMatchedByAsync(midway);
        Assert.True((long)(await midway.GetAsync("/api/status"))["samples"]!["duplicate"]! > 0);
    }

    [Fact]
    public async Task A_backup_overwrites_nothing_and_needs_a_store()
    {
        using var folder = new TempFolder();
        using var twin = await HostedTwin.StartAsync();
        var existing = folder.Write("old.db", "precious");

        var overwriting = await HostedCommand.RunAsync("backup", existing, "--data", twin.DataFolder);
        var ofNothing = await HostedCommand.RunAsync("backup", folder.PathOf("new.db"), "--data", folder.Path);

        Assert.Equal((2, 2, "precious"), (overwriting.ExitCode, ofNothing.ExitCode, File.ReadAllText(existing)));
        Assert.Contains("There is no store", ofNothing.Error, StringComparison.Ordinal);
    }
}
