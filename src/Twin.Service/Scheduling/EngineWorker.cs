using Microsoft.Extensions.Hosting;
using Twin.Service.Ingest;

namespace Twin.Service.Scheduling;

/// <summary>Runs the engine on a thread of its own, waking it whenever the journal grows.</summary>
internal sealed class EngineWorker(Engine engine, Journal journal) : BackgroundService
{
    private static readonly TimeSpan IdlePause = TimeSpan.FromMilliseconds(50);

    private readonly AutoResetEvent appended = new(false);

    public override void Dispose()
    {
        appended.Dispose();
        base.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Run(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Run(CancellationToken stopping)
    {
        journal.Appended += () => appended.Set();
        engine.Load(stopping);
        while (!stopping.IsCancellationRequested)
        {
            if (!engine.Step())
            {
                appended.WaitOne(IdlePause);
            }
        }

        engine.Flush();
    }
}
