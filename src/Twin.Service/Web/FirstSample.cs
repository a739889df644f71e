using Twin.Core.Telemetry;
using Twin.Scada.Topics;
using Twin.Service.Mqtt;

namespace Twin.Service.Web;

/// <summary>How to send this service a sample, for a console that has none yet. Secrets and paths stand as placeholders.</summary>
/// <param name="Topic">The template.</param>
/// <param name="Publish">A command line for a POSIX shell.</param>
internal sealed record FirstSample(string Broker, string Topic, string Publish, string Replay)
{
    public static FirstSample For(MqttSettings mqtt, DateTimeOffset now)
    {
        var broker = mqtt.Access.Display;
        var address = new Uri(broker);
        var farm = mqtt.Farms is [var first, ..] ? first : "my-farm";
        var time = EventTime.Format(EventTime.StartOfSlot(now.ToUnixTimeMilliseconds()));
        string[] options =
        [
            FormattableString.Invariant($"-h {address.IdnHost} -p {address.Port} -i first-sample -q 1"),
            address.Scheme == "mqtt" ? "" : "--cafile CA_FILE",
            mqtt.CertificateFile is null ? "" : "--cert CERTIFICATE_FILE --key KEY_FILE",
            mqtt.Username is null && mqtt.Url?.Contains('@', StringComparison.Ordinal) != true ? "" : "-u USERNAME -P PASSWORD",
            $"-t {Quoted(mqtt.Template.Format(new TurbineId(farm, "T01")))}",
            $$"""-m '{"time": "{{time}}", "wind_speed_ms": 7.1, "power_kw": 642.8}'""",
        ];
        var topic = mqtt.Topic == TopicTemplate.Default ? "" : $" --topic {Quoted(mqtt.Topic)}";
        return new FirstSample(
            broker,
            mqtt.Topic,
            $"mosquitto_pub {string.Join(' ', options.Where(option => option.Length > 0))}",
            $"twin replay scada.csv --mqtt {broker}{topic} --farm {Quoted(farm)}"
        );
    }

    private static string Quoted(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
