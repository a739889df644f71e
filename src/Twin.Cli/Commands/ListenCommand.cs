using System.Collections.Concurrent;
using System.CommandLine;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;
using Twin.Cli.Reports;
using Twin.Core;
using Twin.Mqtt;
using Twin.Scada;
using Twin.Scada.Payloads;
using Twin.Scada.Survey;
using Twin.Scada.Topics;
using Twin.Service.Health;
using Twin.Service.Mqtt;

namespace Twin.Cli.Commands;

internal static class ListenCommand
{
    private const double UsualSeconds = 30;
    private const double MostSeconds = 86_400;

    // Listening ends early at either. A plant shows all its tags long before.
    private const int MostMessages = 100_000;
    private const long MostBytes = 64 << 20;

    public static Command Create()
    {
        var topic = new Option<string>("--topic") { HelpName = "FILTER", Description = "The topics to listen to. Default: #" };
        var seconds = new Option<double?>("--seconds")
        {
            HelpName = "N",
            Description = $"How long to listen. Ctrl+C ends it sooner. Default: {UsualSeconds}",
        };
        var json = new Option<bool>("--json") { Description = "Print only the proposed configuration, ready for --config." };
        var command = new Command(
            "listen",
            """
            Show what a broker carries, and propose the Sources that read it. It publishes nothing.
            Example: twin listen --mqtt mqtt://127.0.0.1:1883 --seconds 60
            """
        )
        {
            topic,
            seconds,
            json,
        };
        var brokerFlags = new BrokerFlags(command, $"The broker. Default: {BrokerAccess.DefaultUrl}", publishes: false);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = brokerFlags.Load(parsed);
                var filter = parsed.GetValue(topic) ?? "#";
                var duration = parsed.GetValue(seconds) ?? UsualSeconds;
                InputGuard.Require(TopicTemplate.TryParseFilter(filter, out var template, out var problem), $"--topic: {problem}");
                InputGuard.Require(duration is > 0 and <= MostSeconds, $"--seconds: must be above 0 and at most {MostSeconds}.");

                var messages = await HearAsync(settings.Mqtt.Access, template.Filter, TimeSpan.FromSeconds(duration), cancellation);
                if (messages.Count == 0)
                {
                    throw new IOException(
                        "No message came. Listen for longer with --seconds, and check --topic and what this user may read."
                    );
                }

                var sources = BrokerSurvey.Of(
                    messages,
                    settings.Mqtt.Template,
                    settings.Input.ToReadOptions(),
                    DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()
                );
                SurveyText.Describe(sources, parsed.GetValue(json) ? Console.Error : Console.Out);
                if (parsed.GetValue(json) || sources.Exists(source => source.IsProposed))
                {
                    Console.Write(
                        parsed.GetValue(json)
                            ? ""
                            : "Put this in twin.json, or only its Sources if that file has Mqtt already. "
                                + "Then start the service with: twin run --config twin.json\n\n"
                    );
                    Console.WriteLine(SurveyText.Configuration(sources, settings.Mqtt));
                }
            }
        );
        return command;
    }

    private static async Task<List<Message>> HearAsync(
        BrokerAccess broker,
        string filter,
        TimeSpan duration,
        CancellationToken cancellation
    )
    {
        var messages = new ConcurrentQueue<Message>();
        var ended = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        long bytes = 0;
        using var client = new MqttClientFactory().CreateMqttClient();
        client.DisconnectedAsync += _ => Task.FromResult(ended.TrySetResult("The broker closed the connection."));
        client.ApplicationMessageReceivedAsync += received =>
        {
            var published = received.ApplicationMessage;
            if (messages.Count >= MostMessages || bytes >= MostBytes)
            {
                ended.TrySetResult("That is enough to go by.");
            }
            else if (published.Payload.Length <= Limits.PayloadBytes)
            {
                bytes += published.Payload.Length;
                messages.Enqueue(published.ToMessage(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()));
            }

            return Task.CompletedTask;
        };

        await JoinAsync(client, broker, filter, cancellation);
        Console.Error.WriteLine(
            FormattableString.Invariant($"Listening to {SafeText.Quote(filter)} at {broker.Display} for {duration.TotalSeconds:0.#} s...")
        );
        await Task.WhenAny(ended.Task, Task.Delay(duration, cancellation));
        if (ended.Task.IsCompleted)
        {
            Console.Error.WriteLine(await ended.Task);
        }

        await client.TryDisconnectAsync();
        return [.. messages];
    }

    // An id of its own and a clean session leave the service's session, and what waits in it, alone.
    private static async Task JoinAsync(IMqttClient client, BrokerAccess broker, string filter, CancellationToken cancellation)
    {
        using var limit = Deadline.After(TimeSpan.FromSeconds(15), cancellation);
        try
        {
            var answer = await client.JoinAsync(
                broker.CreateOptions($"twinlisten{Guid.NewGuid():N}"[..23]).WithCleanSession().Build(),
                limit.Token
            );
            if (answer.ResultCode != MqttClientConnectResultCode.Success)
            {
                throw new IOException(
                    $"The broker at {broker.Display} answered {answer.ResultCode}. "
                        + "Check --username, --protocol, and the password in TWIN_Mqtt__Password."
                );
            }

            var granted = (await client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce, limit.Token))
                .Items.First()
                .ResultCode;
            if (granted > MqttClientSubscribeResultCode.GrantedQoS2)
            {
                throw new IOException(
                    $"The broker at {broker.Display} answered {granted} for {SafeText.Quote(filter)}. "
                        + "Name topics that this user may read with --topic."
                );
            }
        }
        catch (Exception error)
            when (error is MqttCommunicationException or MqttProtocolViolationException or OperationCanceledException
                && !cancellation.IsCancellationRequested
            )
        {
            var reason = error is OperationCanceledException ? "no answer" : error.GetBaseException().Message.TrimEnd('.');
            var advice = ServerTrust.AdviceOn(error) ?? "Check --mqtt (mqtts:// for TLS)";
            throw new IOException($"Cannot connect to {broker.Display}: {reason}. {advice}.", error);
        }
    }
}
