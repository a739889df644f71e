using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Twin.Scada;
using Twin.Service.Health;
using Twin.Service.Storage;

namespace Twin.Service.Ingest;

/// <summary>
/// Commits whatever has arrived, and only then acknowledges it. It commits as soon as the inbox runs empty and never on
/// a timer, because a broker that keeps to its window of unacknowledged messages would wait for that timer.
/// </summary>
internal sealed partial class IngestWorker(
    Inbox inbox,
    IngestBatch batch,
    Journal journal,
    Store store,
    ServiceStatus status,
    TimeProvider clock,
    ILogger<IngestWorker> logger
) : BackgroundService
{
    private const int BatchMessages = 5000;
    private const int BatchBytes = 2 << 20;
    private static readonly TimeSpan RefusalLogPause = TimeSpan.FromSeconds(10);

    private DateTimeOffset nextRefusalLog;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var commit = Retry.Forever(StoreErrors.CanPass, error =>
            status.Fail(Part.Ingest, $"{store.Describe(error)}. Messages are not acknowledged {StoreErrors.Until(error)}.")
        );
        var messages = new List<InboundMessage>();
        while (await inbox.Reader.WaitToReadAsync(stoppingToken))
        {
            while (messages.Count < BatchMessages && batch.Records.WrittenCount < BatchBytes && inbox.Reader.TryRead(out var message))
            {
                messages.Add(message);
                if (message.Between is not null)
                {
                    break;
                }

                if (message.Write is { } write)
                {
                    write(batch);
                }
                else if (!message.Skipped)
                {
                    batch.Add(message.Content);
                }
            }

            await commit.ExecuteAsync(
                _ =>
                {
                    journal.Append(batch, clock.NowMs());
                    return ValueTask.CompletedTask;
                },
                stoppingToken
            );
            status.Recover(Part.Ingest);
            inbox.Release(messages);
            foreach (var fromSender in messages.GroupBy(message => message.Sender))
            {
                await fromSender.Key.AcknowledgeAsync([.. fromSender]);
            }

            LogRefusals();
            var between = messages[^1].Between;
            messages.Clear();
            batch.Clear();
            if (between is not null)
            {
                await between().WaitAsync(stoppingToken);
                batch.ReadNames();
            }
        }
    }

    private void LogRefusals()
    {
        if (batch.Rejections is [var first, ..] && clock.GetUtcNow() >= nextRefusalLog)
        {
            nextRefusalLog = clock.GetUtcNow() + RefusalLogPause;
            LogRefusal(SafeText.ForTerminal(first.Topic), SafeText.ForTerminal(first.Reason), store.Rejections.Count());
        }
    }

    [LoggerMessage(LogLevel.Warning, "Rejected on {Topic}: {Reason} ({Total} rejected in all; see /api/rejected)")]
    private partial void LogRefusal(string topic, string reason, long total);
}
