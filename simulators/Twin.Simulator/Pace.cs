namespace Twin.Simulator;

/// <summary>Holds samples back until they are due, and delivers those before them whenever it has to wait.</summary>
/// <param name="nowMs">The time of the data that is due at this moment.</param>
/// <param name="speed">Seconds of data per second.</param>
internal sealed class Pace(ISampleOutlet outlet, TimeProvider clock, long nowMs, double speed)
{
    // At high speeds, samples gather for this long, so that a turbine sends at most five messages a second.
    private const double ShortestWaitMs = 200;

    // A timer cannot wait for months, which a gap in the data can last.
    private const double LongestWaitMs = 3_600_000;

    private readonly long startedAt = clock.GetTimestamp();

    public ValueTask ReachAsync(long timeMs, CancellationToken cancellation) =>
        MsUntil(timeMs) > 0 ? new(WaitAsync(timeMs, cancellation)) : default;

    private double MsUntil(long timeMs) => ((timeMs - nowMs) / speed) - clock.GetElapsedTime(startedAt).TotalMilliseconds;

    private async Task WaitAsync(long timeMs, CancellationToken cancellation)
    {
        await outlet.FlushAsync(cancellation);
        while (MsUntil(timeMs) is > 0 and var waitMs)
        {
            // Timers count whole milliseconds, and may be a few early.
            const double MarginMs = 5;
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Clamp(waitMs + MarginMs, ShortestWaitMs, LongestWaitMs)), clock, cancellation);
        }
    }
}
