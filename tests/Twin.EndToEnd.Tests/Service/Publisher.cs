using MQTTnet;
using MQTTnet.Protocol;
using Twin.Mqtt;

namespace Twin.EndToEnd.Tests.Service;

/// <summary>A turbine's gateway, for messages that no file would give.</summary>
internal static class Publisher
{
    public static Task SendAsync(string brokerUrl, string topic, params string[] payloads) =>
        SendBytesAsync(brokerUrl, topic, [.. payloads.Select(System.Text.Encoding.UTF8.GetBytes)]);

    public static async Task SendBytesAsync(string brokerUrl, string topic, params byte[][] payloads)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        Assert.Equal(
            MqttClientConnectResultCode.Success,
            (
                await client.ConnectAsync(
                    new BrokerAccess { Url = brokerUrl }
                        .CreateOptions(Guid.NewGuid().ToString("N"))
                        .Build()
                )
            ).ResultCode
        );
        foreach (var payload in payloads)
        {
            Assert.True((await client.PublishBinaryAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce)).IsSuccess);
        }

        await client.DisconnectAsync();
    }

    public static string Sample(DateTimeOffset time, double windMs, double powerKw) =>
        FormattableString.Invariant($$"""{"time": {{time.ToUnixTimeSeconds()}}, "wind_speed_ms": {{windMs}}, "power_kw": {{powerKw}}}""");
}
