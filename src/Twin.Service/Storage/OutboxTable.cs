namespace Twin.Service.Storage;

/// <summary>
/// The durable queue of notifications as JSON, one per channel. A notification leaves it only once its receiver has taken it.
/// </summary>
internal sealed class OutboxTable(Store store)
{
    private const string RefusedPrefix = "refused by ";

    /// <summary>Part of the caller's transaction.</summary>
    public void Add(string channel, string notification, long nowMs) =>
        store.Execute("INSERT INTO outbox (channel, queued_ms, notification) VALUES (?1, ?2, ?3)", channel, nowMs, notification);

    public (long Seq, string Notification)? Oldest(string channel) =>
        store
            .Query(
                "SELECT seq, notification FROM outbox WHERE channel = ?1 ORDER BY seq LIMIT 1",
                row => ((long, string)?)(row.GetInt64(0), row.GetString(1)),
                channel
            )
            .FirstOrDefault();

    public long Waiting(IEnumerable<string> channels) =>
        channels.Sum(channel => (long)store.Value("SELECT count(*) FROM outbox WHERE channel = ?1", channel)!);

    public void Delivered(long seq) => store.Execute("DELETE FROM outbox WHERE seq = ?1", seq);

    public void Failed(long seq, string reason) =>
        store.Execute("UPDATE outbox SET attempts = attempts + 1, last_error = ?2 WHERE seq = ?1", seq, reason);

    /// <summary>Keeps a notification, with its reason, where it holds up no other.</summary>
    public void SetAside(long seq, string reason) =>
        store.Execute(
            "UPDATE outbox SET channel = ?3 || channel, attempts = attempts + 1, last_error = ?2 WHERE seq = ?1",
            seq,
            reason,
            RefusedPrefix
        );

    /// <summary>How many a channel has set aside, and the reason for the latest. Null for none.</summary>
    public (long Count, string Reason)? SetAsideBy(string channel) =>
        store
            .Query(
                "SELECT count(*), last_error, max(seq) FROM outbox WHERE channel = ?1 HAVING count(*) > 0",
                row => ((long, string)?)(row.GetInt64(0), row.GetString(1)),
                RefusedPrefix + channel
            )
            .FirstOrDefault();

    /// <summary>Puts those that were set aside back in their places, and returns their number.</summary>
    public int Requeue(string channel) =>
        store.Execute("UPDATE outbox SET channel = ?1 WHERE channel = ?2", channel, RefusedPrefix + channel);

    public int DiscardSetAside(string channel) => store.Execute("DELETE FROM outbox WHERE channel = ?1", RefusedPrefix + channel);
}
