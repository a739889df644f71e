using Twin.Core.Telemetry;

namespace Twin.Scada.Sparkplug;

/// <summary>
/// Follows each node's messages since the start: whether any were lost, and how recent its values are. Nodes go by "group/node".
/// </summary>
internal sealed class NodeSessions
{
    private const ulong SeqRange = 256;

    private readonly Dictionary<string, Session> sessions = [];

    /// <summary>The nodes whose held values or aliases cannot be trusted until their next birth.</summary>
    public IEnumerable<string> LackingBirth => sessions.Where(session => session.Value.NeedsBirth).Select(session => session.Key);

    /// <summary>Those, and the nodes that were already running at the start, and so may have sent something before.</summary>
    public IEnumerable<string> WorthRebirth =>
        sessions.Where(session => session.Value.NeedsBirth || !session.Value.WasBorn).Select(session => session.Key);

    public void Count(string node, ulong? seq, bool isNodeBirth)
    {
        var session = Of(node);
        if (isNodeBirth)
        {
            session.NeedsBirth = false;
            session.WasBorn = true;
        }
        else if (seq is { } number && session.Seq is { } last && number != last && number != (last + 1) % SeqRange)
        {
            session.NeedsBirth = true;
        }

        session.Seq = seq ?? session.Seq;
    }

    public void NeedsBirth(string node) => Of(node).NeedsBirth = true;

    public void Heard(string node, ulong? stampMs)
    {
        var session = Of(node);
        session.NewestMs = Math.Max(session.NewestMs, (long)(stampMs ?? 0));
    }

    /// <summary>
    /// A node's death is a will that it wrote as it connected, so its stamp counts only where it is later than the node's values.
    /// </summary>
    public long TimeOfDeath(string node, ulong? stampMs, bool isWill, long receivedMs)
    {
        var newestMs = Of(node).NewestMs;
        if (stampMs is { } stamp && (!isWill || (newestMs > 0 && (long)stamp > newestMs)))
        {
            return (long)stamp;
        }

        // The time of arrival says nothing where the node's clock is another, or where it was sending history.
        var inStep = newestMs == 0 || (receivedMs > newestMs && receivedMs - newestMs <= Hold.UsualSilenceMinutes * EventTime.MinuteMs);
        return inStep ? receivedMs : EventTime.StartOfSlot(newestMs) + EventTime.SlotMs;
    }

    private Session Of(string node)
    {
        if (!sessions.TryGetValue(node, out var session))
        {
            // Past the limit, a node is followed no further than this message.
            session = new Session();
            if (sessions.Count < Limits.SparkplugNodes)
            {
                sessions[node] = session;
            }
        }

        return session;
    }

    private sealed class Session
    {
        public ulong? Seq { get; set; }

        public bool WasBorn { get; set; }

        public bool NeedsBirth { get; set; }

        public long NewestMs { get; set; }
    }
}
