using System.CommandLine;
using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Service.Configuration;
using Twin.Simulator;

namespace Twin.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create()
    {
        var output = new Option<string>("--out") { HelpName = "F", Description = "The CSV file to write, or - for standard output." };
        var live = new Option<bool>("--live")
        {
            Description = $"Publish the history up to now, then a sample every {FarmFeed.LiveCadenceSeconds} seconds until interrupted.",
        };
        var command = new Command(
            "simulate",
            "Generate a synthetic wind farm with planted faults.\nExample: twin simulate --out farm.csv --turbines 4 --days 365"
        )
        {
            output,
            live,
        };
        var scenarioFlags = new ScenarioFlags(command);
        var brokerFlags = new BrokerFlags(command, "The broker to publish to, such as mqtt://127.0.0.1:1883");

        command.SetAction(
            async (parsed, cancellation) =>
            {
                var path = parsed.GetValue(output);
                InputGuard.Require(path is null == brokerFlags.NamesBroker(parsed) && path != "", "Give either --out F or --mqtt URL.");
                InputGuard.Require(path is null || !parsed.GetValue(live), "--live publishes: give --mqtt URL in place of --out.");
                InputGuard.Require(path is null || !brokerFlags.NamesForm(parsed), "--as publishes: give --mqtt URL in place of --out.");
                var scenario = scenarioFlags.Read(parsed, TimeProvider.System.GetUtcNow(), parsed.GetValue(live));
                var farm = new SyntheticFarm(scenario);
                var delivered = path is null
                    ? await PublishAsync(
                        scenario,
                        farm,
                        brokerFlags.Publishing(parsed, brokerFlags.Load(parsed, SettingUse.Mqtt)),
                        cancellation
                    )
                    : await WriteAsync(scenario, farm, path, cancellation);
                Console.Error.WriteLine(
                    $"{delivered}, from {EventTime.Format(scenario.TimeMsAt(0))} up to {EventTime.Format(farm.TimeMs)}."
                );
                PrintTruth(scenario, farm);
            }
        );
        return command;
    }

    private static async Task<string> WriteAsync(Scenario scenario, SyntheticFarm farm, string path, CancellationToken cancellation)
    {
        InputGuard.Require(!Directory.Exists(path), $"--out: {SafeText.Quote(path)} is a folder. Name a file in it.");
        InputGuard.Require(
            Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))),
            $"--out: the folder of {SafeText.Quote(path)} does not exist."
        );
        await using var stream = path == "-" ? Console.OpenStandardOutput() : File.Create(path);
        var csv = new CsvOutlet(stream, scenario.Signals, scenario.Components);
        await RunHistoryAsync(scenario, farm, csv, scenario.TimeMsAt(scenario.Days), cancellation);
        return $"Wrote {csv.Rows:N0} samples to {(path == "-" ? "standard output" : SafeText.ForTerminal(path))}";
    }

    private static async Task<string> PublishAsync(
        Scenario scenario,
        SyntheticFarm farm,
        PublisherOptions options,
        CancellationToken cancellation
    )
    {
        var clock = TimeProvider.System;
        var live = double.IsPositiveInfinity(scenario.Days);
        await using var publisher = await SamplePublisher.ConnectAsync(options, cancellation);
        await RunHistoryAsync(
            scenario,
            farm,
            publisher,
            live ? EventTime.StartOfSlot(clock.GetUtcNow().ToUnixTimeMilliseconds()) : scenario.TimeMsAt(scenario.Days),
            cancellation
        );
        if (live)
        {
            Console.Error.WriteLine("The history is published. Going on live; press Ctrl+C to stop.");
            try
            {
                await new FarmFeed(farm, publisher).RunLiveAsync(clock, cancellation);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                // This is how a live run ends.
            }
        }

        return $"Published {publisher.AcknowledgedSamples:N0} samples to {options.Broker.Display}";
    }

    private static Task RunHistoryAsync(
        Scenario scenario,
        SyntheticFarm farm,
        ISampleOutlet outlet,
        long untilMs,
        CancellationToken cancellation
    )
    {
        var startMs = scenario.TimeMsAt(0);
        return ProgressBar.ShowAsync(
            "Simulating",
            () => farm.TimeMs >= untilMs ? 1 : (double)(farm.TimeMs - startMs) / (untilMs - startMs),
            () => new FarmFeed(farm, outlet).RunUntilAsync(untilMs, cancellation)
        );
    }

    private static void PrintTruth(Scenario scenario, SyntheticFarm farm)
    {
        Console.Error.WriteLine($"{"turbine", -8}{"energy_kwh", 14}{"yaw_moves", 12}{"yaw_travel_deg", 17}");
        foreach (var truth in farm.Truth)
        {
            Console.Error.WriteLine($"{truth.Id.Turbine, -8}{truth.EnergyKwh, 14:0.0}{truth.YawMoves, 12}{truth.YawTravelDeg, 17:0.0}");
        }

        foreach (var (fault, lostKwh) in farm.Truth.SelectMany(truth => truth.Faults))
        {
            var fromMs = scenario.TimeMsAt(fault.StartDay);
            var toMs = scenario.TimeMsAt(fault.EndDay);
            var course =
                fromMs >= farm.TimeMs
                    ? ": not reached"
                    : $"{(toMs < farm.TimeMs ? $" to {EventTime.Format(toMs)}" : "")}: {lostKwh:0} kWh lost";
            Console.Error.WriteLine($"{fault.Turbine} {fault.Kind} from {EventTime.Format(fromMs)}{course}");
        }
    }
}
