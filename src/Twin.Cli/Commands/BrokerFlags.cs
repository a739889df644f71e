using System.CommandLine;
using Twin.Core;
using Twin.Scada;
using Twin.Scada.Topics;
using Twin.Service.Configuration;
using Twin.Service.Mqtt;
using Twin.Simulator;

namespace Twin.Cli.Commands;

/// <summary>
/// The flags of the commands that connect to a broker. They lie over the service's own configuration, so one file serves both ends.
/// </summary>
internal sealed class BrokerFlags
{
    private static readonly (string Setting, string Name, string Value, string Description)[] Access =
    [
        (nameof(MqttSettings.Username), "--username", "NAME", "The user at the broker."),
        (
            nameof(MqttSettings.Password),
            "--password",
            "TEXT",
            "Other users of the machine can see a command line: prefer the variable TWIN_Mqtt__Password."
        ),
        (nameof(MqttSettings.CaFile), "--ca-file", "FILE", "PEM certificates to trust, for mqtts:// and wss://."),
        (nameof(MqttSettings.CertificateFile), "--certificate-file", "FILE", "The client's certificate, as PEM or PKCS #12."),
        (nameof(MqttSettings.KeyFile), "--key-file", "FILE", "The PEM key of that certificate."),
        (nameof(MqttSettings.Protocol), "--protocol", "5|3.1.1", "The version of MQTT. Default: 5"),
    ];

    private readonly Option<string> config = new("--config")
    {
        HelpName = "FILE",
        Description = "The service's configuration, for its Mqtt and Input settings.",
    };
    private readonly Option<string> form = new("--as")
    {
        HelpName = "kepware|sparkplug",
        Description = "Publish as that gateway would, with values on change. Default: Twin's own JSON.",
    };
    private readonly Option<double?> deadband = new("--deadband")
    {
        HelpName = "KW",
        Description = "With --as, send power only once it has changed by more than this. Default: 0",
    };
    private readonly Option<int?> messageBytes = new("--message-bytes")
    {
        HelpName = "N",
        Description = "The size of the largest message. Default: 60000, more for the hosted broker, and less where a broker says so.",
    };
    private readonly Option<string> topic = new("--topic") { HelpName = "TEMPLATE", Description = $"Default: {TopicTemplate.Default}" };
    private readonly Option<string> url = new("--mqtt") { HelpName = "URL" };

    // The flags that stand for a setting of the section Mqtt, by its name.
    private readonly Dictionary<string, Option<string>> bySetting;

    /// <param name="publishes">False leaves out the flags that say what is published, and where.</param>
    public BrokerFlags(Command command, string urlDescription, bool publishes = true)
    {
        url.Description = urlDescription;
        bySetting = Access.ToDictionary(
            flag => flag.Setting,
            flag => new Option<string>(flag.Name) { HelpName = flag.Value, Description = flag.Description }
        );
        Option[] publishing = publishes ? [topic, form, deadband, messageBytes] : [];
        List<Option> flags = [url, .. publishing, .. bySetting.Values, config];
        flags.ForEach(command.Options.Add);
        bySetting[nameof(MqttSettings.Url)] = url;
        bySetting[nameof(MqttSettings.Topic)] = topic;
    }

    public PublisherOptions Publishing(ParseResult parsed, ServiceSettings settings)
    {
        InputGuard.Require(
            parsed.GetValue(messageBytes) is null or (> 0 and <= Limits.PayloadBytes),
            $"{messageBytes.Name}: must be from 1 to {Limits.PayloadBytes}."
        );
        var options = new PublisherOptions(settings.Mqtt.Access, settings.Mqtt.Template)
        {
            Warn = ProgressBar.Warn,
            MessageBytes = parsed.GetValue(messageBytes),
        };
        if (settings.Mqtt.Protocol == "3.1.1")
        {
            Console.Error.WriteLine(
                "Over MQTT 3.1.1 a broker may acknowledge a message that it drops. "
                    + $"If samples are missing, check its access list, and lower {messageBytes.Name}."
            );
        }

        if (!NamesForm(parsed))
        {
            InputGuard.Require(parsed.GetValue(deadband) is null, $"{deadband.Name} needs {form.Name}.");
            return options;
        }

        IOutgoingForm gateway = parsed.GetValue(form)!.ToLowerInvariant() switch
        {
            "kepware" => new KepwareGatewayForm(),
            "sparkplug" => new SparkplugNodeForm(),
            _ => throw new InputException($"{form.Name}: must be kepware or sparkplug."),
        };
        InputGuard.Require(parsed.GetValue(topic) is null, $"A gateway has its own topic, so give {form.Name} or --topic, not both.");
        InputGuard.Require(
            parsed.GetValue(deadband) is null or (>= 0 and < double.PositiveInfinity),
            $"{deadband.Name}: must be 0 or more."
        );
        Console.Error.WriteLine($$"""The service needs this in its configuration: "Sources": { {{gateway.Source}} }""");
        return options with { Form = gateway, Changes = new ChangeFilter(parsed.GetValue(deadband) ?? 0) };
    }

    public bool NamesForm(ParseResult parsed) => parsed.GetValue(form) is not null;

    public bool NamesBroker(ParseResult parsed) => parsed.GetValue(url) is not null;

    public ServiceSettings Load(ParseResult parsed, SettingUse use = SettingUse.Mqtt | SettingUse.Input) =>
        TwinConfiguration
            .Load(
                parsed.GetValue(config),
                bySetting.ToDictionary(flag => $"{nameof(ServiceSettings.Mqtt)}:{flag.Key}", flag => parsed.GetValue(flag.Value)),
                use: use
            )
            .Service;
}
