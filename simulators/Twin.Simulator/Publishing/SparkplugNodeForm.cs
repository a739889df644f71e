using System.Buffers;
using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Scada.Sparkplug;

namespace Twin.Simulator;

/// <summary>
/// As a Sparkplug B edge node publishes: one node for each farm, a device for each turbine, and data by alias after the
/// births. Unlike a real node it sends at QoS 1, leaves no will, takes no commands, and sends component temperatures by name with no birth.
/// </summary>
internal sealed class SparkplugNodeForm : IOutgoingForm
{
    private const string Node = "twin";
    private const ulong SeqRange = 256;

    private readonly Dictionary<string, ulong> nextSeqs = [];
    private readonly Dictionary<TurbineId, ulong> firstAliases = [];

    public string Source =>
        $$"""
            "sparkplug": { "Topic": "{{SparkplugPayload.Namespace}}/#" }
            """;

    public string TopicOf(TurbineId turbine) =>
        (turbine.Farm + turbine.Turbine).AsSpan().ContainsAny('/', '+', '#')
            ? throw new InputException(
                $"Sparkplug allows no /, + or # in a name, so {SafeText.Quote(turbine.ToString())} cannot be published in its form. "
                    + "Rename it with --farm and --turbine."
            )
            : TopicOf("DDATA", turbine);

    public IEnumerable<(string Topic, byte[] Payload)> Prelude(TurbineId turbine, Sample first)
    {
        var stampMs = (ulong)first.TimeMs;
        if (nextSeqs.TryAdd(turbine.Farm, 0))
        {
            var session = new Metric
            {
                Name = "bdSeq",
                Timestamp = stampMs,
                Type = MetricType.UInt64,
                LongValue = 0,
            };
            yield return (
                $"{SparkplugPayload.Namespace}/{turbine.Farm}/NBIRTH/{Node}",
                new SparkplugPayload
                {
                    Timestamp = stampMs,
                    Seq = 0,
                    Metrics = { session },
                }.ToBytes()
            );
            Sent(turbine);
        }

        if (firstAliases.TryAdd(turbine, (ulong)(1 + (firstAliases.Count * Signals.Count))))
        {
            var birth = new SparkplugPayload { Timestamp = stampMs, Seq = nextSeqs[turbine.Farm] };
            foreach (var signal in Signals.All)
            {
                var metric = MetricOf(turbine, signal, double.IsFinite(first[signal]) ? first[signal] : null, first.TimeMs);
                metric.Name = GatewayTags.NameOf(signal);
                metric.Type = MetricType.Double;
                birth.Metrics.Add(metric);
            }

            yield return (TopicOf("DBIRTH", turbine), birth.ToBytes());
            Sent(turbine);
        }
    }

    public void Write(IBufferWriter<byte> to, TurbineId turbine, ReadOnlySpan<Sample> samples)
    {
        var data = new SparkplugPayload { Timestamp = (ulong)samples[^1].TimeMs, Seq = nextSeqs[turbine.Farm] };
        foreach (var sample in samples)
        {
            data.Metrics.AddRange(GatewayTags.Of(sample).Select(tag => MetricOf(turbine, tag.Signal, tag.Value, sample.TimeMs)));
            data.Metrics.AddRange(
                GatewayTags
                    .ChannelsOf(sample)
                    .Select(tag => new Metric
                    {
                        Name = tag.Name,
                        Type = MetricType.Double,
                        Timestamp = (ulong)sample.TimeMs,
                        DoubleValue = tag.Value,
                        IsNull = tag.Value is null,
                    })
            );
        }

        to.Write(data.ToBytes());
    }

    public void Sent(TurbineId turbine) => nextSeqs[turbine.Farm] = (nextSeqs[turbine.Farm] + 1) % SeqRange;

    private static string TopicOf(string type, TurbineId turbine) =>
        $"{SparkplugPayload.Namespace}/{turbine.Farm}/{type}/{Node}/{turbine.Turbine}";

    private Metric MetricOf(TurbineId turbine, Signal signal, double? value, long timeMs) =>
        new()
        {
            Alias = firstAliases[turbine] + (ulong)signal,
            Timestamp = (ulong)timeMs,
            DoubleValue = value,
            IsNull = value is null,
        };
}
