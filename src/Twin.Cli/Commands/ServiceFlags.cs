using System.CommandLine;
using Twin.Service.Configuration;

namespace Twin.Cli.Commands;

/// <summary>The flags that stand for a key of the configuration. Each command takes those that it has a use for.</summary>
internal sealed class ServiceFlags
{
    private static readonly (string Flag, string Key, string Value, string Description)[] Known =
    [
        ("--mqtt", "Mqtt:Url", "URL", "The broker, such as mqtt://127.0.0.1:1883. Default: host one."),
        ("--mqtt-port", "Mqtt:ListenPort", "N", "The port of the hosted broker. Default: 1883."),
        ("--influx", "Influx:Url", "URL", "InfluxDB 1.x or 2.x, such as http://127.0.0.1:8086."),
        ("--data", "Store:Folder", "DIR", "The folder of the store. Default: twin-data."),
        ("--port", "Http:Port", "N", "The port of the console and the API. Default: 8080."),
    ];

    private readonly Option<string> config = new("--config")
    {
        HelpName = "FILE",
        Description = "The configuration, as JSON. Variables such as TWIN_Influx__Token override it.",
    };
    private readonly Dictionary<string, Option<string>> options;
    private readonly SettingUse use;

    public ServiceFlags(Command command, SettingUse use, params string[] flags)
    {
        this.use = use;
        options = Known
            .Where(known => flags.Contains(known.Flag))
            .ToDictionary(
                known => known.Key,
                known => new Option<string>(known.Flag) { HelpName = known.Value, Description = known.Description }
            );
        foreach (var option in options.Values.Prepend(config))
        {
            command.Options.Add(option);
        }
    }

    public Option<string> this[string key] => options[key];

    /// <param name="fallbacks">Values by key, for whatever no file, variable or flag sets.</param>
    public TwinConfiguration Load(ParseResult parsed, IReadOnlyDictionary<string, string?>? fallbacks = null) =>
        TwinConfiguration.Load(
            parsed.GetValue(config),
            options.ToDictionary(option => option.Key, option => parsed.GetValue(option.Value)),
            fallbacks,
            use
        );
}
