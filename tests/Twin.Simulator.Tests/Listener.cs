using System.Buffers;
using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Protocol;
using Twin.Core.Telemetry;
using Twin.Mqtt;
using Twin.Scada;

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
        await client.ConnectAsync(new BrokerAccess { Url = broker.Url }.CreateOptions("listener").WithCleanSession(false).WithSessionExpiryInterval(uint.MaxValue).Build());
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

        var parser = new PayloadParser(new ReadOptions());
        return [.. messages.Where(message => message.Payload.Length > 0).SelectMany(message =>
        {
            List<Sample> samples = [];
            List<string> problems = [];
            parser.Parse(message.Payload, samples, problems);
            Assert.Empty(problems);
            return samples.Select(sample => (message.Topic, sample));
        })];
    }

    public void Dispose() => client?.Dispose();
}
