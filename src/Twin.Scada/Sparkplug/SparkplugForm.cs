using System.Globalization;
using ProtoBuf;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Scada.Topics;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Sparkplug;

/// <summary>
/// Sparkplug B 3.0, as a host reads it. The group is the farm and the device is the turbine, unless the source's Names
/// find another in a metric's name. A node whose own birth has wind and power is a turbine itself.
/// </summary>
internal sealed class SparkplugForm(PayloadKey root, SourceMemory memory) : IPayloadForm
{
    public const string Name = "Sparkplug B";

    private const string SessionMetric = "bdSeq";

    private readonly Entry entry = new(root);
    private readonly NodeBirths births = new(memory);

    public NodeSessions Sessions { get; } = new();

    public bool Recognises(in Message message, NameParts topic) =>
        message.Topic.StartsWith($"{SparkplugPayload.Namespace}/", StringComparison.Ordinal);

    public string Read(in Message message, NameParts topic, IEntrySink sink)
    {
        var levels = message.Topic.Split('/');
        if (levels is [_, "STATE", _] or [_, _, "NCMD" or "DCMD", ..])
        {
            return Name;
        }

        var ofNode = levels is [_, _, "NBIRTH" or "NDATA" or "NDEATH", _];
        if (!ofNode && levels is not [_, _, "DBIRTH" or "DDATA" or "DDEATH", _, [_, ..]])
        {
            throw new PayloadException(
                $"the topic is not {SparkplugPayload.Namespace}/GROUP/TYPE/NODE, followed by the device for DBIRTH, DDATA and DDEATH"
            );
        }

        var sender = new Sender(levels[1], levels[3], ofNode ? "" : levels[4]);
        var payload = Parse(message.Payload.Span);
        switch (levels[2][1..])
        {
            case "BIRTH":
                ReadBirth(sender, payload, sink);
                break;
            case "DATA":
                ReadValues(sender, payload, births.Of(sender.Node, sender.Device), sink);
                break;
            default:
                ReadDeath(sender, payload, message.ReceivedMs, sink);
                break;
        }

        if (levels[2] != "NDEATH")
        {
            Sessions.Count(sender.Node, payload.Seq, isNodeBirth: levels[2] == "NBIRTH");
        }

        return Name;
    }

    private static SparkplugPayload Parse(ReadOnlySpan<byte> bytes)
    {
        try
        {
            return Serializer.Deserialize<SparkplugPayload>(bytes);
        }
        catch (Exception error)
            when (error is ProtoException or IOException or InvalidOperationException or OverflowException or ArgumentException)
        {
            throw new PayloadException("the payload is not the protobuf of Sparkplug B");
        }
    }

    // A template's members are named after it, and take its time and marks where they have none.
    private static IEnumerable<Metric> Flattened(IEnumerable<Metric> metrics, Func<Metric, string?> nameOf, int depth = 0)
    {
        foreach (var metric in metrics.Where(metric => metric.Template is not { IsDefinition: true }))
        {
            yield return metric;
            if (metric.Template is null || depth == Limits.JsonDepth || nameOf(metric) is not { } name)
            {
                continue;
            }

            foreach (var member in metric.Template.Metrics)
            {
                member.Name = member.Name is null ? null : $"{name[..Math.Min(name.Length, PayloadKey.MaxKeyBytes)]}/{member.Name}";
                member.Timestamp ??= metric.Timestamp;
                member.IsHistorical |= metric.IsHistorical;
                member.IsTransient |= metric.IsTransient;
            }

            foreach (var member in Flattened(metric.Template.Metrics, nameOf, depth + 1))
            {
                yield return member;
            }
        }
    }

    private static ulong? SessionOf(SparkplugPayload payload) =>
        payload.Metrics.Find(metric => metric.Name == SessionMetric) is { } metric ? metric.LongValue ?? metric.IntValue : null;

    private void ReadBirth(Sender sender, SparkplugPayload payload, IEntrySink sink)
    {
        var metrics = Flattened(payload.Metrics, metric => metric.Name).ToList();
        List<BornMetric> born =
        [
            .. metrics
                .Where(metric => metric.Name is not null)
                .Select(metric => new BornMetric(
                    metric.Name![..Math.Min(metric.Name!.Length, PayloadKey.MaxKeyBytes)],
                    metric.Alias,
                    metric.Type,
                    metric.Unit
                )),
        ];
        var keys = born.Select(metric => root.Child(metric.Name)).Where(key => key.IsSignal).ToList();
        bool Gives(Signal signal) => keys.Exists(key => key.Parts.Turbine is null && key.Meaning!.Role == signal.AsRole());
        var own =
            sender.Device.Length > 0 ? sender.Device
            : Gives(Signal.WindSpeedMs) && Gives(Signal.PowerKw) ? sender.NodeId
            : null;
        var turbines = keys.Select(key => new NameParts(key.Parts.Farm ?? sender.Group, key.Parts.Turbine ?? own, null))
            .Where(turbine => turbine.Turbine is not null)
            .Distinct();

        var birth = new Birth(SessionOf(payload), born, [.. turbines]);
        births.Put(sender.Node, sender.Device, birth);
        AddEntry(sender, payload, metrics, birth, isBirth: true, sink);
    }

    private void ReadValues(Sender sender, SparkplugPayload payload, Birth? birth, IEntrySink sink)
    {
        var metrics = Flattened(payload.Metrics, metric => metric.Name ?? birth?.Find(null, metric.Alias)?.Name).ToList();
        var unknown = metrics.Count(metric => metric.Name is null && birth?.Find(null, metric.Alias) is null);
        if (unknown > 0 || birth is null)
        {
            Sessions.NeedsBirth(sender.Node);
        }

        if (unknown > 0)
        {
            sink.Reject(
                $"{unknown} of its metrics have only an alias, and no birth has named them; "
                    + "restart the node, or set the source's RequestRebirth"
            );
        }

        AddEntry(sender, payload, metrics, birth, isBirth: false, sink);
    }

    private void AddEntry(Sender sender, SparkplugPayload payload, List<Metric> metrics, Birth? birth, bool isBirth, IEntrySink sink)
    {
        var nodeIsTurbine = birth?.Turbines.Exists(turbine => turbine.Turbine == sender.NodeId) == true;
        var turbine =
            sender.Device.Length > 0 ? sender.Device
            : nodeIsTurbine ? sender.NodeId
            : null;
        entry.Begin(
            new Heading(
                payload.Timestamp?.ToString(CultureInfo.InvariantCulture),
                null,
                sender.Group,
                turbine,
                TurbineIsSure: false,
                StampAtEnd: null,
                OnChange: true
            )
        );
        entry.IsSnapshot = isBirth && !metrics.Exists(metric => metric.IsHistorical);
        entry.FarmIsSure = true;
        foreach (var metric in metrics.Where(metric => !metric.IsTransient && metric.Template is null))
        {
            var born = birth?.Find(metric.Name, metric.Alias);
            if ((metric.Name ?? born?.Name) is not { } name || root.Child(name) is var key && (key.Parts.Turbine ?? turbine) is null)
            {
                continue;
            }

            var number = metric.IsNull
                ? double.NaN
                : metric.NumberAs(metric.Type == MetricType.Unknown ? born?.Type ?? default : metric.Type);
            var bad = metric.Quality is { } quality && Quality.IsBad(KeyKind.Quality, quality);
            var text = number is not null || bad ? null : metric.StringValue ?? JsonFields.NoScalar;
            entry.Add(
                new Field(
                    key,
                    number is { } value && double.IsFinite(value) ? value : double.NaN,
                    text,
                    bad,
                    metric.Timestamp?.ToString(CultureInfo.InvariantCulture),
                    metric.Unit ?? born?.Unit
                )
            );
            Sessions.Heard(sender.Node, metric.Timestamp ?? payload.Timestamp);
        }

        if (entry.Fields.Count > 0)
        {
            sink.Add(entry);
        }
    }

    private void ReadDeath(Sender sender, SparkplugPayload payload, long receivedMs, IEntrySink sink)
    {
        // The will of an earlier session can come after the birth of the next.
        var ofNode = sender.Device.Length == 0;
        if (ofNode && SessionOf(payload) is { } session && births.Of(sender.Node, "")?.Session is { } current && session != current)
        {
            return;
        }

        var timeMs = Sessions.TimeOfDeath(sender.Node, payload.Timestamp, ofNode, receivedMs);
        var dead = ofNode
            ? births.AllOf(sender.Node).SelectMany(birth => birth.Turbines)
            : births.Of(sender.Node, sender.Device)?.Turbines ?? [new NameParts(sender.Group, sender.Device, null)];
        foreach (var turbine in dead.Distinct())
        {
            sink.AddOutage(turbine, timeMs);
        }
    }

    /// <param name="Device">Empty for the node itself.</param>
    private sealed record Sender(string Group, string NodeId, string Device)
    {
        public string Node { get; } = $"{Group}/{NodeId}";
    }
}
