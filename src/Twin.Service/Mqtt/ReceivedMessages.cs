using System.Buffers;
using MQTTnet;
using MQTTnet.Protocol;
using Twin.Scada.Payloads;

namespace Twin.Service.Mqtt;

internal static class ReceivedMessages
{
    /// <summary>The library's message as the sources read it. A payload that is in one piece is not copied.</summary>
    public static Message ToMessage(this MqttApplicationMessage published, long receivedMs) =>
        new(
            published.Topic,
            published.Payload.IsSingleSegment ? published.Payload.First : published.Payload.ToArray(),
            receivedMs,
            published.Retain,
            published.QualityOfServiceLevel != MqttQualityOfServiceLevel.AtMostOnce
        );
}
