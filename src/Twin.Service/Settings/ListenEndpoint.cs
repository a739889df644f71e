using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace Twin.Service.Settings;

/// <summary>What the two listeners, HTTP and the hosted broker, have in common.</summary>
internal static class ListenEndpoint
{
    public const string NotAnAddress = "must be an IP address such as 127.0.0.1, or 0.0.0.0 for all.";

    public static IPAddress? Parse(string address) =>
        address.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? IPAddress.Loopback
        : IPAddress.TryParse(address, out var parsed) ? parsed
        : null;

    public static bool IsLoopback(string host) => Parse(host) is { } address && IPAddress.IsLoopback(address);

    /// <summary>Where a client on this machine finds a listener.</summary>
    public static IPEndPoint Reachable(string address, int port) =>
        new(
            Parse(address) switch
            {
                null => IPAddress.Loopback,
                var any when any.Equals(IPAddress.Any) => IPAddress.Loopback,
                var any when any.Equals(IPAddress.IPv6Any) => IPAddress.IPv6Loopback,
                var one => one,
            },
            port
        );

    /// <summary>Compares a secret in a time that reveals neither its content nor its length.</summary>
    public static bool IsSecret(ReadOnlySpan<byte> offered, string secret) =>
        CryptographicOperations.FixedTimeEquals(SHA256.HashData(offered), SHA256.HashData(Encoding.UTF8.GetBytes(secret)));
}
