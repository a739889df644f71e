using System.Buffers;
using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Protocol;
using Twin.Core.Telemetry;
using Twin.Mqtt;
using Twin.Scada.Payloads;
using Twin.Scada.Sources;
using Twin.Scada.Topics;
using Twin.Service.Configuration;
using Twin.Service.Ingest;

namespace Twin.Simulator.Tests;

/// <summary>Subscribes to everything, on a session that the broker keeps while the listener is away.</summary>
internal sealed class Listener(Mosquitto broker) : IDisposable
{
    private readonly ConcurrentQueue<(string Topic, byte[] Payload)> messages = new();
    private IMqttClient? client;

    public IReadOnlyList<(string Topic, byte[] Payload)> Messages => [.. messages];

    public static async Task<Listener> StartAsync(Mosquitto broker)
    {
        var listener = new Listener(broker);
        await listener.ConnectAsync();
        return listener;
    }

    public async Task ConnectAsync()
    {
        client?.Dispose();
        client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
        {
            messages.Enqueue((received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray()));
            return Task.CompletedTask;
        };
        await client.ConnectAsync(
            new BrokerAccess { Url = broker.Url }
                .CreateOptions("listener")
                .WithCleanSession(false)
                .WithSessionExpiryInterval(uint.MaxValue)
                .Build()
        );
        await client.SubscribeAsync("#", MqttQualityOfServiceLevel.AtLeastOnce);
    }

    public Task LeaveAsync() => client!.DisconnectAsync();

    /// <summary>All that has been published so far, in order of arrival.</summary>
    public async Task<List<(string Topic, Sample Sample)>> DrainAsync()
    {
        // The broker keeps a session's messages in order, so this one comes last.
        var marker = $"marker/{Guid.NewGuid()}";
        await client!.PublishStringAsync(marker, "", MqttQualityOfServiceLevel.AtLeastOnce);
        await Eventually.PassesAsync(() => Assert.Contains(marker, messages.Select(message => message.Topic)));

        var sources = new ServiceSettings
        {
            Sources = new Dictionary<string, SourceSettings> { ["all"] = new() { Topic = "#" } },
        }.OpenSources(new Dictionary<string, string>());
        var reader = new SourceReader(sources.Options.First(), SourceMemory.Blank());
        return
        [
            .. messages
                .Where(message => message.Payload.Length > 0)
                .SelectMany(message =>
                {
                    var (samples, problems) = reader.Read(
                        new Message(message.Topic, message.Payload, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()),
                        new NameParts("any", "any", null)
                    );
                    Assert.Empty(problems);
                    return samples.ConvertAll(record => (message.Topic, record.Sample));
                }),
        ];
    }

    public void Dispose() => client?.Dispose();
}
