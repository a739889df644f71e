using Twin.Core.Telemetry;

namespace Twin.Simulator.Tests;

/// <summary>
/// An outlet that notes when each sample is delivered, and the clock for it, which jumps ahead whenever it is waited for.
/// </summary>
internal sealed class TimedOutlet(DateTimeOffset start) : TimeProvider, ISampleOutlet
{
    private readonly List<(TurbineId Turbine, Sample Sample)> held = [];
    private TimeSpan elapsed;

    public List<(TurbineId Turbine, Sample Sample, double AtSeconds)> Delivered { get; } = [];

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => elapsed.Ticks;

    public override DateTimeOffset GetUtcNow() => start + elapsed;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        elapsed += dueTime;
        return System.CreateTimer(callback, state, TimeSpan.Zero, period);
    }

    public ValueTask AddAsync(TurbineId turbine, Sample sample, CancellationToken cancellation)
    {
        held.Add((turbine, sample));
        return default;
    }

    public Task FlushAsync(CancellationToken cancellation)
    {
        Delivered.AddRange(held.Select(entry => (entry.Turbine, entry.Sample, elapsed.TotalSeconds)));
        held.Clear();
        return Task.CompletedTask;
    }
}
