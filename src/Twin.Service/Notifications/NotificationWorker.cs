using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Twin.Scada;
using Twin.Service.Health;
using Twin.Service.Storage;

namespace Twin.Service.Notifications;

/// <summary>Empties the outbox. Each channel keeps its own order and its own pace, so one that is down delays no other.</summary>
internal sealed partial class NotificationWorker(
    Store store,
    IReadOnlyList<IChannel> channels,
    ServiceStatus status,
    ILogger<NotificationWorker> logger
) : BackgroundService
{
    private static readonly TimeSpan IdlePause = TimeSpan.FromMilliseconds(250);

    // These are other people's servers, which take frequent retries badly.
    private static readonly TimeSpan LongestRetryPause = TimeSpan.FromMinutes(2);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(channels.Select(channel => ServeAsync(channel, stoppingToken)));

    // Only the end of the service ends a channel. Whatever else goes wrong is a problem in the status, and is tried again.
    private async Task ServeAsync(IChannel channel, CancellationToken stopping)
    {
        var retry = Retry.Forever(
            _ => true,
            error => status.Fail(Part.Notifications, $"Notifications by {channel.Name} wait: {error.Message.TrimEnd('.')}.", channel.Name),
            LongestRetryPause
        );
        while (true)
        {
            if (!await retry.ExecuteAsync(async cancellation => await SendOldestAsync(channel, cancellation), stopping))
            {
                await Task.Delay(IdlePause, stopping);
            }
        }
    }

    private async Task<bool> SendOldestAsync(IChannel channel, CancellationToken cancellation)
    {
        ReportSetAside(channel);
        if (store.Outbox.Oldest(channel.Name) is not var (seq, json))
        {
            status.Recover(Part.Notifications, channel.Name);
            return false;
        }

        try
        {
            await channel.SendAsync(Notification.FromJson(json), cancellation);
        }
        catch (DeliveryException error) when (!error.Final)
        {
            store.Outbox.Failed(seq, error.Message);
            await Task.Delay(channel.Pause, cancellation);
            throw;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            SetAside(channel, seq, json, error);
            await Task.Delay(channel.Pause, cancellation);
            return true;
        }

        store.Outbox.Delivered(seq);
        status.Recover(Part.Notifications, channel.Name);
        await Task.Delay(channel.Pause, cancellation);
        return true;
    }

    private void SetAside(IChannel channel, long seq, string json, Exception error)
    {
        if (error is DeliveryException)
        {
            store.Outbox.SetAside(seq, error.Message);
            LogRefused(Notification.FromJson(json).Id, channel.Name, SafeText.ForTerminal(error.Message));
            return;
        }

        // The message of an error that no channel expected could hold a secret address, so only its type is shown.
        store.Outbox.SetAside(seq, error.GetType().Name);
    }

    private void ReportSetAside(IChannel channel) =>
        status.Set(
            Part.Notifications,
            $"set aside by {channel.Name}",
            store.Outbox.SetAsideBy(channel.Name) is not var (count, reason)
                ? null
                : FormattableString.Invariant($"Notifications by {channel.Name} could not be sent, ")
                    + FormattableString.Invariant($"and {count} {(count == 1 ? "is" : "are")} set aside: {reason.TrimEnd('.')}. ")
                    + "Remove the cause and run 'twin resend', or discard them with 'twin dismiss notifications'."
        );

    [LoggerMessage(LogLevel.Warning, "Notification {Id} by {Channel} is set aside: {Reason}.")]
    private partial void LogRefused(string id, string channel, string reason);
}
