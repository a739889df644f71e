using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using MQTTnet;
using Twin.Core.Telemetry;
using Twin.Mqtt;
using Twin.Testing;

namespace Twin.Benchmarks.Speed;

/// <summary>What the speed benchmarks share: their signals, and how they read a process's memory. They need Linux.</summary>
internal static class Workload
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(30);

    public static readonly Signal[] Signals =
    [
        Signal.WindSpeedMs,
        Signal.PowerKw,
        Signal.WindDirectionDeg,
        Signal.NacellePositionDeg,
        Signal.PitchDeg,
        Signal.RotorRpm,
        Signal.TemperatureC,
    ];

    /// <summary>Runs <c>twin simulate</c> with <see cref="Signals"/>, into a file or a broker.</summary>
    public static async Task SimulateAsync(int turbines, int years, string outletFlag, string outlet)
    {
        using var folder = new TempFolder();
        var scenario = folder.Write(
            "scenario.json",
            JsonSerializer.Serialize(
                new
                {
                    turbines,
                    days = 365 * years,
                    start = "2015-01-01",
                    signals = Signals.Select(signal => signal.Name()),
                }
            )
        );
        using var run = new ChildProcess(await Builds.Current, ["simulate", "--scenario", scenario, outletFlag, outlet]);
        await SucceedAsync(run);
    }

    /// <summary>Runs an installed program to its end, and returns its output.</summary>
    public static async Task<string> RunAsync(string program, params string[] arguments)
    {
        using var run = new ChildProcess(Prerequisite.Program(program), arguments);
        await SucceedAsync(run);
        return run.Output;
    }

    public static async Task SucceedAsync(ChildProcess process)
    {
        if ((await process.FinishAsync(Limit)).ExitCode != 0)
        {
            throw new InvalidOperationException(process.Error.Length > 0 ? process.Error : process.Output);
        }
    }

    public static async Task<IMqttClient> ConnectAsync(string brokerUrl)
    {
        var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(
            new BrokerAccess { Url = brokerUrl }
                .CreateOptions(Guid.NewGuid().ToString("N"))
                .Build()
        );
        return client;
    }

    public static double PeakMb(ChildProcess process) => StatusMb(process, "VmHWM:");

    public static double ResidentMb(ChildProcess process) => StatusMb(process, "VmRSS:");

    /// <summary>Polls more often than a test would, since the wait is what is measured.</summary>
    public static async Task UntilAsync(Func<Task<bool>> done, int pauseMs = 25)
    {
        for (var waited = Stopwatch.StartNew(); !await done(); await Task.Delay(pauseMs))
        {
            if (waited.Elapsed > Limit)
            {
                throw new TimeoutException("The work did not end.");
            }
        }
    }

    /// <summary>The run in the middle by the given measure.</summary>
    public static T Median<T>(IReadOnlyCollection<T> runs, Func<T, double> measure) => runs.OrderBy(measure).ElementAt(runs.Count / 2);

    private static double StatusMb(ChildProcess process, string key) =>
        double.Parse(
            File.ReadLines($"/proc/{process.Id}/status").First(line => line.StartsWith(key, StringComparison.Ordinal))[key.Length..^2],
            CultureInfo.InvariantCulture
        ) / 1024;
}
