using Twin.Service.Health;
using Twin.Service.Mqtt;

namespace Twin.Service.Notifications;

/// <summary>A notification was not delivered.</summary>
/// <param name="final">The receiver refuses this one notification, so that trying it again would only hold up the next.</param>
internal sealed class DeliveryException(string message, bool final = false) : PeerException(message)
{
    public bool Final => final;
}

/// <summary>One way of telling people.</summary>
internal interface IChannel
{
    /// <summary>How long a receiver may take.</summary>
    static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>One of <see cref="NotificationSettings.Channels"/>.</summary>
    string Name { get; }

    /// <summary>The least time that the receiver wants between two notifications.</summary>
    TimeSpan Pause => TimeSpan.Zero;

    static List<IChannel> AllOf(NotificationSettings settings, MqttSettings mqtt, TimeProvider clock) =>
        [
            .. settings.Webhooks.Select(webhook => new WebhookChannel(webhook.Key, webhook.Value, clock)),
            .. settings.MqttTopic is { } topic ? [new MqttChannel(mqtt, topic)] : Array.Empty<IChannel>(),
            .. settings.Mail.Host is null ? Array.Empty<IChannel>() : [new MailChannel(settings.Mail)],
        ];

    /// <exception cref="DeliveryException">The receiver did not take it.</exception>
    Task SendAsync(Notification notification, CancellationToken cancellation);
}
