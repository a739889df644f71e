using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using Twin.Core.Telemetry;
using Twin.Mqtt;
using Twin.Scada.Sources;
using Twin.Service.Health;
using Twin.Service.Ingest;

namespace Twin.Service.Mqtt;

/// <summary>Subscribes to an outside broker at QoS 1, on a session that the broker keeps while the service is away.</summary>
internal sealed partial class Subscriber(
    MqttSettings mqtt,
    SourceSet sources,
    Inbox inbox,
    SessionRecord record,
    ServiceStatus status,
    TimeProvider clock,
    ILogger<Subscriber> logger
) : BackgroundService
{
    // Mosquitto drops what waits beyond this window plus its queue, which is only 1,000 by default.
    private const ushort ReceiveMaximum = ushort.MaxValue - 1;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan ReconnectPause = TimeSpan.FromMilliseconds(500);

    // Not every broker says why it closes a connection. Two clients with one id drop each other as fast as they connect.
    private const int DropsOfARival = 4;

    // AWS IoT Core closes the connection at more.
    private const int FiltersAtOnce = 8;

    private static readonly TimeSpan RecordPause = TimeSpan.FromSeconds(30);

    private long? rivalSinceMs;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var broker = mqtt.Access.Display;
        var dropsInARow = 0;
        var connect = Retry.Forever(
            _ => true,
            error =>
            {
                dropsInARow = 0;
                status.Fail(Part.Broker, $"Cannot subscribe at {broker}: {error.GetBaseException().Message.TrimEnd('.')}. Trying again.");
            }
        );
        List<string> filters = [.. sources.Filters(), .. sources.EventFilters()];
        var shownFilters = string.Join(", ", filters);
        while (true)
        {
            using var session = await ConnectAsync();
            status.Recover(Part.Broker);
            status.Subscribed = true;
            LogSubscribed(shownFilters, broker);
            try
            {
                var subscribedAt = clock.GetTimestamp();
                var ended = await FollowAsync(session, stoppingToken);
                dropsInARow = clock.GetElapsedTime(subscribedAt) < Patience ? dropsInARow + 1 : 1;
                if (ended.Reason == MqttClientDisconnectReason.SessionTakenOver || dropsInARow >= DropsOfARival)
                {
                    ReportRival(broker);
                }

                status.Fail(
                    Part.Broker,
                    ended.Reason == MqttClientDisconnectReason.SessionTakenOver
                        ? $"Another client took over the session '{mqtt.SessionId}' at {broker}. Give each instance its own Mqtt:ClientId."
                        : $"Lost the connection to {broker}. Connecting again. "
                            + $"If this repeats, check that no other client uses the id '{mqtt.SessionId}'."
                );
            }
            finally
            {
                status.Subscribed = false;
            }

            await Task.Delay(ReconnectPause, stoppingToken);
        }

        async Task<Session> ConnectAsync()
        {
            try
            {
                return await connect.ExecuteAsync(async cancellation => await OpenAsync(filters, cancellation), stoppingToken);
            }
            catch (MQTTnet.Exceptions.MqttCommunicationException error) when (stoppingToken.IsCancellationRequested)
            {
                // MQTTnet reports a request that was cancelled as a time-out, which would end the service with an error.
                throw new OperationCanceledException("The service is stopping.", error, stoppingToken);
            }
        }
    }

    private async Task<MqttClientDisconnectedEventArgs> FollowAsync(Session session, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                return await session.Ended.WaitAsync(RecordPause, clock, stopping);
            }
            catch (TimeoutException)
            {
                if (inbox.IsEmpty)
                {
                    record.CaughtUp();
                }
            }
        }
    }

    // What the rival took is gone from the session, so the problem stands although the connection is back.
    private void ReportRival(string broker)
    {
        rivalSinceMs ??= EventTime.FromUtc(clock.ThisSecond()) - (DropsOfARival * (long)Patience.TotalMilliseconds);
        status.Fail(
            Part.Broker,
            $"Another client seems to use the id '{mqtt.SessionId}' at {broker}, and the messages that it gets are missing here. "
                + "Give each instance its own Mqtt:ClientId, "
                + $"replay what was sent since {EventTime.Format(rivalSinceMs.Value)}, and restart this service to clear this problem.",
            "rival"
        );
    }

    private async Task<Session> OpenAsync(List<string> filters, CancellationToken cancellation)
    {
        var builder = mqtt
            .Access.CreateOptions(mqtt.SessionId)
            .WithCleanSession(false)
            .WithKeepAlivePeriod(2 * Patience)
            .WithTimeout(Patience);
        var version5 = builder.Build().ProtocolVersion == MqttProtocolVersion.V500;
        var options = (version5 ? builder.WithSessionExpiryInterval(uint.MaxValue).WithReceiveMaximum(ReceiveMaximum) : builder).Build();
        var session = new Session(options, inbox, clock);
        try
        {
            using var limit = Deadline.After(Patience, cancellation);
            var answer = await session.Client.JoinAsync(options, limit.Token);
            if (answer.ResultCode != MqttClientConnectResultCode.Success)
            {
                throw new MqttCommunicationException(
                    $"the broker answered {answer.ResultCode}. Check Mqtt:Username, Mqtt:Password and Mqtt:Protocol"
                );
            }

            session.SkipsRetained = !version5 && answer.IsSessionPresent;
            var outdated = record.Connected(answer.IsSessionPresent, filters);
            if (answer.SessionExpiryInterval is > 0 and < uint.MaxValue and { } seconds)
            {
                LogShortSession(seconds);
            }

            // An answer can queue behind a whole backlog, so only the connection's own keep-alive limits these waits.

            foreach (var some in filters.Chunk(FiltersAtOnce))
            {
                await SubscribeAsync(session.Client, some, version5, cancellation);
            }

            // Only now, so that a topic which both an old and a new filter cover is never without one.
            var kept = new List<string>();
            foreach (var some in outdated.Chunk(FiltersAtOnce))
            {
                var answers = await session.Client.UnsubscribeAsync(
                    new MqttClientUnsubscribeOptions { TopicFilters = [.. some] },
                    cancellation
                );
                kept.AddRange(
                    answers
                        .Items.Where(item => item.ResultCode >= MqttClientUnsubscribeResultCode.UnspecifiedError)
                        .Select(item => item.TopicFilter)
                );
            }

            record.Subscribed([.. filters, .. kept]);
            return session;
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    private async Task SubscribeAsync(MqttClient client, string[] filters, bool version5, CancellationToken cancellation)
    {
        // A retained sample sent again on each connect could undo a later correction.
        var retained = version5 ? MqttRetainHandling.SendAtSubscribeIfNewSubscriptionOnly : MqttRetainHandling.SendAtSubscribe;
        var subscription = new MqttClientSubscribeOptionsBuilder();
        foreach (var filter in filters)
        {
            subscription.WithTopicFilter(filter, MqttQualityOfServiceLevel.AtLeastOnce, retainHandling: retained);
        }

        var granted = await client.SubscribeAsync(subscription.Build(), cancellation);
        foreach (var refused in granted.Items.Where(item => item.ResultCode != MqttClientSubscribeResultCode.GrantedQoS1))
        {
            // A broker that allows only the topics of telemetry must go on serving those.
            if (!sources.EventFilters().Contains(refused.TopicFilter.Topic))
            {
                throw new MqttCommunicationException(
                    $"the broker answered {refused.ResultCode} for {refused.TopicFilter.Topic}, where QoS 1 is needed"
                );
            }

            LogNoEvents(refused.ResultCode, refused.TopicFilter.Topic);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The broker keeps messages for only {Seconds} s while this service is away.")]
    private partial void LogShortSession(uint seconds);

    [LoggerMessage(LogLevel.Information, "Subscribed to {Filters} at {Broker}.")]
    private partial void LogSubscribed(string filters, string broker);

    [LoggerMessage(LogLevel.Warning, "The broker answered {Answer} for {Filter}, so events that are published there may not arrive.")]
    private partial void LogNoEvents(MqttClientSubscribeResultCode answer, string filter);

    /// <summary>
    /// One connection, with a client of its own. Packet ids are reused, so an acknowledgement that was late for this
    /// connection must never reach the next, where it could stand for a message that is not yet on disk.
    /// </summary>
    private sealed class Session : IMessageSender, IDisposable
    {
        private readonly TaskCompletionSource<MqttClientDisconnectedEventArgs> ended = new(
            TaskCreationOptions.RunContinuationsAsynchronously
        );
        private readonly BufferedChannel channel;

        public Session(MqttClientOptions options, Inbox inbox, TimeProvider clock)
        {
            channel = new BufferedChannel(options, inbox);
            Client = new MqttClient(channel, MqttNetNullLogger.Instance);
            Client.DisconnectedAsync += reason => Task.FromResult(ended.TrySetResult(reason));
            Client.ApplicationMessageReceivedAsync += received =>
            {
                received.AutoAcknowledge = false;
                var published = received.ApplicationMessage;
                var skipped = SkipsRetained && published is { Retain: true, Dup: false };
                inbox.Add(new InboundMessage(published.ToMessage(clock.NowMs()), this, received) { Skipped = skipped });
                return Task.CompletedTask;
            };
        }

        public MqttClient Client { get; }

        /// <summary>
        /// MQTT 3.1.1 cannot ask the broker not to repeat retained messages. They are acknowledged in their turn, and not read.
        /// </summary>
        public bool SkipsRetained { get; set; }

        public Task<MqttClientDisconnectedEventArgs> Ended => ended.Task;

        public async ValueTask AcknowledgeAsync(IReadOnlyList<InboundMessage> messages)
        {
            try
            {
                using var limit = new CancellationTokenSource(Patience);
                await channel.TogetherAsync(
                    async () =>
                    {
                        foreach (var message in messages)
                        {
                            await ((MqttApplicationMessageReceivedEventArgs)message.Receipt).AcknowledgeAsync(CancellationToken.None);
                        }
                    },
                    limit.Token
                );
            }
            catch (Exception)
            {
                // However the connection failed, the broker sends these again on the next, and they count as duplicates.
                channel.Dispose();
            }
        }

        public void Dispose()
        {
            Client.Dispose();
            channel.Dispose();
        }
    }
}
