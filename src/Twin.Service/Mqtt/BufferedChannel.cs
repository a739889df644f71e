using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Channel;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using Twin.Service.Ingest;

namespace Twin.Service.Mqtt;

/// <summary>
/// The subscriber's socket. MQTTnet reads without limit into a queue of its own, and Mosquitto sends a backlog beyond
/// the agreed window, so the only way to bound memory is to stop reading here. Buffering both ways also saves four
/// system calls a message.
/// </summary>
internal sealed class BufferedChannel(MqttClientOptions options, Inbox inbox) : IMqttChannel, IMqttClientAdapterFactory
{
    private readonly MqttTcpChannel socket = new(options);
    private readonly byte[] received = new byte[64 << 10];
    private readonly ArrayBufferWriter<byte> unsent = new();
    private readonly SemaphoreSlim sending = new(1);
    private Memory<byte> unread;
    private volatile bool holding;

    public X509Certificate2 ClientCertificate => socket.ClientCertificate;

    public EndPoint RemoteEndPoint => socket.RemoteEndPoint;

    public EndPoint LocalEndPoint => socket.LocalEndPoint;

    public bool IsSecureConnection => socket.IsSecureConnection;

    public IMqttChannelAdapter CreateClientAdapter(MqttClientOptions options, MqttPacketInspector packetInspector, IMqttNetLogger logger) =>
        new MqttChannelAdapter(
            this,
            new MqttPacketFormatterAdapter(
                options.ProtocolVersion,
                new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax)
            ),
            logger
        );

    public Task ConnectAsync(CancellationToken cancellationToken) => socket.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => socket.DisconnectAsync(cancellationToken);

    public Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        unread.IsEmpty
            ? ReceiveAsync(buffer.AsMemory(offset, count), cancellationToken)
            : Task.FromResult(TakeUnread(buffer.AsSpan(offset, count)));

    public async Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken)
    {
        await sending.WaitAsync(cancellationToken);
        try
        {
            foreach (var part in buffer)
            {
                unsent.Write(part.Span);
            }

            if (!holding && unsent.WrittenCount > 0)
            {
                await socket.WriteAsync(new ReadOnlySequence<byte>(unsent.WrittenMemory), isEndOfPacket, cancellationToken);
                unsent.ResetWrittenCount();
            }
        }
        finally
        {
            sending.Release();
        }
    }

    /// <summary>Sends all the packets that the action writes in one go.</summary>
    public async Task TogetherAsync(Func<Task> write, CancellationToken cancellation)
    {
        holding = true;
        try
        {
            await write();
        }
        finally
        {
            holding = false;
        }

        await WriteAsync(ReadOnlySequence<byte>.Empty, isEndOfPacket: true, cancellation);
    }

    public void Dispose() => socket.Dispose();

    private async Task<int> ReceiveAsync(Memory<byte> into, CancellationToken cancellation)
    {
        await inbox.WaitForRoomAsync(cancellation);
        unread = received.AsMemory(0, await socket.ReadAsync(received, 0, received.Length, cancellation));
        return TakeUnread(into.Span);
    }

    private int TakeUnread(Span<byte> into)
    {
        var count = Math.Min(into.Length, unread.Length);
        unread.Span[..count].CopyTo(into);
        unread = unread[count..];
        return count;
    }
}
