using System.Globalization;
using System.Text;
using Twin.Core.Telemetry;

namespace Twin.Simulator.Tests;

/// <summary>The real program, with real Mosquitto.</summary>
public sealed class CommandTests : IDisposable
{
    private const string Secret = "s3cret-Pw";
    private const string TwoRows = "time,power_kw\n2020-01-01T00:00:00Z,100\n2020-01-01T00:10:00Z,200\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Replaying_La_Haute_Borne_delivers_every_row_and_its_energy()
    {
        var heard = await PublishedAsync("replay", Prerequisite.DataFile("la-haute-borne/four-turbines-2014-01.csv"), "--farm", "lhb");

        Assert.Equal(9_999, heard.Count);
        Assert.Equal(
            [
                ("wind/lhb/R80711/telemetry", 253_809),
                ("wind/lhb/R80721/telemetry", 192_968),
                ("wind/lhb/R80736/telemetry", 222_170),
                ("wind/lhb/R80790/telemetry", 215_046),
            ],
            heard
                .GroupBy(entry => entry.Topic, entry => entry.Sample[Signal.PowerKw])
                .Select(power => (power.Key, Math.Round(power.Where(double.IsFinite).Sum() / 6)))
                .Order()
        );
    }

    [Theory]
    [InlineData("max")]
    [InlineData("6000")]
    public async Task A_replay_reports_bad_rows_and_sends_a_correction_after_its_first_value(string speed)
    {
        using var broker = await Mosquitto.StartAsync();
        using var listener = await Listener.StartAsync(broker);
        var file = folder.Write("A.csv", $"{TwoRows}never,1\n2020-01-01T00:10:00Z,250\n");

        var result = await TwinProgram.RunAsync("replay", file, "--mqtt", broker.Url, "--speed", speed, "--topic", "site/{turbine}");

        Assert.Contains("Rejected rows: 1.", result.Succeeded(), StringComparison.Ordinal);
        Assert.Matches("A.csv.*4: rejected", result.Error);
        Assert.Equal(
            [("site/A", 100), ("site/A", 200), ("site/A", 250)],
            (await listener.DrainAsync()).Select(entry => (entry.Topic, entry.Sample[Signal.PowerKw]))
        );
    }

    [Fact]
    public async Task A_replay_reads_files_as_the_configuration_says()
    {
        var config = folder.Write(
            "twin.json",
            """{ "Input": { "Map": { "power_kw": "x17" }, "TimeZone": "+02:00" }, "Mqtt": { "Topic": "site/{turbine}" } }"""
        );

        var (topic, sample) = Assert.Single(
            await PublishedAsync("replay", folder.Write("A.csv", "time,x17\n2020-01-01 12:00,640\n"), "--config", config)
        );

        Assert.Equal(("site/A", "2020-01-01T10:00:00Z", 640), (topic, EventTime.Format(sample.TimeMs), sample[Signal.PowerKw]));
    }

    [Fact]
    public async Task One_unusable_file_stops_a_replay_before_anything_is_published()
    {
        using var broker = await Mosquitto.StartAsync();
        using var listener = await Listener.StartAsync(broker);

        var result = await TwinProgram.RunAsync(
            "replay",
            folder.Write("A.csv", TwoRows),
            folder.PathOf("absent.csv"),
            "--mqtt",
            broker.Url
        );

        Assert.Equal(2, result.ExitCode);
        Assert.Empty(await listener.DrainAsync());
    }

    [Fact]
    public async Task With_no_broker_a_replay_fails_and_names_the_address_without_its_password()
    {
        using var broker = await Mosquitto.StartAsync();
        await broker.StopAsync();

        var result = await TwinProgram.RunAsync(
            "replay",
            folder.Write("A.csv", TwoRows),
            "--mqtt",
            $"mqtt://me:{Secret}@127.0.0.1:{broker.Port}"
        );

        Assert.Equal(1, result.ExitCode);
        Assert.Contains($"Cannot connect to {broker.Url}", result.Error, StringComparison.Ordinal);
        Assert.DoesNotContain(Secret, result.Error + result.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Secret, 0, "Published 2 samples")]
    [InlineData(Secret + "x", 1, "refused the credentials")]
    public async Task The_password_comes_from_the_environment_and_is_never_printed(string password, int exitCode, string message)
    {
        var passwords = folder.Write("passwords", "");
        using var hashing = new ChildProcess(Prerequisite.Program("mosquitto_passwd"), ["-b", passwords, "me", Secret]);
        await hashing.FinishAsync();
        using var broker = await Mosquitto.StartAsync($"password_file {passwords}");

        using var twin = new ChildProcess(
            TwinProgram.Path,
            ["replay", folder.Write("A.csv", TwoRows), "--mqtt", broker.Url, "--username", "me"],
            new Dictionary<string, string> { ["TWIN_Mqtt__Password"] = password }
        );
        await twin.FinishAsync();

        Assert.Equal(exitCode, twin.ExitCode);
        Assert.Contains(message, twin.Output + twin.Error, StringComparison.Ordinal);
        Assert.DoesNotContain(Secret, twin.Output + twin.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_simulated_file_replays_to_the_samples_that_the_simulator_publishes()
    {
        string[] farm = ["simulate", "--turbines", "2", "--days", "3", "--seed", "4", "--farm", "=north, \"A\"/1"];
        (await TwinProgram.RunAsync([.. farm, "--out", folder.PathOf("farm.csv")])).Succeeded();

        static string Text((string Topic, Sample Sample) entry) =>
            $"{entry.Topic} {entry.Sample.TimeMs} {string.Join(' ', Signals.All.Select(signal => entry.Sample[signal]))}";
        var direct = await PublishedAsync(farm);
        var replayed = await PublishedAsync("replay", folder.PathOf("farm.csv"));

        Assert.Equal(2 * 3 * 144, direct.Count);
        Assert.Equal(direct.Select(Text).Order(StringComparer.Ordinal), replayed.Select(Text).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task The_summary_gives_the_yaw_moves_of_the_file()
    {
        var scenario = folder.PathOf("scenario.json");
        File.WriteAllText(scenario, "// Saved as \"Unicode\"\r\n{ \"turbines\": 5, \"signals\": [\"yaw_count\"] }", Encoding.Unicode);

        var result = await TwinProgram.RunAsync(
            "simulate",
            "--out",
            "-",
            "--scenario",
            scenario,
            "--turbines",
            "1",
            "--days",
            "0.5",
            "--cadence",
            "1s"
        );

        var rows = result.Succeeded().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(("farm,turbine,time,yaw_count", 43_200), (rows[0], rows.Length - 1));
        Assert.Matches(
            $@"T01 +[-\d.]+ +{rows[1..].Sum(row => int.Parse(row.Split(',')[3], CultureInfo.InvariantCulture))} +[\d.]+",
            result.Error
        );
    }

    [Fact]
    public async Task A_live_farm_goes_on_past_its_start_and_ends_well_when_stopped()
    {
        using var broker = await Mosquitto.StartAsync();
        using var listener = await Listener.StartAsync(broker);
        using var twin = TwinProgram.Start("simulate", "--mqtt", broker.Url, "--live", "--turbines", "1", "--days", "2");
        await Eventually.PassesAsync(() => Assert.Contains("Going on live", twin.Error, StringComparison.Ordinal));
        var liveMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

        await Eventually.PassesAsync(async () => Assert.Contains(await listener.DrainAsync(), entry => entry.Sample.TimeMs > liveMs));
        twin.Signal("TERM");
        await twin.FinishAsync();

        Assert.Equal(0, twin.ExitCode);
        Assert.InRange(
            liveMs - (await listener.DrainAsync())[0].Sample.TimeMs,
            2 * EventTime.DayMs,
            (2 * EventTime.DayMs) + EventTime.HourMs
        );
    }

    [Theory]
    [InlineData("--turbines 0 --days -1 --cadence 7s", "--turbines: must", "--days: must", "--cadence: must")]
    [InlineData("--start 2020-01-01T00:05", "--start: must lie on a 10-minute boundary")]
    [InlineData("--start 2500-01-01", "into the future")]
    [InlineData("--scenario demo --turbines 5", "faults[5].turbine: must")]
    [InlineData("--live", "--live publishes")]
    public async Task A_simulation_that_cannot_run_says_why_and_leaves_the_file_alone(string flags, params string[] causes)
    {
        var file = folder.Write("farm.csv", TwoRows);

        var result = await TwinProgram.RunAsync(["simulate", "--out", file, .. flags.Split(' ')]);

        Assert.Equal((2, TwoRows), (result.ExitCode, File.ReadAllText(file)));
        Assert.All(causes, cause => Assert.Contains(cause, result.Error, StringComparison.Ordinal));
    }

    private static async Task<List<(string Topic, Sample Sample)>> PublishedAsync(params string[] arguments)
    {
        using var broker = await Mosquitto.StartAsync();
        using var listener = await Listener.StartAsync(broker);
        (await TwinProgram.RunAsync([.. arguments, "--mqtt", broker.Url])).Succeeded();
        return await listener.DrainAsync();
    }
}
