using System.Diagnostics;
using Twin.Testing;

namespace Twin.Benchmarks.Speed;

/// <summary>Loads years of history into the service, and restarts it on that store.</summary>
internal static class LargeStore
{
    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        var (small, large) = (await RunAsync(10, 5), await RunAsync(100, 5));
        yield return new Figure(
            "100 turbines x 5 years: samples loaded a second, through the hosted broker",
            Math.Round(100 * 5 * 52_560 / large.LoadS)
        );
        yield return new Figure("peak memory while loading (MB)", large.LoadMb, AtMost: 600);
        yield return new Figure($"store per turbine-year of {Workload.Signals.Length} signals (MB)", large.StoreMb / (100 * 5));
        yield return new Figure("restart until /readyz (s)", large.ReadyS, AtMost: 5);
        yield return new Figure("restart until a turbine's figures are served (s)", large.AnswerS, AtMost: 5);
        yield return new Figure("memory after the restart (MB)", large.RestartMb);
        yield return new Figure("ten times the turbines: factor in time to load", large.LoadS / small.LoadS, AtMost: 10);
        yield return new Figure("ten times the turbines: factor in memory", large.LoadMb / small.LoadMb, AtMost: 10);

        var (year, decade) = (await RunAsync(10, 1), await RunAsync(10, 10));
        yield return new Figure("ten times the history: factor in time to load", decade.LoadS / year.LoadS, AtMost: 10);
        yield return new Figure("ten times the history: factor in memory", decade.LoadMb / year.LoadMb, AtMost: 10);
    }

    private static async Task<(double LoadS, double LoadMb, double StoreMb, double ReadyS, double AnswerS, double RestartMb)> RunAsync(
        int turbines,
        int years
    )
    {
        using var twin = new TwinProcess { Program = await Builds.Current };
        await twin.ResumeAsync();
        var watch = Stopwatch.StartNew();
        await Workload.SimulateAsync(turbines, years, "--mqtt", twin.BrokerUrl);
        await Workload.UntilAsync(async () =>
            await twin.GetAsync("/api/status") is var status
            && (long)status["samples"]!["accepted"]! == turbines * years * 52_560L
            && (int)status["computing"]! == 0
        );
        await twin.GetAsync("/api/turbines/sim/T01");
        var (loadS, loadMb) = (watch.Elapsed.TotalSeconds, Workload.PeakMb(twin.Process));
        await twin.StopAsync();
        var storeMb = new DirectoryInfo(twin.DataFolder).GetFiles().Sum(file => file.Length) / 1e6;

        watch.Restart();
        await twin.ResumeAsync();
        var readyS = watch.Elapsed.TotalSeconds;
        await twin.GetAsync("/api/turbines/sim/T01");
        return (loadS, Math.Round(loadMb), storeMb, readyS, watch.Elapsed.TotalSeconds, Math.Round(Workload.ResidentMb(twin.Process)));
    }
}
