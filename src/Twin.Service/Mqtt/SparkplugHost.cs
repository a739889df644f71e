using System.Text.Json;
using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;
using Twin.Mqtt;
using Twin.Scada.Sources;
using Twin.Scada.Sparkplug;
using Twin.Service.Health;

namespace Twin.Service.Mqtt;

/// <summary>
/// What Twin publishes as a Sparkplug host, where a source's settings ask for it: that the primary host is online, so
/// that nodes store their data while it is not, and requests for a new birth. It is online only while Twin is subscribed.
/// </summary>
/// <param name="hostId">Null to ask for births and be no primary host.</param>
internal sealed class SparkplugHost(string? hostId, MqttSettings mqtt, SourceSet sources, ServiceStatus status, TimeProvider clock)
    : BackgroundService
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    // A birth is large, and a node may take a while to make it.
    private static readonly TimeSpan RebirthPause = TimeSpan.FromSeconds(30);

    private readonly Dictionary<string, DateTimeOffset> askedAt = [];
    private volatile bool contradicted;

    private string StateTopic => $"{SparkplugPayload.Namespace}/STATE/{hostId}";

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var retry = Retry.Forever(
            _ => true,
            error =>
                status.Fail(
                    Part.Broker,
                    $"Cannot act as a Sparkplug host at {mqtt.Access.Display}: {error.GetBaseException().Message.TrimEnd('.')}. "
                        + "Trying again.",
                    StateTopic
                )
        );
        while (true)
        {
            await Task.Delay(Pause, clock, stoppingToken);
            await retry.ExecuteAsync(async cancellation => await ServeAsync(cancellation), stoppingToken);
        }
    }

    private static byte[] State(bool online, long stampMs) => JsonSerializer.SerializeToUtf8Bytes(new { online, timestamp = stampMs });

    private static async Task PublishAsync(IMqttClient client, MqttApplicationMessage message)
    {
        using var limit = new CancellationTokenSource(Patience);
        if (await client.PublishAsync(message, limit.Token) is { IsSuccess: false } refused)
        {
            throw new MqttCommunicationException($"the broker answered {refused.ReasonCode} for {message.Topic}");
        }
    }

    private async Task ServeAsync(CancellationToken cancellation)
    {
        if (!status.Subscribed)
        {
            return;
        }

        using var client = new MqttClientFactory().CreateMqttClient();
        var stampMs = clock.NowMs();
        await ConnectAsync(client, stampMs, cancellation);
        try
        {
            contradicted = hostId is not null;
            while (status.Subscribed && client.IsConnected)
            {
                if (contradicted)
                {
                    contradicted = false;
                    await PublishStateAsync(client, online: true, stampMs);
                }

                await AskForBirthsAsync(client);
                status.Recover(Part.Broker, StateTopic);
                await Task.Delay(Pause, clock, cancellation);
            }
        }
        finally
        {
            // A client that says goodbye has its will dropped, so it says that it is offline itself.
            if (client.IsConnected)
            {
                await PublishStateAsync(client, online: false, stampMs);
                await client.TryDisconnectAsync();
            }
        }
    }

    private async Task ConnectAsync(IMqttClient client, long stampMs, CancellationToken cancellation)
    {
        var options = mqtt.Access.CreateOptions($"{mqtt.OwnClientPrefix}-host-{hostId}").WithCleanSession().WithTimeout(Patience);
        if (hostId is not null)
        {
            options
                .WithWillTopic(StateTopic)
                .WithWillPayload(State(online: false, stampMs))
                .WithWillRetain()
                .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        }

        // The will of an earlier connection can come after this one has said that it is online.
        client.ApplicationMessageReceivedAsync += received =>
        {
            contradicted |=
                !received.ApplicationMessage.Retain
                && received.ApplicationMessage.ConvertPayloadToString()?.Contains("false", StringComparison.Ordinal) == true;
            return Task.CompletedTask;
        };

        using var limit = Deadline.After(Patience, cancellation);
        if ((await client.JoinAsync(options.Build(), limit.Token)).ResultCode is var answer and not MqttClientConnectResultCode.Success)
        {
            throw new MqttCommunicationException($"the broker answered {answer}");
        }

        if (hostId is not null)
        {
            await client.SubscribeAsync(StateTopic, MqttQualityOfServiceLevel.AtLeastOnce, limit.Token);
        }
    }

    private Task PublishStateAsync(IMqttClient client, bool online, long stampMs) =>
        hostId is null
            ? Task.CompletedTask
            : PublishAsync(
                client,
                new MqttApplicationMessage
                {
                    Topic = StateTopic,
                    PayloadSegment = State(online, stampMs),
                    Retain = true,
                    QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
                }
            );

    private async Task AskForBirthsAsync(IMqttClient client)
    {
        var now = clock.GetUtcNow();
        var nodes = sources.NodesToAsk(hostId);
        foreach (var answered in askedAt.Keys.Except(nodes).ToList())
        {
            askedAt.Remove(answered);
        }

        foreach (var node in nodes.Where(node => now - askedAt.GetValueOrDefault(node) >= RebirthPause))
        {
            askedAt[node] = now;
            var stampMs = (ulong)now.ToUnixTimeMilliseconds();
            var request = new SparkplugPayload
            {
                Timestamp = stampMs,
                Metrics =
                {
                    new Metric
                    {
                        Name = "Node Control/Rebirth",
                        Timestamp = stampMs,
                        Type = MetricType.Boolean,
                        BooleanValue = true,
                    },
                },
            };
            var topic = $"{SparkplugPayload.Namespace}/{node.Replace("/", "/NCMD/", StringComparison.Ordinal)}";
            await PublishAsync(client, new MqttApplicationMessage { Topic = topic, PayloadSegment = request.ToBytes() });
        }
    }
}
