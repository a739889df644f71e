using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Service;
using Twin.Service.Configuration;
using Twin.Service.Influx;
using Twin.Service.Ingest;
using Twin.Service.Scheduling;
using Twin.Service.Storage;
using Twin.Simulator;
using static System.FormattableString;

namespace Twin.Cli.Commands;

internal static class DemoCommand
{
    /// <summary>Marks a folder as the demo's, and says where its history ended, so that the next run goes on with the same farm.</summary>
    private const string AnchorFile = "demo.txt";

    public static Command Create()
    {
        var command = new Command(
            "demo",
            """
            Run the whole system in one process, on a simulated farm with years of history and a few faults.
            Example: twin demo --influx http://127.0.0.1:8086
            """
        );
        var flags = new ServiceFlags(
            command,
            SettingUse.All & ~(SettingUse.Input | SettingUse.Notifications),
            "--mqtt-port",
            "--influx",
            "--data",
            "--port"
        );
        flags["Store:Folder"].Description = "The folder of the store. Default: a temporary one, removed at the end.";
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var temporary = Directory.CreateTempSubdirectory("twin-demo-");
                try
                {
                    // Whatever the configuration names, simulated samples go to no real broker and their alerts to nobody.
                    var loaded = flags.Load(parsed, Fallbacks());
                    var service = loaded.Service with
                    {
                        Mqtt = new() { ListenPort = loaded.Service.Mqtt.ListenPort },
                        Store = loaded.Service.Store with { Folder = parsed.GetValue(flags["Store:Folder"]) ?? temporary.FullName },
                        Input = new(),
                        Sources = new Dictionary<string, SourceSettings>(),
                        Notifications = new(),
                    };
                    await RunAsync(loaded with { Service = service }, cancellation);
                }
                finally
                {
                    temporary.Delete(recursive: true);
                }
            }
        );
        return command;
    }

    private static async Task RunAsync(TwinConfiguration configuration, CancellationToken cancellation)
    {
        var settings = configuration.Service;
        var (anchor, fresh) = Anchor(settings.Store.Folder);
        if (fresh && settings.Influx.Url is not null)
        {
            await ClearEarlierDemoAsync(settings.Influx, cancellation);
        }

        await using var service = await TwinService.StartAsync(configuration, TimeProvider.System, cancellation);
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, service.Stopping);
        try
        {
            var farm = new SyntheticFarm(DemoScenario.EndingAt(anchor) with { Days = double.PositiveInfinity });
            Console.Error.WriteLine(
                Invariant($"Sending {DemoScenario.UsualDays / EventTime.DaysPerYear:0.#} years ")
                    + Invariant($"of {farm.Turbines.Count} simulated turbines over MQTT...")
            );
            await using var publisher = await SamplePublisher.ConnectAsync(
                new PublisherOptions(settings.Mqtt.Access, settings.Mqtt.Template),
                stopping.Token
            );
            var feed = new FarmFeed(farm, publisher);
            await feed.RunUntilAsync(EventTime.StartOfSlot(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()), stopping.Token);
            await publisher.SendEventsAsync(DemoScenario.EventsBefore(anchor), shiftMs: 0, stopping.Token);
            await service.Get<Engine>().CatchUpAsync(stopping.Token);
            Console.WriteLine($"Open {service.Address} to see the farm, which now runs live. Ctrl+C ends the demo.");
            await feed.RunLiveAsync(TimeProvider.System, stopping.Token);
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            await service.RunAsync(stopping.Token);
        }
    }

    private static Dictionary<string, string?> Fallbacks()
    {
        var farm = new Scenario();
        var usual = new ServiceSettings();
        (string Key, object Value)[] turbine =
        [
            ("RatedKw", farm.RatedKw),
            ("RotorDiameterM", farm.RotorDiameterM),
            ("HubHeightM", farm.HubHeightM),
            ("Money:Currency", "EUR"),
            ("Money:PricePerMwh", 80),
            ("Money:Capex", 2_600_000),
            ("Money:OpexPerYear", 90_000),
            ("Money:DiscountRatePct", 7),
            ("Money:LifetimeYears", 20),
        ];
        (string Key, object Value)[] service =
        [
            ("LogLevel", "Warning"),
            ("Http:Port", FreePort(usual.Http.Port)),
            ("Mqtt:ListenPort", FreePort(usual.Mqtt.ListenPort)),
        ];
        return service
            .Concat(turbine.Select(setting => setting with { Key = $"Farms:{DemoScenario.Name}:{setting.Key}" }))
            .ToDictionary(setting => setting.Key, setting => Convert.ToString(setting.Value, CultureInfo.InvariantCulture));
    }

    // A first try should not fail because a broker or a web server already has the usual port.
    private static int FreePort(int preferred)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, preferred));
            return ((IPEndPoint)socket.LocalEndPoint!).Port;
        }
        catch (SocketException) when (preferred != 0)
        {
            return FreePort(0);
        }
    }

    private static (DateTimeOffset Anchor, bool Fresh) Anchor(string folder)
    {
        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, AnchorFile);
        if (File.Exists(path) && DateTimeOffset.TryParse(File.ReadAllText(path), CultureInfo.InvariantCulture, out var earlier))
        {
            return (earlier, false);
        }

        InputGuard.Require(
            !File.Exists(Path.Combine(folder, StoreFile.Name)),
            $"{folder} holds a store that is not the demo's. Give the demo a folder of its own."
        );
        var now = DateTimeOffset.UtcNow;
        File.WriteAllText(path, now.ToString("O", CultureInfo.InvariantCulture));
        return (now, true);
    }

    // Each new demo ends now, so the alerts and stops of an earlier one would stand beside its own at other times.
    private static async Task ClearEarlierDemoAsync(InfluxSettings influx, CancellationToken cancellation)
    {
        using var connection = new InfluxConnection(influx, TimeProvider.System);
        if (!await connection.ConnectAsync(cancellation))
        {
            var deleter = new InfluxDeleter(connection, TimeProvider.System);
            await deleter.DeleteAsync(new Deletion(AlertPoints.Measurement, DemoScenario.Name, null), cancellation);
            await deleter.DeleteAsync(new Deletion(DailyPoints.StopMeasurement, DemoScenario.Name, null), cancellation);
        }
    }
}
