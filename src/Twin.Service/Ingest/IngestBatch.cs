using System.Buffers;
using System.Runtime.InteropServices;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Service.Configuration;
using Twin.Service.Storage;

namespace Twin.Service.Ingest;

/// <summary>Reads messages into what one commit will hold: their samples, their faults, and turbines not seen before.</summary>
internal sealed class IngestBatch(Store store, ServiceSettings settings, TimeProvider clock)
{
    private const int KeptPayloadBytes = 16 << 10;
    private const int KeptTextLength = 1000;

    private readonly PayloadParser parser = new(settings.Input.ToReadOptions() with { Clock = clock });
    private readonly TopicTemplate template = settings.Mqtt.Template;
    private readonly Dictionary<TurbineId, int> rows = store
        .Query("SELECT farm, name, id FROM turbines", row => KeyValuePair.Create(new TurbineId(row.GetString(0), row.GetString(1)), row.GetInt32(2)))
        .ToDictionary();

    private readonly Dictionary<string, int> rowsByTopic = [];
    private readonly List<Sample> samples = [];
    private readonly List<string> problems = [];

    public ArrayBufferWriter<byte> Samples { get; } = new();

    public List<(int Row, TurbineId Id)> NewTurbines { get; } = [];

    /// <summary>One for each message with any fault.</summary>
    public List<(string Topic, string Reason, byte[] Payload)> Refusals { get; } = [];

    /// <summary>Bad samples, and one for each message that could not be read at all.</summary>
    public int Rejected { get; private set; }

    public void Add(string topic, ReadOnlySpan<byte> payload)
    {
        samples.Clear();
        problems.Clear();
        parser.Parse(payload, samples, problems);
        var rejected = problems.Count;
        if (samples.Count > 0 && !rowsByTopic.ContainsKey(topic) && Register(topic) is { } problem)
        {
            rejected += samples.Count;
            samples.Clear();
            problems.Insert(0, problem);
        }

        var row = rowsByTopic.GetValueOrDefault(topic);
        foreach (ref readonly var sample in CollectionsMarshal.AsSpan(samples))
        {
            JournalCodec.Write(Samples, row, sample);
        }

        if (problems.Count > 0)
        {
            Rejected += rejected;
            var reason = Shorten(problems[0]) + (problems.Count > 1 ? FormattableString.Invariant($" (and {problems.Count - 1} more in this message)") : "");
            Refusals.Add((Shorten(topic), reason, payload[..Math.Min(payload.Length, KeptPayloadBytes)].ToArray()));
        }
    }

    public void Clear()
    {
        Samples.ResetWrittenCount();
        NewTurbines.Clear();
        Refusals.Clear();
        Rejected = 0;
    }

    private static string Shorten(string text) => text.Length <= KeptTextLength ? text : text[..KeptTextLength] + "…";

    // Returns why the topic's samples cannot be taken, or null.
    private string? Register(string topic)
    {
        if (!template.TryMatch(topic, out var id, out var problem))
        {
            return problem ?? $"The topic does not match {settings.Mqtt.Topic}.";
        }

        if (settings.Mqtt.Farms.Count > 0 && !settings.Mqtt.Farms.Contains(id.Farm))
        {
            return $"The farm '{id.Farm}' is not among this service's Mqtt:Farms.";
        }

        if (!rows.TryGetValue(id, out var row))
        {
            if (rows.Count >= Limits.Turbines)
            {
                return FormattableString.Invariant($"This service already has its limit of {Limits.Turbines} turbines. Give further farms to another instance.");
            }

            rows[id] = row = rows.Count == 0 ? 1 : rows.Values.Max() + 1;
            NewTurbines.Add((row, id));
        }

        // Escapes give one name many spellings, so this cache needs a bound of its own.
        if (rowsByTopic.Count > 2 * Limits.Turbines)
        {
            rowsByTopic.Clear();
        }

        rowsByTopic[topic] = row;
        return null;
    }
}
