using System.CommandLine;
using Twin.Core;
using Twin.Mqtt;
using Twin.Scada;
using Twin.Simulator;

namespace Twin.Cli.Commands;

/// <summary>The flags of the commands that publish. What is not given is taken from the environment, as the service takes it.</summary>
internal sealed class BrokerFlags
{
    private const string TopicKey = "Topic";

    private readonly OrderedDictionary<string, Option<string>> bySetting = [];

    public BrokerFlags(Command command, string urlDescription)
    {
        void Add(string setting, string name, string value, string description) =>
            command.Options.Add(bySetting[setting] = new Option<string>(name) { HelpName = value, Description = description });

        Add(nameof(BrokerAccess.Url), "--mqtt", "URL", urlDescription);
        Add(TopicKey, "--topic", "TEMPLATE", $"Default: {TopicTemplate.Default}");
        Add(nameof(BrokerAccess.Username), "--username", "NAME", "The user at the broker.");
        Add(nameof(BrokerAccess.Password), "--password", "TEXT", "Other users of the machine can see a command line: prefer the variable TWIN_Mqtt__Password.");
        Add(nameof(BrokerAccess.CaFile), "--ca-file", "F", "PEM certificates to trust, for mqtts://.");
        Add(nameof(BrokerAccess.CertificateFile), "--certificate-file", "F", "The client's certificate, as PEM or PKCS #12.");
        Add(nameof(BrokerAccess.KeyFile), "--key-file", "F", "The PEM key of that certificate.");
        Add(nameof(BrokerAccess.Protocol), "--protocol", "5|3.1.1", "The version of MQTT. Default: 5");
    }

    public bool NamesBroker(ParseResult parsed) => parsed.GetValue(bySetting[nameof(BrokerAccess.Url)]) is not null;

    /// <exception cref="InputException">Lists every flag that cannot be used, and repeats no value.</exception>
    public PublisherOptions Read(ParseResult parsed)
    {
        string? Given(string setting) => parsed.GetValue(bySetting[setting]);

        var usual = BrokerAccess.FromEnvironment(Given(nameof(BrokerAccess.Url)));
        var broker = usual with
        {
            Username = Given(nameof(usual.Username)) ?? usual.Username,
            Password = Given(nameof(usual.Password)) ?? usual.Password,
            CaFile = Given(nameof(usual.CaFile)) ?? usual.CaFile,
            CertificateFile = Given(nameof(usual.CertificateFile)) ?? usual.CertificateFile,
            KeyFile = Given(nameof(usual.KeyFile)) ?? usual.KeyFile,
            Protocol = Given(nameof(usual.Protocol)) ?? usual.Protocol,
        };

        var problems = broker.Validate().ToList();
        var template = Given(TopicKey) ?? (Environment.GetEnvironmentVariable($"TWIN_Mqtt__{TopicKey}") is { Length: > 0 } set ? set : TopicTemplate.Default);
        if (!TopicTemplate.TryParse(template, out var topic, out var problem))
        {
            problems.Add((TopicKey, problem));
        }

        InputGuard.Require(problems.Count == 0, string.Join('\n', problems.Select(error =>
            $"{bySetting[error.Key].Name}{(Given(error.Key) is null ? $" (or TWIN_Mqtt__{error.Key})" : "")}: {error.Problem}")));
        return new PublisherOptions(broker, topic!);
    }
}
