using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Twin.Testing;

/// <summary>Passes connections on to a loopback port, and cuts them when told to.</summary>
internal sealed class TcpRelay : IDisposable
{
    private readonly TcpListener listener;
    private readonly ConcurrentQueue<Socket> sockets = [];

    public TcpRelay(int targetPort)
    {
        listener = new TcpListener(IPAddress.Loopback, Port);
        listener.Start();
        _ = AcceptAsync(targetPort);
    }

    public int Port { get; } = Loopback.FreePort();

    /// <summary>Resets every open connection, losing whatever is on its way. Returns whether there was any.</summary>
    public bool Cut()
    {
        var any = !sockets.IsEmpty;
        while (sockets.TryDequeue(out var socket))
        {
            socket.Close(0);
        }

        return any;
    }

    public void Dispose()
    {
        listener.Dispose();
        Cut();
    }

    private async Task AcceptAsync(int targetPort)
    {
        while (true)
        {
            _ = RelayAsync(await listener.AcceptSocketAsync(), targetPort);
        }
    }

    private async Task RelayAsync(Socket client, int targetPort)
    {
        var server = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await using var near = new NetworkStream(client, ownsSocket: true);
        await server.ConnectAsync(IPAddress.Loopback, targetPort);
        await using var far = new NetworkStream(server, ownsSocket: true);
        sockets.Enqueue(client);
        sockets.Enqueue(server);
        await Task.WhenAny(near.CopyToAsync(far), far.CopyToAsync(near));
    }
}
