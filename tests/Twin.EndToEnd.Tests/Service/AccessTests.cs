using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;

namespace Twin.EndToEnd.Tests.Service;

public sealed class AccessTests : IDisposable
{
    private const string Secret = "hunter2";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Tls_with_a_client_certificate_and_a_password_carries_samples()
    {
        using var broker = await SecureBrokerAsync();
        using var twin = await HostedTwin.StartAsync(
            $"mqtts://127.0.0.1:{broker.Port}",
            configuration: JsonSerializer.Serialize(new { Mqtt = Credentials() })
        );
        var file = folder.Write("T1.csv", "time,wind_speed_ms,power_kw\n2024-05-01T12:00:00Z,7,600\n");

        using var replay = new ChildProcess(
            TwinProgram.Path,
            ["replay", file, "--mqtt", twin.BrokerUrl],
            Credentials().ToDictionary(pair => $"TWIN_Mqtt__{pair.Key}", pair => pair.Value)
        );
        await replay.FinishAsync();

        Assert.True(replay.ExitCode == 0, replay.Error);
        await Eventually.PassesAsync(async () => Assert.Single((await twin.GetAsync("/api/turbines")).AsArray()));
        Assert.DoesNotContain(Secret, twin.Log + replay.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Password", "Check Mqtt:Username, Mqtt:Password")]
    [InlineData("CaFile", "certificate")]
    [InlineData("CertificateFile", "Cannot subscribe")]
    public async Task A_wrong_password_an_unknown_authority_or_no_certificate_is_reported_with_no_secret(string spoilt, string message)
    {
        using var broker = await SecureBrokerAsync();
        var credentials = Credentials();
        credentials.Remove(spoilt == "CertificateFile" ? "KeyFile" : "");
        credentials[spoilt] = spoilt == "Password" ? Secret + "x" : "";
        using var twin = new HostedTwin(
            $"mqtts://127.0.0.1:{broker.Port}",
            configuration: JsonSerializer.Serialize(new { Mqtt = credentials, LogLevel = "Trace" })
        );

        twin.Launch();

        await twin.ReportsProblemAsync("broker", message);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await twin.StatusOfAsync("/readyz"));
        Assert.DoesNotContain(Secret, twin.Log + await twin.GetAsync("/api/status"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task With_passwords_set_the_api_and_the_hosted_broker_ask_for_them()
    {
        var account = new { Username = "ops", Password = Secret };
        using var twin = await HostedTwin.StartAsync(configuration: JsonSerializer.Serialize(new { Http = account, Mqtt = account }));
        var file = folder.Write("T1.csv", "time,wind_speed_ms,power_kw\n2024-05-01T12:00:00Z,7,600\n");

        var stranger = await HostedCommand.RunAsync(
            "replay",
            file,
            "--mqtt",
            twin.BrokerUrl.Replace("//", "//ops:guess@", StringComparison.Ordinal),
            "--turbine",
            "stranger"
        );
        (
            await HostedCommand.RunAsync(
                "replay",
                file,
                "--mqtt",
                twin.BrokerUrl.Replace("//", $"//ops:{Secret}@", StringComparison.Ordinal)
            )
        ).Succeeded();

        Assert.Equal(1, stranger.ExitCode);
        Assert.DoesNotContain("guess", stranger.Error, StringComparison.Ordinal);
        foreach (var path in new[] { "/", "/api/turbines", "/metrics" })
        {
            Assert.Equal(HttpStatusCode.Unauthorized, await twin.StatusOfAsync(path));
        }

        twin.Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Basic", Convert.ToBase64String("ops:hunter2"u8));
        Assert.Equal("T1", (string)Assert.Single((await twin.GetAsync("/api/turbines")).AsArray())!["turbine"]!);
    }

    [Fact]
    public async Task With_no_password_only_requests_addressed_to_loopback_are_answered()
    {
        using var twin = await HostedTwin.StartAsync();

        twin.Http.DefaultRequestHeaders.Host = "rebound.example";

        Assert.Equal(HttpStatusCode.Forbidden, await twin.StatusOfAsync("/api/turbines"));
    }

    private Dictionary<string, string> Credentials() =>
        new()
        {
            ["Username"] = "twin",
            ["Password"] = Secret,
            ["CaFile"] = folder.PathOf("ca.pem"),
            ["CertificateFile"] = folder.PathOf("client.pem"),
            ["KeyFile"] = folder.PathOf("client.key"),
        };

    private async Task<Mosquitto> SecureBrokerAsync()
    {
        using var authority = Certificate("ca", null);
        Certificate("server", authority).Dispose();
        Certificate("client", authority).Dispose();
        using var passwords = await new ChildProcess(
            Prerequisite.Program("mosquitto_passwd"),
            ["-b", "-c", folder.PathOf("passwords"), "twin", Secret]
        ).FinishAsync();
        return await Mosquitto.StartAsync(
            $"""
            cafile {folder.PathOf("ca.pem")}
            certfile {folder.PathOf("server.pem")}
            keyfile {folder.PathOf("server.key")}
            require_certificate true
            password_file {folder.PathOf("passwords")}
            """
        );
    }

    private X509Certificate2 Certificate(string name, X509Certificate2? issuer)
    {
        using var key = RSA.Create(2048);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(issuer is null, false, 0, critical: true));
        var now = DateTimeOffset.UtcNow;
        var certificate = issuer is null
            ? request.CreateSelfSigned(now.AddDays(-2), now.AddDays(2))
            : request.Create(issuer, now.AddDays(-1), now.AddDays(1), [1, .. Guid.NewGuid().ToByteArray()]);
        folder.Write($"{name}.pem", certificate.ExportCertificatePem());
        folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem());
        return certificate;
    }
}
