using MQTTnet;
using MQTTnet.Protocol;
using Twin.Mqtt;

namespace Twin.EndToEnd.Tests.Service;

/// <summary>A turbine's gateway, for messages that no file would give.</summary>
internal static class Publisher
{
    public static async Task SendAsync(string brokerUrl, string topic, params string[] payloads)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        Assert.Equal(MqttClientConnectResultCode.Success, (await client.ConnectAsync(new BrokerAccess { Url = brokerUrl }.CreateOptions(Guid.NewGuid().ToString("N")).Build())).ResultCode);
        foreach (var payload in payloads)
        {
            Assert.True((await client.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce)).IsSuccess);
        }

        await client.DisconnectAsync();
    }

    public static string Sample(DateTimeOffset time, double windMs, double powerKw) =>
        FormattableString.Invariant($$"""{"time": {{time.ToUnixTimeSeconds()}}, "wind_speed_ms": {{windMs}}, "power_kw": {{powerKw}}}""");
}
