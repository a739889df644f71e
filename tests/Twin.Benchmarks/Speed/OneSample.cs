using System.Diagnostics;
using Twin.Core.Numerics;
using Twin.Service.Tests.Ledger;

namespace Twin.Benchmarks.Speed;

/// <summary>
/// The engine's work on one 10-minute mean, from the journal until its alerts are known, after two pasts of the same length.
/// </summary>
internal static class OneSample
{
    private const int PastAlerts = 20_000;

    // Fewer than a day has, since the first of a day has the farm judged.
    private const int Samples = 140;

    // Two medians of the same work differ by up to this.
    private const double Same = 1.2;

    public static IEnumerable<Figure> Measure()
    {
        using var calm = new AlertHistory(PastAlerts, stops: false);
        using var troubled = new AlertHistory(PastAlerts, stops: true);
        var costs = Enumerable.Range(0, Samples).Select(_ => (Calm: CostOf(calm), Troubled: CostOf(troubled))).ToList();
        var calmMs = Quantile.Median(costs.Select(cost => cost.Calm.Ms).ToArray());
        var troubledMs = Quantile.Median(costs.Select(cost => cost.Troubled.Ms).ToArray());
        yield return new Figure($"one sample in order, {calm.Stops} past alerts: median of {Samples} (ms)", calmMs);
        yield return new Figure("... allocated (kB)", Quantile.Median(costs.Select(cost => cost.Calm.Kb).ToArray()));
        yield return new Figure($"one sample in order, {troubled.Stops} past alerts: median of {Samples} (ms)", troubledMs);
        yield return new Figure("... allocated (kB)", Quantile.Median(costs.Select(cost => cost.Troubled.Kb).ToArray()));
        yield return new Figure("time with them against time without", troubledMs / calmMs, AtMost: Same);
    }

    private static (double Ms, double Kb) CostOf(AlertHistory history)
    {
        history.Receive();
        var bytes = GC.GetAllocatedBytesForCurrentThread();
        var start = Stopwatch.GetTimestamp();
        history.Core.Settle();
        return (Stopwatch.GetElapsedTime(start).TotalMilliseconds, (GC.GetAllocatedBytesForCurrentThread() - bytes) / 1e3);
    }
}
