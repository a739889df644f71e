using Microsoft.Extensions.Hosting;
using Twin.Scada.Sources;
using Twin.Service.Health;

namespace Twin.Service.Ingest;

/// <summary>Keeps the sources' problems in the service's status, and so in its log.</summary>
internal sealed class SourceHealth(SourceSet sources, ServiceStatus status, TimeProvider clock) : BackgroundService
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(10);

    /// <summary>Brings the status up to date, and returns the reports that it now reflects.</summary>
    public List<SourceReport> Review()
    {
        var reports = sources.Reports(clock.NowMs());
        foreach (var (index, report) in reports.Index())
        {
            var problem = report.Problems.Count == 0 ? null : $"Source '{report.Name}': {string.Join(' ', report.Problems)}";
            status.Set(Part.Sources, FormattableString.Invariant($"{index}"), problem);
        }

        return reports;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            await Task.Delay(Pause, clock, stoppingToken);
            Review();
        }
    }
}
