using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;
using Twin.Scada.Sources;
using Twin.Service.Health;
using Twin.Service.Ingest;
using Twin.Service.Settings;

namespace Twin.Service.Mqtt;

/// <summary>
/// A broker inside the service. A subscriber of MQTTnet's broker loses messages when it falls behind, so telemetry goes
/// to the store from the publish hook instead: the publisher is acknowledged only when that hook returns.
/// </summary>
internal sealed partial class HostedBroker(
    MqttSettings mqtt,
    SourceSet sources,
    Inbox inbox,
    ServiceStatus status,
    TimeProvider clock,
    ILogger<HostedBroker> logger
) : IHostedService, IDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private MqttServer? server;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        // Left alone, the library listens on every interface of both families.
        var address = ListenEndpoint.Parse(mqtt.ListenAddress)!;
        var isV6 = address.AddressFamily == AddressFamily.InterNetworkV6;
        var options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(mqtt.ListenPort)
            .WithDefaultEndpointBoundIPAddress(isV6 ? IPAddress.None : address)
            .WithDefaultEndpointBoundIPV6Address(isV6 ? address : IPAddress.None)
            .WithConnectionBacklog(1024)
            .Build();
        server = new MqttServerFactory().CreateMqttServer(options);
        server.ValidatingConnectionAsync += Admit;
        server.InterceptingPublishAsync += StoreAsync;
        var endpoint = new IPEndPoint(address, mqtt.ListenPort);
        try
        {
            await server.StartAsync();
        }
        catch (SocketException error)
        {
            throw new IOException(
                $"The hosted broker cannot listen on {endpoint}: {error.Message}. "
                    + $"To use a broker that is already there, pass --mqtt mqtt://{endpoint}; for another port, pass --mqtt-port.",
                error
            );
        }

        status.Subscribed = true;
        var topics = string.Join(" or ", sources.Options.Select(source => source.Topic));
        LogHosting(endpoint, topics);
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        status.Subscribed = false;
        await stopping.CancelAsync();
        if (server is { IsStarted: true })
        {
            await server.StopAsync();
        }
    }

    public void Dispose()
    {
        server?.Dispose();
        stopping.Dispose();
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket ConnectPacket(ValidatingConnectionEventArgs client);

    private Task Admit(ValidatingConnectionEventArgs client)
    {
        // The standard lets a client leave its id to the broker, and mosquitto_pub does. The library then refuses it.
        if (string.IsNullOrEmpty(client.ClientId))
        {
            ConnectPacket(client).ClientId = client.AssignedClientIdentifier = Guid.NewGuid().ToString("N");
        }

        if (mqtt.Password is not null && !(ListenEndpoint.IsSecret(client.RawPassword, mqtt.Password) && client.UserName == mqtt.Username))
        {
            client.ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword;
        }

        return Task.CompletedTask;
    }

    // Telemetry on a mistyped topic is rejected with its reason, where an outside broker would drop it unseen.
    private async Task StoreAsync(InterceptingPublishEventArgs publish)
    {
        if (publish.ClientId.StartsWith(mqtt.OwnClientPrefix, StringComparison.Ordinal))
        {
            return;
        }

        try
        {
            await inbox.WaitForRoomAsync(stopping.Token);

            // A message is new as it is published, whether or not it is also to be retained.
            var message = publish.ApplicationMessage.ToMessage(clock.NowMs()) with { Retained = false };
            await inbox.StoreAsync(message).WaitAsync(stopping.Token);

            // The library answers "no matching subscribers", which is not the whole truth here.
            publish.Response.ReasonString = "stored";
        }
        catch (OperationCanceledException)
        {
            publish.ProcessPublish = false;
            publish.CloseConnection = true;
        }
    }

    [LoggerMessage(LogLevel.Information, "Hosting a broker at mqtt://{Endpoint}. Publish to {Topic}.")]
    private partial void LogHosting(IPEndPoint endpoint, string topic);
}
