using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Net.WebSockets;
using MQTTnet.Channel;

namespace Twin.Mqtt;

/// <summary>
/// Opens the stream that carries MQTT: TCP, with TLS and a WebSocket on top where they are asked for. The library's own TLS
/// sends a client's certificate without its intermediates, and its WebSockets know no private authority.
/// </summary>
/// <param name="webSocket">The address of the WebSocket, if there is one.</param>
internal sealed class BrokerTransport(SslClientAuthenticationOptions? tls, Uri? webSocket) : IMqttClientStreamProvider
{
    // Small socket buffers stall on every delayed TCP acknowledgement, which costs half a second a large message.
    private const int SocketBufferBytes = 1 << 20;

    public async Task<Stream> ConnectAsync(EndPoint brokerEndPoint, CancellationToken cancellationToken)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp)
        {
            NoDelay = true,
            ReceiveBufferSize = SocketBufferBytes,
            SendBufferSize = SocketBufferBytes,
        };
        try
        {
            await socket.ConnectAsync(brokerEndPoint, cancellationToken);
            var stream = new NetworkStream(socket, ownsSocket: true);
            if (webSocket is not null)
            {
                return await UpgradeAsync(stream, webSocket, cancellationToken);
            }

            if (tls is null)
            {
                return stream;
            }

            var secure = new SslStream(stream);
            await secure.AuthenticateAsClientAsync(tls, cancellationToken);
            return secure;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private async Task<Stream> UpgradeAsync(Stream stream, Uri address, CancellationToken cancellation)
    {
        using var http = new HttpMessageInvoker(
            new SocketsHttpHandler
            {
                ConnectCallback = (_, _) => ValueTask.FromResult(stream),
                SslOptions = tls ?? new SslClientAuthenticationOptions(),
                UseProxy = false,
                AllowAutoRedirect = false,
            }
        );
        var client = new ClientWebSocket();
        client.Options.AddSubProtocol("mqtt");

        // MQTT has pings of its own.
        client.Options.KeepAliveInterval = TimeSpan.Zero;
        await client.ConnectAsync(address, http, cancellation);
        return WebSocketStream.Create(client, WebSocketMessageType.Binary, closeTimeout: TimeSpan.Zero);
    }
}
