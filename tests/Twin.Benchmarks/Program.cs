using Twin.Benchmarks.Accuracy;
using Twin.Benchmarks.Speed;

namespace Twin.Benchmarks;

internal static class Program
{
    private static readonly (string Group, string Name, Func<IAsyncEnumerable<Figure>> Measure)[] Parts =
    [
        .. AccuracyParts.All.Select(part =>
            ("accuracy", part.Key, (Func<IAsyncEnumerable<Figure>>)(() => part.Value().ToAsyncEnumerable()))
        ),
        ("speed", "drain", Drain.MeasureAsync),
        ("speed", "kepware", Drain.MeasureKepwareAsync),
        ("speed", "analyze", BulkAnalysis.MeasureAsync),
        ("speed", "year", BulkAnalysis.MeasureOneYearAsync),
        ("speed", "sample", () => OneSample.Measure().ToAsyncEnumerable()),
        ("speed", "formats", LargeFormats.MeasureAsync),
        ("speed", "events", ManyEvents.MeasureAsync),
        ("speed", "grafana", FleetRefresh.MeasureAsync),
        ("speed", "live", () => LiveFleet.MeasureAsync(turbines: 1000, mostMb: 500)),
        ("speed", "live-5000", () => LiveFleet.MeasureAsync(turbines: 5000, mostMb: 1000)),
        ("speed", "store", LargeStore.MeasureAsync),
    ];

    private static async Task<int> Main(string[] args)
    {
        var chosen = Parts.Where(part => args.Contains(part.Group) || args.Contains(part.Name)).ToList();
        if (chosen.Count == 0)
        {
            Console.Error.WriteLine("Name a group, or any of its parts:");
            foreach (var group in Parts.GroupBy(part => part.Group, part => part.Name))
            {
                Console.Error.WriteLine($"  {group.Key}: {string.Join(' ', group)}");
            }

            return 2;
        }

        var missed = false;
        foreach (var (group, name, measure) in chosen)
        {
            Console.WriteLine($"\n{name}");
            var hasTarget = false;
            await foreach (var figure in measure())
            {
                Console.WriteLine($"  {figure}");
                missed |= figure.Missed;
                hasTarget |= (figure.AtLeast ?? figure.AtMost) is not null;
            }

            // A trial that has lost its targets would pass for ever.
            if (group == "accuracy" && !hasTarget)
            {
                Console.WriteLine("  No figure has a target.  MISSED");
                missed = true;
            }
        }

        return missed ? 1 : 0;
    }
}
