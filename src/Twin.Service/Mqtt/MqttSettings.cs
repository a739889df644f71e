using System.ComponentModel.DataAnnotations;
using System.Net;
using Twin.Mqtt;
using Twin.Scada.Topics;
using Twin.Service.Settings;

namespace Twin.Service.Mqtt;

/// <summary>The broker to subscribe to or, with no <see cref="Url"/>, the one to host. The credentials serve either.</summary>
internal sealed record MqttSettings : ICheckedSettings
{
    public string? Url { get; init; }

    /// <summary>
    /// Names the session in which the broker keeps messages. By default it is "twin", followed by any <see cref="Farms"/>.
    /// </summary>
    public string? ClientId { get; init; }

    public string Topic { get; init; } = TopicTemplate.Default;

    /// <summary>The farms that this instance takes. By default it takes all.</summary>
    public IReadOnlyList<string> Farms { get; init; } = [];

    public string Protocol { get; init; } = "5";

    public string? Username { get; init; }

    public string? Password { get; init; }

    [FilePath]
    public string? CaFile { get; init; }

    [FilePath]
    public string? CertificateFile { get; init; }

    [FilePath]
    public string? KeyFile { get; init; }

    public string? KeyPassword { get; init; }

    /// <summary>Where the hosted broker listens.</summary>
    public string ListenAddress { get; init; } = "127.0.0.1";

    [Range(1, 65_535)]
    public int ListenPort { get; init; } = 1883;

    public TopicTemplate Template =>
        TopicTemplate.TryParse(Topic, out var template, out var problem) ? template! : throw new InvalidOperationException(problem);

    public string SessionId => ClientId ?? string.Join('-', ["twin", .. Farms.Order(StringComparer.Ordinal)]);

    /// <summary>
    /// Begins the ids of the clients with which the service publishes, by which the hosted broker tells their messages from telemetry.
    /// </summary>
    public string OwnClientPrefix => $"{SessionId}-notify";

    /// <summary>How a client reaches the broker in use, hosted or not.</summary>
    public BrokerAccess Access =>
        new()
        {
            Url = Url ?? $"mqtt://{ListenEndpoint.Reachable(ListenAddress, ListenPort)}",
            Username = Username,
            Password = Password,
            CaFile = CaFile,
            CertificateFile = CertificateFile,
            KeyFile = KeyFile,
            KeyPassword = KeyPassword,
            Protocol = Protocol,
        };

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (!TopicTemplate.TryParse(Topic, out _, out var problem))
        {
            yield return (nameof(Topic), problem!);
        }

        if (ListenEndpoint.Parse(ListenAddress) is not { } address)
        {
            yield return (nameof(ListenAddress), ListenEndpoint.NotAnAddress);
        }
        else if (Url is null && !IPAddress.IsLoopback(address) && (Username is null || Password is null))
        {
            yield return (nameof(ListenAddress), "is beyond loopback, so the hosted broker needs Mqtt:Username and Mqtt:Password.");
        }

        foreach (var error in Access.Validate())
        {
            yield return error;
        }
    }

    /// <summary>A record would print its secrets.</summary>
    public override string ToString() => nameof(MqttSettings);
}
