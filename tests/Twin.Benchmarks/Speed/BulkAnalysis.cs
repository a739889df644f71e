using System.Globalization;
using Twin.Testing;

namespace Twin.Benchmarks.Speed;

/// <summary>The whole of <c>twin analyze</c> on one CSV file, beside DuckDB and pandas, which read it and do far less with it.</summary>
internal static class BulkAnalysis
{
    private const int Rounds = 3;
    private const int ShortRounds = 9;

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        using var folder = new TempFolder();
        var file = folder.PathOf("farm.csv");
        string[] analyze = [await Builds.Current, "analyze", file, "--json"];
        Task<Timing> TwinAsync() => TimeAsync(folder, analyze);

        await DuckDb.InstallAsync();
        await Workload.SimulateAsync(100, 1, "--out", file);
        var runs = await TimeInTurnAsync(folder, Rounds, analyze, DuckDb.Command(file));
        var twin = runs[0];
        yield return new Figure("100 turbine-years: size of the file (MB)", Math.Round(new FileInfo(file).Length / 1e6));
        yield return new Figure($"twin: seconds, median of {Rounds}", twin.Seconds);
        yield return new Figure("twin: peak memory (MB)", twin.Mb, AtMost: 400);
        yield return new Figure("DuckDB: seconds", runs[1].Seconds);
        yield return new Figure("DuckDB: peak memory (MB)", runs[1].Mb);
        yield return new Figure("time against DuckDB", twin.Seconds / runs[1].Seconds, AtMost: 1.5);
        yield return new Figure("processor time against DuckDB", twin.ProcessorS / runs[1].ProcessorS);

        // Categories and a separate conversion of the times make pandas several times faster than its usual one-liner.
        foreach (var style in new[] { "plain", "tuned" })
        {
            var pandas = await TimeAsync(
                folder,
                "/usr/bin/python3",
                Path.Combine(AppContext.BaseDirectory, "Speed", "pandas_peer.py"),
                file,
                style
            );
            yield return new Figure($"{style} pandas: seconds", pandas.Seconds);
            yield return new Figure($"{style} pandas: peak memory (MB)", pandas.Mb);
            yield return new Figure($"time against {style} pandas", twin.Seconds / pandas.Seconds, AtMost: 0.5);
            yield return new Figure($"memory against {style} pandas", twin.Mb / pandas.Mb, AtMost: 0.5);
        }

        await Workload.SimulateAsync(10, 1, "--out", file);
        var small = await TwinAsync();
        await Workload.SimulateAsync(10, 10, "--out", file);
        foreach (var (what, large) in new[] { ("turbines", twin), ("history", await TwinAsync()) })
        {
            yield return new Figure($"ten times the {what}: factor in time", large.Seconds / small.Seconds, AtMost: 10);
            yield return new Figure($"ten times the {what}: factor in memory", large.Mb / small.Mb, AtMost: 10);
        }
    }

    /// <summary>One turbine-year, most of whose time is the program's start.</summary>
    public static async IAsyncEnumerable<Figure> MeasureOneYearAsync()
    {
        using var folder = new TempFolder();
        var file = folder.PathOf("turbine.csv");
        await Workload.SimulateAsync(1, 1, "--out", file);
        var runs = await TimeInTurnAsync(
            folder,
            ShortRounds,
            [await Builds.Current, "analyze", file, "--json"],
            [await Builds.Baseline, "analyze", file, "--json"]
        );
        yield return new Figure($"one turbine-year: seconds, median of {ShortRounds}", runs[0].Seconds);
        yield return new Figure("the first release: seconds", runs[1].Seconds);
        yield return new Figure("time against the first release", runs[0].Seconds / runs[1].Seconds, AtMost: 0.6);
        yield return new Figure("processor time against the first release", runs[0].ProcessorS / runs[1].ProcessorS);
    }

    public static async Task<Timing> TimeAsync(TempFolder folder, params string[] command) =>
        (await TimeInTurnAsync(folder, Rounds, command))[0];

    // The commands take turns, so that a slow spell of the machine meets them all. Returns the median run of each.
    private static async Task<List<Timing>> TimeInTurnAsync(TempFolder folder, int rounds, params string[][] commands)
    {
        var runs = commands.Select(_ => new List<Timing>()).ToList();
        for (var round = 0; round < rounds; round++)
        {
            foreach (var (command, timings) in commands.Zip(runs))
            {
                using var run = new ChildProcess(
                    "/bin/sh",
                    [
                        "-c",
                        "exec \"$@\" >/dev/null",
                        "sh",
                        Prerequisite.Program("time"),
                        "-f",
                        "%e %U %S %M",
                        "-o",
                        folder.PathOf("time.txt"),
                        .. command,
                    ]
                );
                await Workload.SucceedAsync(run);
                var figures = Array.ConvertAll(File.ReadAllText(folder.PathOf("time.txt")).Split(' '), text =>
                    double.Parse(text, CultureInfo.InvariantCulture)
                );
                timings.Add(new Timing(figures[0], figures[1] + figures[2], Math.Round(figures[3] / 1024)));
            }
        }

        return runs.ConvertAll(timings => Workload.Median(timings, run => run.Seconds));
    }

    /// <param name="Mb">The peak of resident memory.</param>
    internal readonly record struct Timing(double Seconds, double ProcessorS, double Mb);
}
