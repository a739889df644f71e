using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;

namespace Twin.Mqtt;

/// <summary>How a client reaches a broker. The service's subscriber and the publishers share it.</summary>
internal sealed record BrokerAccess
{
    public const string DefaultUrl = "mqtt://127.0.0.1:1883";
    private const int PlainPort = 1883;
    private const int TlsPort = 8883;

    // Where most brokers serve WebSockets. Mosquitto takes any path.
    private const string UsualPath = "/mqtt";

    /// <summary>
    /// mqtt://, mqtts://, ws:// or wss://, with an optional port and user:password@. A WebSocket may have a path and a query.
    /// </summary>
    public string Url { get; init; } = DefaultUrl;

    public string? Username { get; init; }

    public string? Password { get; init; }

    /// <summary>PEM certificates to trust in place of the system's.</summary>
    public string? CaFile { get; init; }

    /// <summary>The client's certificate and any intermediates, as PEM or PKCS #12.</summary>
    public string? CertificateFile { get; init; }

    /// <summary>The PEM key, where the certificate's file does not hold it.</summary>
    public string? KeyFile { get; init; }

    public string? KeyPassword { get; init; }

    /// <summary>"5" or "3.1.1".</summary>
    public string Protocol { get; init; } = "5";

    /// <summary>The address without credentials, safe to print.</summary>
    public string Display => Parse() is { } address ? $"{address.Scheme}://{address.Host}:{PortOf(address)}" : "the broker";

    /// <summary>Each fault, with the name of its setting. No message repeats a value that could hold a secret.</summary>
    public IEnumerable<(string Key, string Problem)> Validate()
    {
        if (Parse() is not { } address)
        {
            yield return (
                nameof(Url),
                "must look like mqtt://host:1883, mqtts://host:8883 for TLS, or ws://host/mqtt or wss://host/mqtt for WebSockets. "
                    + "Give a password that holds / or # in Mqtt:Password."
            );
        }
        else if (!UsesTls(address) && (CaFile ?? CertificateFile) is not null)
        {
            yield return (nameof(Url), "must start with mqtts:// or wss:// for the certificates to be used.");
        }

        if (Protocol is not ("5" or "5.0" or "3.1.1"))
        {
            yield return (nameof(Protocol), "must be 5 or 3.1.1.");
        }

        if (KeyFile is not null && CertificateFile is null)
        {
            yield return (nameof(CertificateFile), "is needed with a key file.");
        }

        if (CaFile is not null && Fault(() => Authorities(CaFile)) is { } caFault)
        {
            yield return (nameof(CaFile), caFault);
        }

        if (CertificateFile is not null && Fault(() => Identity(CertificateFile)) is { } identityFault)
        {
            yield return (nameof(CertificateFile), identityFault);
        }
    }

    /// <summary>Options for settings that passed <see cref="Validate"/>.</summary>
    public MqttClientOptionsBuilder CreateOptions(string clientId)
    {
        var address = Parse() ?? throw new InvalidOperationException("The broker's address was not validated.");
        var builder = new MqttClientOptionsBuilder()
            .WithClientId(clientId)
            .WithEndPoint(new DnsEndPoint(address.DnsSafeHost, PortOf(address)))
            .WithStreamProvider(new BrokerTransport(UsesTls(address) ? TlsOptions(address) : null, WebSocketOf(address)))
            .WithProtocolVersion(Protocol == "3.1.1" ? MqttProtocolVersion.V311 : MqttProtocolVersion.V500);

        var inUrl = address.UserInfo.Length > 0 ? Array.ConvertAll(address.UserInfo.Split(':', 2), Uri.UnescapeDataString) : [];
        if ((Username ?? inUrl.ElementAtOrDefault(0)) is { } username)
        {
            builder.WithCredentials(username, Password ?? inUrl.ElementAtOrDefault(1));
        }

        return builder;
    }

    /// <summary>A record would print its secrets.</summary>
    public override string ToString() => Display;

    private static bool UsesTls(Uri address) => address.Scheme is "mqtts" or "ssl" or "tls" or "wss";

    private static bool UsesWebSocket(Uri address) => address.Scheme is "ws" or "wss";

    private static Uri? WebSocketOf(Uri address) =>
        UsesWebSocket(address)
            ? new UriBuilder(address)
            {
                UserName = "",
                Password = "",
                Path = address.AbsolutePath == "/" ? UsualPath : address.AbsolutePath,
            }.Uri
            : null;

    private static int PortOf(Uri address) => address.Port > 0 ? address.Port : UsualPortOf(address);

    private static int UsualPortOf(Uri address) => UsesTls(address) ? TlsPort : PlainPort;

    private static string? Fault(Func<X509Certificate2Collection> load)
    {
        try
        {
            return load().Count == 0 ? "holds no PEM certificate." : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            return $"cannot be loaded: {error.Message}";
        }
    }

    private static X509Certificate2Collection Authorities(string path)
    {
        var authorities = new X509Certificate2Collection();
        authorities.ImportFromPemFile(path);
        return authorities;
    }

    private SslClientAuthenticationOptions TlsOptions(Uri address)
    {
        var tls = new SslClientAuthenticationOptions
        {
            TargetHost = address.DnsSafeHost,
            CertificateRevocationCheckMode = X509RevocationMode.Online,
            RemoteCertificateValidationCallback = ServerTrust.Check,
        };
        var authorities = CaFile is null ? [] : Authorities(CaFile);
        if (CaFile is not null)
        {
            tls.CertificateChainPolicy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
            };
            tls.CertificateChainPolicy.CustomTrustStore.AddRange(authorities);
        }

        if (CertificateFile is not null)
        {
            var identity = Identity(CertificateFile);
            tls.ClientCertificateContext = SslStreamCertificateContext.Create(
                identity.First(certificate => certificate.HasPrivateKey),
                [.. identity, .. authorities],
                offline: true
            );
        }

        return tls;
    }

    // The certificate that has the key, and the others of its file.
    private X509Certificate2Collection Identity(string path)
    {
        if (!File.ReadAllText(path).Contains("-----BEGIN", StringComparison.Ordinal))
        {
            var all = X509CertificateLoader.LoadPkcs12CollectionFromFile(path, KeyPassword);
            return all.Any(certificate => certificate.HasPrivateKey) ? all : throw new CryptographicException("It holds no private key.");
        }

        using var pem = KeyPassword is null
            ? X509Certificate2.CreateFromPemFile(path, KeyFile)
            : X509Certificate2.CreateFromEncryptedPemFile(path, KeyPassword, KeyFile);

        // Windows cannot use a key that exists only in memory for TLS; a round trip through PKCS #12 gives it a home.
        return [X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), .. Authorities(path).Skip(1)];
    }

    private Uri? Parse() =>
        Uri.TryCreate(Url.Contains("://", StringComparison.Ordinal) ? Url : $"mqtt://{Url}", UriKind.Absolute, out var address)
        && address is { Host.Length: > 0, Fragment: "" }
        && (UsesWebSocket(address) || ((UsesTls(address) || address.Scheme is "mqtt" or "tcp") && address.PathAndQuery is "" or "/"))
            ? address
            : null;
}
