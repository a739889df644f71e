using MQTTnet;
using MQTTnet.Protocol;
using Twin.Core.Telemetry;
using Twin.Scada.Topics;
using Twin.Service.Health;
using Twin.Service.Mqtt;

namespace Twin.Service.Notifications;

/// <summary>Publishes a notification as plain JSON. They are rare, so each has a connection of its own.</summary>
internal sealed class MqttChannel(MqttSettings mqtt, string topic) : IChannel
{
    private readonly TopicTemplate template = TopicTemplate.TryParse(topic, out var parsed, out var problem)
        ? parsed
        : throw new ArgumentException(problem, nameof(topic));

    public string Name => NotificationSettings.MqttChannel;

    public async Task SendAsync(Notification notification, CancellationToken cancellation)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        using var limit = Deadline.After(IChannel.Patience, cancellation);
        try
        {
            var options = mqtt.Access.CreateOptions(FormattableString.Invariant($"{mqtt.OwnClientPrefix}-{Environment.ProcessId}")).Build();
            if ((await client.ConnectAsync(options, limit.Token)).ResultCode is var admitted and not MqttClientConnectResultCode.Success)
            {
                throw new DeliveryException($"{mqtt.Access.Display} answered {admitted}");
            }

            var published = await client.PublishStringAsync(
                template.Format(new TurbineId(notification.Farm, notification.Turbine)),
                notification.ToJson(),
                MqttQualityOfServiceLevel.AtLeastOnce,
                cancellationToken: limit.Token
            );
            await client.TryDisconnectAsync();
            if (!published.IsSuccess)
            {
                throw new DeliveryException($"{mqtt.Access.Display} answered {published.ReasonCode}");
            }
        }
        catch (Exception error) when (error is not DeliveryException && !cancellation.IsCancellationRequested)
        {
            var trouble =
                error is OperationCanceledException ? "does not answer" : $"cannot be reached: {error.GetBaseException().Message}";
            throw new DeliveryException($"{mqtt.Access.Display} {trouble}");
        }
    }
}
