using System.Globalization;
using Twin.Testing;

namespace Twin.Benchmarks.Speed;

/// <summary>What a large status log adds to <c>twin analyze</c>.</summary>
internal static class ManyEvents
{
    private const int Turbines = 100;
    private const int Events = 500_000;

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        using var folder = new TempFolder();
        var file = folder.PathOf("farm.csv");
        var log = folder.PathOf("log.csv");
        await Workload.SimulateAsync(Turbines, 1, "--out", file);
        await File.WriteAllLinesAsync(log, LinesFor(file));

        var without = await BulkAnalysis.TimeAsync(folder, await Builds.Current, "analyze", file, "--json");
        var with = await BulkAnalysis.TimeAsync(folder, await Builds.Current, "analyze", file, "--events", log, "--json");
        yield return new Figure($"{Turbines} turbine-years: seconds", without.Seconds);
        yield return new Figure($"with {Events:#,0} events: seconds", with.Seconds);
        yield return new Figure("with events: more memory (MB)", with.Mb - without.Mb);
        yield return new Figure("with events: factor in time", with.Seconds / without.Seconds, AtMost: 1.5);
    }

    // In no order, with 300 codes. A fifth are stops, and a tenth have no end.
    private static IEnumerable<string> LinesFor(string scada)
    {
        var header = File.ReadLines(scada).First().Split(',').ToList();
        var rows = File.ReadLines(scada).Skip(1).Take(10 * Turbines).Select(line => line.Split(',')).ToList();
        var names = rows.Select(row => row[header.IndexOf("turbine")]).Distinct().ToList();
        var first = DateTime.Parse(rows[0][header.IndexOf("time")], CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal);
        var random = new Random(1);
        yield return "turbine,start,end,code,text,category,status";
        for (var i = 0; i < Events; i++)
        {
            var start = first.AddSeconds(random.Next(365 * 86_400));
            var end = random.Next(10) == 0 ? (DateTime?)null : start.AddSeconds(random.Next(7200));
            var code = random.Next(300);
            yield return FormattableString.Invariant(
                $"{names[i % names.Count]},{start:yyyy-MM-dd HH:mm:ss},{end:yyyy-MM-dd HH:mm:ss},{code},Message number "
            ) + FormattableString.Invariant($"{code},{(code % 5 == 0 ? "forced_outage,Stop" : ",Warning")}");
        }
    }
}
