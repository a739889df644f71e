using System.Runtime.InteropServices;
using Twin.Core.Plausibility;
using Twin.Core.RollUps;
using Twin.Core.Telemetry;
using Twin.Scada.Options;
using Twin.Scada.Payloads;
using Twin.Scada.Sparkplug;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Sources;

/// <summary>Counts what a source carries, and says what in it would make figures wrong or lose data.</summary>
internal sealed class SourceWatch(SourceOptions source, KeyRules rules, TagChoice choice, NodeSessions nodes)
{
    private const int MostTagsListed = 500;
    private const int RateSeconds = 60;

    // "Nearly all" is nine in ten of the last 64 messages, once there have been three.
    private const int RecentMessages = 64;
    private const int LeastMessages = 3;
    private const double NearlyAll = 0.9;

    // Power may come less often than wind, but not less often than this.
    private const long PowerDueMs = 20 * EventTime.MinuteMs;

    private readonly SortedSet<string> forms = new(StringComparer.Ordinal);
    private readonly Dictionary<string, Meaning> taken = [];
    private readonly Dictionary<string, string> channels = [];
    private readonly HashSet<string> ignored = [];
    private readonly Dictionary<string, string> outrankedPower = [];
    private readonly Dictionary<TurbineId, TurbineWatch> turbines = [];
    private readonly (long Second, int Messages)[] perSecond = new (long, int)[RateSeconds];
    private (TurbineId Turbine, TurbineWatch? Watch) last;
    private ulong recentRejected;
    private ulong recentAtQos0;
    private long? firstMessageMs;
    private long? lastMessageMs;
    private long messages;
    private long rejected;
    private long values;
    private long badValues;

    /// <summary>Whether any tag has been a signal, also before a restart.</summary>
    public bool HasTaken => taken.Count + channels.Count > 0 || choice.Any;

    public void NoteMessage(in Message message, string? form, bool wasRejected)
    {
        if (form is not null)
        {
            forms.Add(form);
        }

        messages++;
        rejected += wasRejected ? 1 : 0;
        recentRejected = (recentRejected << 1) | (wasRejected ? 1ul : 0);
        recentAtQos0 = (recentAtQos0 << 1) | (message.Durable ? 0ul : 1);
        firstMessageMs ??= message.ReceivedMs;
        lastMessageMs = message.ReceivedMs;
        var second = message.ReceivedMs / EventTime.SecondMs;
        ref var count = ref perSecond[second % RateSeconds];
        count = (second, count.Second == second ? count.Messages + 1 : 1);
    }

    public void NoteIgnored(PayloadKey key) => NoteIgnored(key.Name);

    public void NoteIgnored(string name)
    {
        if (ignored.Count < MostTagsListed)
        {
            ignored.Add(name);
        }
    }

    public void NoteOutranked(PayloadKey key, PayloadKey winner)
    {
        NoteIgnored(key);

        // The map and the canonical name leave no doubt.
        if (winner.Meaning is { Cost: >= 0 } && winner.Meaning.Role == Signal.PowerKw.AsRole() && outrankedPower.Count < MostTagsListed)
        {
            outrankedPower[key.Name] = winner.Name;
        }
    }

    public void NoteTaken(TurbineId turbine, long timeMs, PayloadKey key, double reading, bool bad, bool holds)
    {
        values++;
        badValues += bad ? 1 : 0;
        if (!key.IsListed && taken.Count < MostTagsListed)
        {
            taken.TryAdd(key.Name, key.Meaning!);
            key.IsListed = true;
        }

        if (last.Turbine != turbine)
        {
            var hasRoom = turbines.Count < Limits.Turbines || turbines.ContainsKey(turbine);
            last = (turbine, hasRoom ? CollectionsMarshal.GetValueRefOrAddDefault(turbines, turbine, out _) ??= new TurbineWatch() : null);
        }

        if (last.Watch is { } watch)
        {
            watch.Holds |= holds;
            watch.Note((Signal)key.Meaning!.Role, timeMs, reading);
        }
    }

    public void NoteChannel(PayloadKey key)
    {
        if (channels.Count < MostTagsListed)
        {
            channels.TryAdd(key.Name, key.Channel!.Channel);
        }
    }

    public SourceReport Report(long nowMs)
    {
        var nowS = nowMs / EventTime.SecondMs;
        var seconds = Math.Clamp(nowS - (firstMessageMs / EventTime.SecondMs) + 1 ?? 1, 1, RateSeconds);
        return new SourceReport(
            source.Label,
            source.Topic.ToString(),
            source.OnChange || forms.Contains(SparkplugForm.Name),
            [.. forms],
            lastMessageMs is { } lastMs ? EventTime.ToUtc(lastMs) : null,
            messages,
            (double)perSecond.Where(count => nowS - count.Second < RateSeconds).Sum(count => count.Messages) / seconds,
            rejected,
            values,
            badValues,
            turbines.Count,
            [
                .. taken
                    .OrderBy(tag => tag.Value.Role)
                    .ThenBy(tag => tag.Key, StringComparer.Ordinal)
                    .Select(tag => new TakenTag(tag.Key, ((Signal)tag.Value.Role).Name())),
                .. channels.OrderBy(tag => tag.Key, StringComparer.Ordinal).Select(tag => new TakenTag(tag.Key, Channels.KeyOf(tag.Value))),
            ],
            [.. IgnoredTags()],
            [.. Problems()]
        );
    }

    private static string Some(IEnumerable<TurbineId> ids) => SafeText.QuoteSome([.. ids.Order().Select(id => id.ToString())], most: 5);

    private IEnumerable<string> IgnoredTags() =>
        ignored.Where(name => !taken.ContainsKey(name) && !channels.ContainsKey(name)).Order(StringComparer.Ordinal);

    // No text holds a count, since a problem is logged whenever its text changes.
    private IEnumerable<string> Problems()
    {
        if (messages >= LeastMessages && ulong.PopCount(recentRejected) >= NearlyAll * Math.Min(messages, RecentMessages))
        {
            yield return "Nearly all of its messages are rejected. The list of rejected messages gives the reasons.";
        }

        if (values >= LeastMessages && badValues == values)
        {
            yield return "All of its values are bad. If a quality of its own means good, such as 0, "
                + $"list that in {source.KeyOf("Paths:Good")}.";
        }
        else if (PowerProblem() is { } power)
        {
            yield return power;
        }

        if (outrankedPower.Count > 0)
        {
            yield return $"Several keys could be the power: {SafeText.QuoteSome([.. outrankedPower.Values.Distinct()])} "
                + $"is taken, and {SafeText.QuoteSome(outrankedPower.Keys)} ignored. "
                + $"Name the right one as power_kw in {source.KeyOf("Map")}.";
        }

        foreach (
            var entry in messages > 0 ? source.Read.RoleEntries().Where(IsUnmatched).Concat(rules.ChannelMap.Where(IsUnmatchedChannel)) : []
        )
        {
            yield return $"{source.KeyOf("Map")} gives {SafeText.Quote(entry.Column)} for {entry.Key}, but no message has had such a key.";
        }

        if (
            turbines.Where(turbine => !turbine.Value.Holds && turbine.Value.OnChange.Suspected).Select(turbine => turbine.Key).ToList()
            is [_, ..] sparse
        )
        {
            yield return $"The values of {Some(sparse)} look as if they were sent on change: "
                + $"power is left out while it stands still. Stops are then missed. Set {source.KeyOf("OnChange")}.";
        }

        if (recentAtQos0 != 0 && source.PrimaryHost is null)
        {
            yield return "Its data comes at QoS 0, so nothing of it is kept while Twin is away. "
                + (
                    forms.Contains(SparkplugForm.Name)
                        ? $"Set {source.KeyOf("PrimaryHost")}, and name that host at the nodes, which then store and forward."
                        : "Publish at QoS 1."
                );
        }

        if (nodes.LackingBirth.Order(StringComparer.Ordinal).ToList() is [_, ..] nodesLacking)
        {
            yield return $"Messages or the birth of {SafeText.QuoteSome(nodesLacking, most: 5)} were missed, "
                + "so values may be out of date until the next birth."
                + (source.RequestRebirth ? " It has been asked for." : $" Restart the node, or set {source.KeyOf("RequestRebirth")}.");
        }
    }

    // Input:Map serves files too, and a replay of those comes under the canonical names.
    private bool IsUnmatched(MapEntry entry)
    {
        var replayed = source.Name is null && (!entry.Role.IsSignal() || taken.ContainsKey(((Signal)entry.Role).Name()));
        return !entry.IsOff && !rules.Matched.Contains(entry.Role) && !replayed;
    }

    // Input:Map may be meant for files alone.
    private bool IsUnmatchedChannel(MapEntry entry) => source.Name is not null && !entry.IsOff && !channels.ContainsValue(entry.Channel!);

    private string? PowerProblem()
    {
        var anyIgnored = IgnoredTags().Any();

        // A turbine that sends on change may not have had a new power since the restart.
        var lacking = turbines
            .Where(turbine => !turbine.Value.HasPower && (turbine.Value.HasPowerTag || choice.Of(turbine.Key, Signal.PowerKw) is null))
            .Where(turbine => turbine.Value.WindReadings >= LeastMessages && (anyIgnored || turbine.Value.WindSpanMs >= PowerDueMs))
            .ToList();
        if (lacking.Count == 0)
        {
            return null;
        }

        var unusable = lacking.Exists(turbine => turbine.Value.HasPowerTag)
            ? " The key that is taken for power gives only values that are bad or that no turbine makes, as a counter does."
            : "";
        var others = anyIgnored ? $" These keys are ignored: {SafeText.QuoteSome([.. IgnoredTags()])}." : "";
        var advice = unusable.Length > 0 ? "Check that tag and its quality at the gateway, or name another key" : "Name its key";
        return $"Power is never seen for {Some(lacking.Select(turbine => turbine.Key))}.{unusable}{others} "
            + $"{advice} as power_kw in {source.KeyOf("Map")}.";
    }

    private sealed class TurbineWatch
    {
        private long firstWindMs = long.MaxValue;
        private long lastWindMs;

        public OnChangeWatch OnChange { get; } = new();

        public bool Holds { get; set; }

        public bool HasPowerTag { get; private set; }

        public bool HasPower { get; private set; }

        public long WindReadings { get; private set; }

        public long WindSpanMs => lastWindMs - firstWindMs;

        public void Note(Signal signal, long timeMs, double reading)
        {
            if (signal == Signal.PowerKw)
            {
                HasPowerTag = true;
                HasPower |= !double.IsNaN(reading) && Plausible.IsPossible(signal, reading);
                OnChange.NotePower(timeMs, reading);
            }
            else if (signal == Signal.WindSpeedMs)
            {
                WindReadings++;
                firstWindMs = Math.Min(firstWindMs, timeMs);
                lastWindMs = Math.Max(lastWindMs, timeMs);
                OnChange.NoteWind(timeMs);
            }
        }
    }
}
