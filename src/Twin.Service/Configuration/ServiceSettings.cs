using Twin.Scada.Sources;
using Twin.Scada.Topics;
using Twin.Service.Influx;
using Twin.Service.Ingest;
using Twin.Service.Mqtt;
using Twin.Service.Notifications;
using Twin.Service.Settings;
using Twin.Service.Storage;
using Twin.Service.Web;

namespace Twin.Service.Configuration;

/// <summary>Every section of the configuration but those about turbines.</summary>
internal sealed record ServiceSettings : ICheckedSettings
{
    public MqttSettings Mqtt { get; init; } = new();

    public InfluxSettings Influx { get; init; } = new();

    public HttpSettings Http { get; init; } = new();

    public StoreSettings Store { get; init; } = new();

    public InputSettings Input { get; init; } = new();

    /// <summary>By a name of the user's choice.</summary>
    public IReadOnlyDictionary<string, SourceSettings> Sources { get; init; } = new Dictionary<string, SourceSettings>();

    public NotificationSettings Notifications { get; init; } = new();

    public Microsoft.Extensions.Logging.LogLevel LogLevel { get; init; } = Microsoft.Extensions.Logging.LogLevel.Information;

    /// <summary>The named sources, and the one of <see cref="MqttSettings.Topic"/> and <see cref="Input"/>.</summary>
    /// <param name="stored">What they remembered in earlier runs.</param>
    public SourceSet OpenSources(IReadOnlyDictionary<string, string> stored) =>
        new(
            [
                .. Sources.Select(source => source.Value.ToOptions(source.Key, Mqtt.Farms)),
                new SourceOptions(null, Mqtt.Template, Input.ToReadOptions()) { Farms = Mqtt.Farms },
            ],
            stored,
            Notifications.MqttTopic is { } topic && TopicTemplate.TryParse(topic, out var own, out _) ? own : null
        );

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (Notifications.MqttTopic == Mqtt.Topic)
        {
            yield return ("Notifications:MqttTopic", "must differ from Mqtt:Topic, or notifications would come back as telemetry.");
        }
    }
}
