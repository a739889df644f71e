using System.ComponentModel.DataAnnotations;
using Twin.Service.Influx;
using Twin.Service.Mqtt;
using Twin.Service.Notifications;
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

    public NotificationSettings Notifications { get; init; } = new();

    public Microsoft.Extensions.Logging.LogLevel LogLevel { get; init; } = Microsoft.Extensions.Logging.LogLevel.Information;

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (Notifications.MqttTopic == Mqtt.Topic)
        {
            yield return ("Notifications:MqttTopic", "must differ from Mqtt:Topic, or notifications would come back as telemetry.");
        }
    }
}

internal sealed record StoreSettings
{
    [FilePath]
    public string Folder { get; init; } = "twin-data";

    /// <summary>Days for which samples faster than one a minute are kept. Their intervals stay, and so do slower samples.</summary>
    [Range(0.0, 36_500)]
    public double RawDays { get; init; } = 7;

    /// <summary>How many of the latest rejected messages are kept. All are counted.</summary>
    [Range(1, 10_000_000)]
    public int RejectedKept { get; init; } = 10_000;
}
