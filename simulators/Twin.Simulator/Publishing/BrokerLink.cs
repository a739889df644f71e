using System.Diagnostics;
using System.Net.Sockets;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;
using Polly;
using Polly.Retry;
using Polly.Timeout;
using Twin.Mqtt;
using Twin.Scada;

namespace Twin.Simulator;

internal enum Delivery
{
    Heard,

    /// <summary>The broker took the message, but said that nobody is subscribed to it.</summary>
    Unheard,

    /// <summary>The broker did not take it, and <see cref="BrokerLink.MostPacketBytes"/> is now half its size.</summary>
    TooLarge,
}

/// <summary>
/// Sends one message at a time at QoS 1, again and again until the broker acknowledges it. With only one in flight, no
/// message can overtake another, so a value that was corrected never comes back after its correction.
/// </summary>
internal sealed class BrokerLink : IAsyncDisposable
{
    /// <summary>The service's own broker gives this reason for a message that went to its store instead of to a subscriber.</summary>
    private const string StoredReason = "stored";

    // The strictest brokers take 64 KB, and AWS IoT Core 128 KB. Over MQTT 3.1.1 a broker may acknowledge a larger message and drop it.
    private const int UsualPacketBytes = 60_000;

    // The service's own broker has no such limit, and syncs its disk for each message.
    private const int HostedPacketBytes = 1_000_000;

    // MQTT's code for a packet that is too large. Mosquitto also gives it in an acknowledgement, where the library has no name for it.
    private const int PacketTooLarge = 0x95;

    // All that MQTT 3.1.1 can do about a large message is to hang up. No broker does so for a small one.
    private const int HangUpsOfALimit = 3;
    private const int SmallBytes = 2_000;

    // A connection can die without a word. A megabyte still passes in this time at 300 kbit/s.
    private static readonly TimeSpan AttemptLimit = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan FarewellLimit = TimeSpan.FromSeconds(2);

    // A broker that restarts without persistence has forgotten its subscribers, and they need this long to come back.
    private static readonly TimeSpan SubscriberGrace = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan SubscriberPause = TimeSpan.FromMilliseconds(100);

    private readonly PublisherOptions options;
    private readonly ResiliencePipeline sending;

    // 23 characters, which every broker must accept. Two publishers with one id would cut each other off.
    private readonly string clientId = $"twinpub{Guid.NewGuid():N}"[..23];
    private IMqttClient? client;
    private long? unheardSince;
    private bool heardEver;
    private bool heardOnThisConnection;
    private string? trouble;
    private int hangUps;
    private int? chosenBytes;
    private int announcedBytes = int.MaxValue;
    private bool hosted;

    public BrokerLink(PublisherOptions options)
    {
        this.options = options;
        chosenBytes = options.MessageBytes;
        sending = Persist(options.Patience, WarnOnce);
    }

    /// <summary>The size of the largest packet that is sent, with its topic.</summary>
    public int MostPacketBytes => Math.Min(announcedBytes, chosenBytes ?? (hosted ? HostedPacketBytes : UsualPacketBytes));

    /// <exception cref="IOException">No broker answers, or it refuses this client.</exception>
    public async Task OpenAsync(CancellationToken cancellation)
    {
        try
        {
            await Persist(options.StartPatience, reason => trouble = reason).ExecuteAsync(ConnectAsync, cancellation);
        }
        catch (TimeoutRejectedException error)
        {
            throw new IOException(
                $"Cannot connect to {options.Broker.Display}: {trouble ?? "no answer"}. "
                    + "Start 'twin run', which hosts a broker, or check --mqtt (mqtts:// for TLS).",
                error
            );
        }
    }

    /// <exception cref="IOException">The broker refuses the message, or stays away too long.</exception>
    public async Task<Delivery> SendAsync(string topic, byte[] payload, CancellationToken cancellation)
    {
        var message = new MqttApplicationMessage
        {
            Topic = topic,
            PayloadSegment = payload,
            QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
        };
        trouble = null;
        hangUps = 0;
        try
        {
            var delivery = await SendUntilHeardAsync(message, cancellation);
            if (delivery == Delivery.TooLarge)
            {
                chosenBytes = payload.Length / 2;
                options.Warn($"{options.Broker.Display} does not take a message of {payload.Length:N0} bytes. Going on with half of that.");
            }
            else if (trouble is not null)
            {
                options.Warn($"Publishing to {options.Broker.Display} again.");
            }

            return delivery;
        }
        catch (TimeoutRejectedException error)
        {
            throw new IOException(
                $"Gave up on {options.Broker.Display} after {options.Patience.TotalSeconds:0} s: {trouble ?? "no answer"}.",
                error
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            if (client is { IsConnected: true })
            {
                using var limit = new CancellationTokenSource(FarewellLimit);
                await client.DisconnectAsync(new MqttClientDisconnectOptions(), limit.Token);
            }
        }
        catch (Exception error) when (CanPass(error))
        {
            // Whatever was acknowledged is delivered, with or without a farewell.
        }

        Drop();
    }

    // The client reports a lost connection in each of these ways, according to what it was doing at the time.
    private static bool CanPass(Exception error) =>
        error
            is MqttCommunicationException
                or MqttProtocolViolationException
                or SocketException
                or ObjectDisposedException
                or OperationCanceledException
                or TimeoutRejectedException;

    private static string Describe(Exception error) =>
        error switch
        {
            TimeoutRejectedException => "no answer",
            OperationCanceledException
            or ObjectDisposedException
            or MqttClientDisconnectedException
            or MqttClientUnexpectedDisconnectReceivedException => "the connection was closed",
            _ => SafeText.ForTerminal(error.GetBaseException().Message.TrimEnd('.')),
        };

    // On each connection, a message is sent again for a while until somebody has subscribed. At first that is a service which is
    // still starting, and later one that the broker has forgotten.
    private async Task<Delivery> SendUntilHeardAsync(MqttApplicationMessage message, CancellationToken cancellation)
    {
        var began = Stopwatch.GetTimestamp();
        while (true)
        {
            var delivery = await sending.ExecuteAsync(attempt => PublishAsync(message, attempt), cancellation);
            var patience = heardEver ? SubscriberGrace : options.SubscriberPatience;
            if (delivery != Delivery.Unheard || heardOnThisConnection || Stopwatch.GetElapsedTime(unheardSince!.Value) >= patience)
            {
                return delivery;
            }

            if (heardEver)
            {
                WarnOnce("its subscriber has not come back");
            }

            // A link that keeps dropping would begin that wait anew for ever.
            if (Stopwatch.GetElapsedTime(began) >= options.Patience + patience)
            {
                return delivery;
            }

            await Task.Delay(SubscriberPause, cancellation);
        }
    }

    // Only the first trouble of a message is told. The last is kept for the error.
    private void WarnOnce(string reason)
    {
        if (trouble is null)
        {
            options.Warn(
                $"Cannot publish to {options.Broker.Display}: {reason}. Trying again for up to {options.Patience.TotalSeconds:0} s."
            );
        }

        trouble = reason;
    }

    private static ResiliencePipeline Persist(TimeSpan patience, Action<string> onFailure) =>
        new ResiliencePipelineBuilder()
            .AddTimeout(patience)
            .AddRetry(
                new RetryStrategyOptions
                {
                    ShouldHandle = attempt =>
                        new(
                            !attempt.Context.CancellationToken.IsCancellationRequested
                                && attempt.Outcome.Exception is { } error
                                && CanPass(error)
                        ),
                    MaxRetryAttempts = int.MaxValue,
                    Delay = TimeSpan.FromMilliseconds(100),
                    BackoffType = DelayBackoffType.Linear,
                    MaxDelay = TimeSpan.FromSeconds(2),
                    OnRetry = attempt =>
                    {
                        onFailure(Describe(attempt.Outcome.Exception!));
                        return default;
                    },
                }
            )
            .AddTimeout(AttemptLimit)
            .Build();

    private async ValueTask ConnectAsync(CancellationToken cancellation)
    {
        Drop();
        client = new MqttClientFactory().CreateMqttClient();
        var settings = options.Broker.CreateOptions(clientId).WithCleanSession().WithKeepAlivePeriod(2 * AttemptLimit).Build();
        var answer = await ExchangeAsync(() => client.JoinAsync(settings, cancellation), cancellation);
        var said = $"it answered {answer.ResultCode}";
        switch (answer.ResultCode)
        {
            case MqttClientConnectResultCode.Success:
                unheardSince = null;
                heardOnThisConnection = false;
                announcedBytes = answer.MaximumPacketSize is > 0 and < int.MaxValue and var most ? (int)most : int.MaxValue;
                break;
            case MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized:
                throw Refusal($"the credentials ({said}). Give --username, and the password in TWIN_Mqtt__Password");
            case MqttClientConnectResultCode.UnsupportedProtocolVersion:
                throw Refusal($"MQTT {options.Broker.Protocol}. Choose 5 or 3.1.1 with --protocol");
            case MqttClientConnectResultCode.ServerUnavailable
            or MqttClientConnectResultCode.ServerBusy
            or MqttClientConnectResultCode.UnspecifiedError
            or MqttClientConnectResultCode.QuotaExceeded
            or MqttClientConnectResultCode.ConnectionRateExceeded:
                throw new MqttCommunicationException(said);
            default:
                throw Refusal($"the connection ({said})");
        }
    }

    private async ValueTask<Delivery> PublishAsync(MqttApplicationMessage message, CancellationToken cancellation)
    {
        if (client is not { IsConnected: true })
        {
            await ConnectAsync(cancellation);
        }

        MqttClientPublishResult answer;
        try
        {
            answer = await ExchangeAsync(() => client!.PublishAsync(message, cancellation), cancellation);
        }
        catch (Exception error) when (CanPass(error) && !cancellation.IsCancellationRequested && IsForItsSize(message, error))
        {
            return Delivery.TooLarge;
        }

        var said = $"it answered {answer.ReasonCode}";
        switch (answer.ReasonCode)
        {
            case MqttClientPublishReasonCode.Success:
            case MqttClientPublishReasonCode.NoMatchingSubscribers when answer.ReasonString == StoredReason:
                heardEver = true;
                heardOnThisConnection = true;
                hosted = answer.ReasonString == StoredReason;
                return Delivery.Heard;
            case (MqttClientPublishReasonCode)PacketTooLarge:
                return Delivery.TooLarge;
            case MqttClientPublishReasonCode.NoMatchingSubscribers:
                unheardSince ??= Stopwatch.GetTimestamp();
                return Delivery.Unheard;
            case MqttClientPublishReasonCode.NotAuthorized
            or MqttClientPublishReasonCode.TopicNameInvalid
            or MqttClientPublishReasonCode.PayloadFormatInvalid:
                throw Refusal($"a message to {SafeText.Quote(message.Topic)} ({said}). Check --topic, and what this user may publish");
            default:
                throw new MqttCommunicationException(said);
        }
    }

    // Each hang-up after the first is that of a broker which has just accepted a new connection.
    private bool IsForItsSize(MqttApplicationMessage message, Exception error)
    {
        hangUps++;
        var told =
            error.GetBaseException() is MqttClientUnexpectedDisconnectReceivedException
            {
                ReasonCode: MqttDisconnectReasonCode.PacketTooLarge
            };
        return told || (hangUps >= HangUpsOfALimit && message.Payload.Length > SmallBytes);
    }

    /// <summary>An exchange that fails or runs out of time leaves the connection in an unknown state, so it is dropped.</summary>
    private async Task<T> ExchangeAsync<T>(Func<Task<T>> exchange, CancellationToken cancellation)
    {
        try
        {
            return await exchange().WaitAsync(cancellation);
        }
        catch (Exception error)
        {
            Drop();
            cancellation.ThrowIfCancellationRequested();
            if (ServerTrust.AdviceOn(error) is { } advice)
            {
                throw new IOException(
                    $"The TLS handshake with {options.Broker.Display} failed: {Describe(error.GetBaseException())}. {advice}.",
                    error
                );
            }

            throw;
        }
    }

    private IOException Refusal(string what) => new($"The broker at {options.Broker.Display} refused {what}.");

    private void Drop()
    {
        client?.Dispose();
        client = null;
    }
}
