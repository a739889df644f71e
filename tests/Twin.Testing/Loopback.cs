using System.Net;
using System.Net.Sockets;
using Xunit;

namespace Twin.Testing;

internal static class Loopback
{
    // Below the range of outgoing connections, so that a port stays free while its server is stopped on purpose.
    // Above 10080, which is the last of the ports that browsers refuse.
    private const int FirstPort = 11_000;
    private const int PortsPerProcess = 1000;
    private const int Ranges = 20;

    // Test projects run side by side. Each claims a range by listening on its first port for as long as it runs.
    private static readonly Socket Claim = ClaimRange();
    private static int taken;

    public static int FreePort()
    {
        var claimedPort = ((IPEndPoint)Claim.LocalEndPoint!).Port;
        for (var attempt = 0; attempt < PortsPerProcess; attempt++)
        {
            var port = claimedPort + (Interlocked.Increment(ref taken) % PortsPerProcess);
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException)
            {
                // In use: try the next.
            }
        }

        throw new InvalidOperationException("No free loopback port.");
    }

    /// <summary>Waits until the server accepts connections on the port.</summary>
    public static Task ListeningAsync(int port, ChildProcess server) =>
        Eventually.PassesAsync(async () =>
        {
            if (server.HasExited)
            {
                throw new InvalidOperationException($"The server ended before it listened: {server.Output}{server.Error}");
            }

            using var client = new TcpClient();
            try
            {
                await client.ConnectAsync(IPAddress.Loopback, port);
            }
            catch (SocketException)
            {
                Assert.Fail($"Nothing listens on port {port}: {server.Output}{server.Error}");
            }
        });

    private static Socket ClaimRange()
    {
        for (var range = 0; range < Ranges; range++)
        {
            var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                socket.Bind(new IPEndPoint(IPAddress.Loopback, FirstPort + (range * PortsPerProcess)));
                socket.Listen();
                return socket;
            }
            catch (SocketException)
            {
                socket.Dispose();
            }
        }

        throw new InvalidOperationException("No free range of loopback ports.");
    }
}
