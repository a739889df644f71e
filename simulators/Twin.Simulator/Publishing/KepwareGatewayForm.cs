using System.Buffers;
using System.Text.Json;
using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Scada;

namespace Twin.Simulator;

/// <summary>As Kepware's IoT Gateway publishes: a list of tags named channel.device.tag, for all turbines on one topic.</summary>
internal sealed class KepwareGatewayForm : IOutgoingForm
{
    public const string Topic = "iotgateway";

    public string Source =>
        $$"""
            "kepware": { "Topic": "{{Topic}}", "Names": "{farm}.{turbine}.{signal}", "OnChange": true }
            """;

    public string TopicOf(TurbineId turbine) =>
        turbine.ToString().Contains('.', StringComparison.Ordinal)
            ? throw new InputException(
                $"Kepware parts a tag's name with dots, so {SafeText.Quote(turbine.ToString())} cannot be published in its form. "
                    + "Rename it with --farm and --turbine."
            )
            : Topic;

    public void Write(IBufferWriter<byte> to, TurbineId turbine, ReadOnlySpan<Sample> samples)
    {
        var ids = Signals
            .All.Select(signal => JsonEncodedText.Encode($"{turbine.Farm}.{turbine.Turbine}.{GatewayTags.NameOf(signal)}"))
            .ToArray();
        using var json = new Utf8JsonWriter(to);
        json.WriteStartObject();
        json.WriteNumber("timestamp"u8, samples[^1].TimeMs);
        json.WriteStartArray("values"u8);
        foreach (ref readonly var sample in samples)
        {
            foreach (var (signal, value) in GatewayTags.Of(sample))
            {
                WriteTag(json, ids[(int)signal], value, sample.TimeMs);
            }

            foreach (var (name, value) in GatewayTags.ChannelsOf(sample))
            {
                WriteTag(json, JsonEncodedText.Encode($"{turbine.Farm}.{turbine.Turbine}.{name}"), value, sample.TimeMs);
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteTag(Utf8JsonWriter json, JsonEncodedText id, double? value, long timeMs)
    {
        json.WriteStartObject();
        json.WriteString("id"u8, id);
        json.WriteNumber("v"u8, value ?? 0);
        json.WriteBoolean("q"u8, value is not null);
        json.WriteNumber("t"u8, timeMs);
        json.WriteEndObject();
    }
}
