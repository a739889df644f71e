using System.Globalization;
using System.Text.Json.Nodes;
using Parquet;
using Parquet.Schema;
using Twin.Core.Telemetry;
using Twin.Testing;

namespace Twin.Benchmarks.Speed;

/// <summary>
/// The memory of <c>twin analyze</c> on 5 million rows of Parquet and of a historian's table, in their easy and their hard forms.
/// </summary>
internal static class LargeFormats
{
    private const int Rows = 5_000_000;
    private const int Turbines = 20;
    private const double MostMb = 400;

    private static readonly DateTime Start = new(2015, 1, 1, 0, 0, 0, DateTimeKind.Utc);
    private static readonly string[] Names = [.. Enumerable.Range(1, Turbines).Select(number => $"WT{number:00}")];

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        using var folder = new TempFolder();
        var file = folder.PathOf("farm");
        (string Title, Func<Task> Write)[] forms =
        [
            ("Parquet in groups of 125,000 rows", () => WriteParquetAsync(file, 125_000)),
            ("Parquet in groups of a million rows", () => WriteParquetAsync(file, 1_000_000)),
            ("Parquet with one page for each column", () => WriteParquetAsync(file, Rows)),
            ("a row per tag, sorted by time", () => WriteTagsAsync(file, isByTag: false)),
            ("a row per tag, sorted by tag, each with its own stamps", () => WriteTagsAsync(file, isByTag: true)),
        ];
        foreach (var (title, write) in forms)
        {
            await write();
            using var run = new ChildProcess(
                Prerequisite.Program("time"),
                ["-f", "%e\n%M", "-o", folder.PathOf("time.txt"), await Builds.Current, "analyze", file, "--json"]
            );
            await Workload.SucceedAsync(run);
            var measured = File.ReadLines(folder.PathOf("time.txt"))
                .Select(line => double.Parse(line, CultureInfo.InvariantCulture))
                .ToList();
            yield return new Figure(
                $"{title}: turbines",
                JsonNode.Parse(run.Output)!["turbines"]!.AsArray().Count,
                AtLeast: Turbines,
                AtMost: Turbines
            );
            yield return new Figure($"{title}: seconds", measured[0]);
            yield return new Figure($"{title}: peak memory (MB)", Math.Round(measured[1] / 1024), AtMost: MostMb);
        }
    }

    /// <summary>
    /// A turbine of 2 MW in a wind that swells and drops, with noise in the last digits that keeps it from packing too well.
    /// </summary>
    private static double Value(Signal signal, int turbine, int step, Random noise)
    {
        var windMs = 8 + (5 * Math.Sin((step / 97.0) + turbine));
        var value = signal switch
        {
            Signal.WindSpeedMs => windMs,
            Signal.PowerKw => Math.Min(2000, 1.3 * windMs * windMs * windMs),
            Signal.WindDirectionDeg or Signal.NacellePositionDeg => 180 + (90 * Math.Sin(step / 500.0)),
            _ => 10,
        };
        return Math.Round(value * (1 + (0.02 * (noise.NextDouble() - 0.5))), 2);
    }

    private static async Task WriteParquetAsync(string path, int groupRows)
    {
        var noise = new Random(1);
        var time = new DateTimeDataField("time", DateTimeFormat.DateAndTime);
        var turbine = new DataField<string>("turbine");
        var signals = Workload.Signals.ToDictionary(signal => signal, signal => new DataField<double?>(signal.Name()));
        await using var stream = File.Create(path);
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema([time, turbine, .. signals.Values]), stream);
        for (var first = 0; first < Rows; first += groupRows)
        {
            var rows = Enumerable.Range(first, groupRows);
            using var group = writer.CreateRowGroup();
            await group.WriteAsync<DateTime>(time, rows.Select(row => Start.AddMinutes(10 * (row / Turbines))).ToArray());
            await group.WriteAsync(turbine, rows.Select(row => Names[row % Turbines]).ToArray());
            foreach (var (signal, field) in signals)
            {
                await group.WriteAsync<double>(
                    field,
                    rows.Select(row => (double?)Value(signal, row % Turbines, row / Turbines, noise)).ToArray()
                );
            }
        }
    }

    private static async Task WriteTagsAsync(string path, bool isByTag)
    {
        var noise = new Random(1);
        var tags = Turbines * Workload.Signals.Length;
        var steps = (Rows + tags - 1) / tags;
        await using var writer = File.CreateText(path);
        await writer.WriteLineAsync("tag,time,value,quality");
        for (var row = 0; row < Rows; row++)
        {
            var tag = isByTag ? row / steps : row % tags;
            var step = isByTag ? row % steps : row / tags;
            var turbine = tag / Workload.Signals.Length;
            var kind = tag % Workload.Signals.Length;
            var time = Start.AddMinutes(10 * step).AddSeconds(isByTag ? kind : 0);
            var signal = Workload.Signals[kind];
            await writer.WriteLineAsync(
                FormattableString.Invariant($"North.{Names[turbine]}.{signal.Name()},{time:s}Z,{Value(signal, turbine, step, noise)},Good")
            );
        }
    }
}
