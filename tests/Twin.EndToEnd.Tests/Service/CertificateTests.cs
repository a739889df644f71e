using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;

namespace Twin.EndToEnd.Tests.Service;

/// <summary>
/// A site's own authority, which has no revocation list. SSL_CERT_FILE puts it in the system's store for one child process.
/// </summary>
public sealed class CertificateTests : IDisposable
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;

    private readonly TempFolder folder = new();
    private readonly X509Certificate2 root;
    private readonly X509Certificate2 server;

    public CertificateTests()
    {
        root = Issue("root", null, isAuthority: true);
        server = Issue("server", root, isAuthority: false);
    }

    public void Dispose()
    {
        server.Dispose();
        root.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData("mqtts", "chain.pem")]
    [InlineData("mqtts", "chain.p12")]
    [InlineData("wss", "chain.pem")]
    public async Task A_client_certificate_goes_with_its_intermediate(string scheme, string file)
    {
        using var middle = Issue("middle", root, isAuthority: true);
        using var client = Issue("client", middle, isAuthority: false);
        using var publicMiddle = X509CertificateLoader.LoadCertificate(middle.RawData);
        folder.Write(
            "chain.pem",
            $"{client.ExportCertificatePem()}\n{middle.ExportCertificatePem()}\n{File.ReadAllText(folder.PathOf("client.key"))}"
        );
        File.WriteAllBytes(
            folder.PathOf("chain.p12"),
            new X509Certificate2Collection(new[] { publicMiddle, client }).Export(X509ContentType.Pkcs12)!
        );
        var port = Loopback.FreePort();
        using var broker = await BrokerAsync(port, $"require_certificate true\nprotocol {(scheme == "wss" ? "websockets" : "mqtt")}");

        using var run = await SimulateAsync(
            $"{scheme}://127.0.0.1:{port}",
            trusted: false,
            "--ca-file",
            folder.PathOf("root.pem"),
            "--certificate-file",
            folder.PathOf(file)
        );

        Assert.True(run.ExitCode == 0, run.Error);
    }

    [Theory]
    [InlineData("127.0.0.1", true, "Published 144 samples")]
    [InlineData("127.0.0.1", false, "not signed by a trusted authority")]
    [InlineData("localhost", true, "for another host name")]
    public async Task A_broker_is_trusted_by_the_systems_store_and_its_name(string host, bool trusted, string outcome)
    {
        var port = Loopback.FreePort();
        using var broker = await BrokerAsync(port, "");

        using var run = await SimulateAsync($"mqtts://{host}:{port}", trusted);

        Assert.Contains(outcome, run.Output + run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("127.0.0.1", true, "mail: sent")]
    [InlineData("127.0.0.1", false, "not signed by a trusted authority")]
    [InlineData("localhost", true, "for another host name")]
    public async Task A_mail_server_is_trusted_by_the_systems_store_and_its_name(string host, bool trusted, string outcome)
    {
        var port = Loopback.FreePort();
        using var listener = new TcpListener(IPAddress.Loopback, port);
        listener.Start();
        _ = TakeOneMailAsync(listener);
        var mail = new
        {
            Host = host,
            Port = port,
            Security = "Tls",
            From = "twin@example.org",
            To = new[] { "ops@example.org" },
        };

        using var run = await RunAsync(
            trusted,
            "test-notification",
            "--config",
            folder.Write("twin.json", JsonSerializer.Serialize(new { Notifications = new { Mail = mail } }))
        );

        Assert.Contains(outcome, run.Output, StringComparison.Ordinal);
    }

    private Task<Mosquitto> BrokerAsync(int port, string settings) =>
        Mosquitto.StartAsync(
            $"""
            allow_anonymous true
            listener {port} 127.0.0.1
            socket_domain ipv4
            cafile {folder.PathOf("root.pem")}
            certfile {folder.PathOf("server.pem")}
            keyfile {folder.PathOf("server.key")}
            {settings}
            """
        );

    private Task<ChildProcess> SimulateAsync(string url, bool trusted, params string[] flags) =>
        RunAsync(trusted, ["simulate", "--turbines", "1", "--days", "1", "--mqtt", url, .. flags]);

    private Task<ChildProcess> RunAsync(bool trusted, params string[] arguments)
    {
        if (trusted && !OperatingSystem.IsLinux())
        {
            Prerequisite.Missing("Only on Linux does SSL_CERT_FILE stand for the system's store.");
        }

        return new ChildProcess(
            TwinProgram.Path,
            arguments,
            trusted ? new Dictionary<string, string> { ["SSL_CERT_FILE"] = folder.PathOf("root.pem") } : null
        ).FinishAsync();
    }

    private async Task TakeOneMailAsync(TcpListener listener)
    {
        using var client = await listener.AcceptTcpClientAsync();
        await using var tls = new SslStream(client.GetStream());
        await tls.AuthenticateAsServerAsync(server);
        using var reader = new StreamReader(tls);
        await using var writer = new StreamWriter(tls) { AutoFlush = true, NewLine = "\r\n" };
        await writer.WriteLineAsync("220 ready");
        var inData = false;
        while (await reader.ReadLineAsync() is { } line)
        {
            if (!inData || line == ".")
            {
                inData = line == "DATA";
                await writer.WriteLineAsync(inData ? "354 go on" : "250 ok");
            }
        }
    }

    private X509Certificate2 Issue(string name, X509Certificate2? issuer, bool isAuthority)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, critical: true));
        var certificate = issuer is null
            ? request.CreateSelfSigned(Now.AddDays(-1), Now.AddDays(1))
            : request.Create(issuer, Now.AddDays(-1), Now.AddDays(1), [1, .. Guid.NewGuid().ToByteArray()]).CopyWithPrivateKey(key);
        folder.Write($"{name}.pem", certificate.ExportCertificatePem());
        folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem());
        return certificate;
    }
}
