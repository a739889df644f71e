using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Twin.Scada;
using Twin.Service.Configuration;
using Twin.Service.Storage;

namespace Twin.Service.Notifications;

/// <summary>Empties the outbox. Each channel keeps its own order and its own pace, so one that is down delays no other.</summary>
internal sealed partial class NotificationWorker(Outbox outbox, ServiceSettings settings, ServiceStatus status, ILogger<NotificationWorker> logger) : BackgroundService
{
    private static readonly TimeSpan IdlePause = TimeSpan.FromMilliseconds(250);

    // These are other people's servers, which take frequent retries badly.
    private static readonly TimeSpan LongestRetryPause = TimeSpan.FromMinutes(2);

    private readonly Dictionary<string, string> problems = [];

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(IChannel.AllOf(settings).Select(channel => ServeAsync(channel, stoppingToken)));

    private async Task ServeAsync(IChannel channel, CancellationToken stopping)
    {
        var retry = Retry.Forever(error => error is DeliveryException || Store.CanPass(error), error => Report(channel, error.Message), LongestRetryPause);
        while (true)
        {
            if (await retry.ExecuteAsync(async cancellation => await SendOldestAsync(channel, cancellation), stopping))
            {
                Report(channel, null);
            }
            else
            {
                await Task.Delay(IdlePause, stopping);
            }
        }
    }

    private async Task<bool> SendOldestAsync(IChannel channel, CancellationToken cancellation)
    {
        if (outbox.Oldest(channel.Name) is not var (seq, notification))
        {
            return false;
        }

        try
        {
            await channel.SendAsync(notification, cancellation);
            outbox.Delivered(seq);
        }
        catch (DeliveryException error) when (error.Final)
        {
            outbox.SetAside(seq, error.Message);
            LogRefused(notification.Id, channel.Name, SafeText.ForTerminal(error.Message));
        }
        catch (DeliveryException error)
        {
            outbox.Failed(seq, error.Message);
            throw;
        }

        return true;
    }

    private void Report(IChannel channel, string? problem)
    {
        lock (problems)
        {
            problems.Remove(channel.Name);
            if (problem is not null)
            {
                problems[channel.Name] = $"Notifications by {channel.Name} wait: {problem.TrimEnd('.')}.";
            }

            if (problems.Count == 0)
            {
                status.Recover(Part.Notifications);
            }
            else
            {
                status.Fail(Part.Notifications, string.Join(' ', problems.Values.Order(StringComparer.Ordinal)));
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Notification {Id} by {Channel} is set aside and not tried again: {Reason}.")]
    private partial void LogRefused(string id, string channel, string reason);
}
