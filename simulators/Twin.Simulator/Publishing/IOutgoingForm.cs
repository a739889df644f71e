using System.Buffers;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Scada.Topics;

namespace Twin.Simulator;

/// <summary>How samples are written as messages.</summary>
internal interface IOutgoingForm
{
    /// <summary>The source that reads it, as the configuration has it. Null where none is needed.</summary>
    string? Source { get; }

    string TopicOf(TurbineId turbine);

    /// <summary>What must be sent before these samples, if anything. Each message counts as sent.</summary>
    IEnumerable<(string Topic, byte[] Payload)> Prelude(TurbineId turbine, Sample first) => [];

    /// <summary>May be called again with fewer samples, where the message has turned out too large.</summary>
    void Write(IBufferWriter<byte> to, TurbineId turbine, ReadOnlySpan<Sample> samples);

    /// <summary>Says that what was last written is being sent.</summary>
    void Sent(TurbineId turbine) { }
}

/// <summary>Twin's own JSON.</summary>
internal sealed class OwnForm(TopicTemplate topic) : IOutgoingForm
{
    public string? Source => null;

    public string TopicOf(TurbineId turbine) => topic.Format(turbine);

    public void Write(IBufferWriter<byte> to, TurbineId turbine, ReadOnlySpan<Sample> samples) =>
        PayloadWriter.Write(to, samples, markStart: true);
}
