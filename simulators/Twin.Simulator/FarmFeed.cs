using Twin.Core.Telemetry;

namespace Twin.Simulator;

/// <summary>Runs a synthetic farm into an outlet.</summary>
internal sealed class FarmFeed(SyntheticFarm farm, ISampleOutlet outlet)
{
    /// <summary>The cadence at which a farm of 10-minute means goes on live.</summary>
    public const int LiveCadenceSeconds = 2;

    private readonly Sample[] samples = new Sample[farm.Turbines.Count];
    private readonly bool[] present = new bool[farm.Turbines.Count];

    /// <summary>
    /// Delivers the samples stamped before the given time, or up to the scenario's end, as fast as the outlet takes them.
    /// </summary>
    public async Task RunUntilAsync(long timeMs, CancellationToken cancellation)
    {
        while (farm.TimeMs < timeMs && farm.Next(samples, present))
        {
            await DeliverAsync(cancellation);
        }

        await outlet.FlushAsync(cancellation);
    }

    /// <summary>
    /// Delivers whatever history lies before now, and then each sample at its time. A scenario of infinite length runs
    /// until it is cancelled.
    /// </summary>
    public async Task RunLiveAsync(TimeProvider clock, CancellationToken cancellation)
    {
        long NowMs() => clock.GetUtcNow().ToUnixTimeMilliseconds();

        await RunUntilAsync(EventTime.StartOfSlot(NowMs()), cancellation);
        if (farm.CadenceSeconds == Scenario.SlotSeconds)
        {
            farm.CadenceSeconds = LiveCadenceSeconds;
        }

        var pace = new Pace(outlet, clock, NowMs(), speed: 1);
        while (farm.Next(samples, present))
        {
            await pace.ReachAsync(samples[0].TimeMs, cancellation);
            await DeliverAsync(cancellation);
        }

        await outlet.FlushAsync(cancellation);
    }

    private async ValueTask DeliverAsync(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        for (var index = 0; index < samples.Length; index++)
        {
            if (present[index])
            {
                await outlet.AddAsync(farm.Turbines[index], samples[index], cancellation);
            }
        }
    }
}
