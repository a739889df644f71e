using System.Text.Json;
using Twin.Scada.Payloads;
using Twin.Scada.Topics;

namespace Twin.Scada.Sparkplug;

/// <summary>What a birth said of a metric.</summary>
internal sealed record BornMetric(string Name, ulong? Alias, MetricType Type, string? Unit);

/// <summary>What the birth of a node or of one of its devices said. It is stored as JSON, and is part of the store's format.</summary>
/// <param name="Session">A node's <c>bdSeq</c>, which its death repeats.</param>
/// <param name="Turbines">Those whose values it gives.</param>
internal sealed record Birth(ulong? Session, List<BornMetric> Metrics, List<NameParts> Turbines)
{
    private readonly Dictionary<ulong, BornMetric> byAlias = Metrics
        .Where(metric => metric.Alias is not null)
        .DistinctBy(metric => metric.Alias)
        .ToDictionary(metric => metric.Alias!.Value);
    private readonly Dictionary<string, BornMetric> byName = Metrics.DistinctBy(metric => metric.Name).ToDictionary(metric => metric.Name);

    public BornMetric? Find(string? name, ulong? alias) =>
        name is not null ? byName.GetValueOrDefault(name)
        : alias is { } number ? byAlias.GetValueOrDefault(number)
        : null;
}

/// <summary>The births that hold now. Brokers do not retain births, so they are remembered across restarts.</summary>
internal sealed class NodeBirths
{
    private const string Prefix = "sparkplug/";

    private readonly SourceMemory memory;

    // By "group/node", and then by device. The node's own birth has the device "".
    private readonly Dictionary<string, Dictionary<string, Birth>> nodes = [];
    private int metrics;

    public NodeBirths(SourceMemory memory)
    {
        this.memory = memory;
        foreach (var (key, json) in memory.StartingWith(Prefix))
        {
            var deviceAt = key.LastIndexOf('/');
            Add(key[..deviceAt], key[(deviceAt + 1)..], JsonSerializer.Deserialize<Birth>(json)!);
        }
    }

    public Birth? Of(string node, string device) => nodes.GetValueOrDefault(node)?.GetValueOrDefault(device);

    public IEnumerable<Birth> AllOf(string node) => nodes.GetValueOrDefault(node)?.Values.AsEnumerable() ?? [];

    /// <summary>A node's birth starts a new session, in which the old aliases of its devices may mean something else.</summary>
    /// <exception cref="PayloadException">It would pass a limit.</exception>
    public void Put(string node, string device, Birth birth)
    {
        var replaced = nodes.GetValueOrDefault(node)?.Where(known => device.Length == 0 || known.Key == device).ToList() ?? [];
        var freed = replaced.Sum(known => SizeOf(known.Value));
        if ((nodes.Count >= Limits.SparkplugNodes && !nodes.ContainsKey(node)) || metrics - freed + SizeOf(birth) > Limits.SparkplugMetrics)
        {
            throw new PayloadException(
                $"the source already has its limit of {Limits.SparkplugNodes} nodes or {Limits.SparkplugMetrics} metrics; narrow its Topic"
            );
        }

        foreach (var (oldDevice, _) in replaced)
        {
            nodes[node].Remove(oldDevice);
            memory.Set($"{Prefix}{node}/{oldDevice}", null);
        }

        metrics -= freed;
        Add(node, device, birth);
        memory.Set($"{Prefix}{node}/{device}", JsonSerializer.Serialize(birth));
    }

    // A birth with no metric takes room too.
    private static int SizeOf(Birth birth) => 1 + birth.Metrics.Count;

    private void Add(string node, string device, Birth birth)
    {
        nodes.TryAdd(node, []);
        nodes[node][device] = birth;
        metrics += SizeOf(birth);
    }
}
