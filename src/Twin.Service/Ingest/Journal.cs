using Twin.Service.Storage;

namespace Twin.Service.Ingest;

/// <param name="Payload">The start of the message, as text.</param>
internal sealed record RejectedMessage(DateTime Received, string Topic, string Reason, string Payload);

/// <summary>One commit of samples, in the form of <see cref="JournalCodec"/>.</summary>
internal sealed record JournalEntry(long Seq, long ReceivedMs, byte[] Samples);

/// <summary>The durable hand-over from ingest to the engine. A sample is safe, and can be acknowledged, once it is in here.</summary>
internal sealed class Journal(Store store)
{
    private const string RejectedKey = "rejected";

    private long lastSeq = (long?)store.Value("SELECT seq FROM sqlite_sequence WHERE name = 'journal'") ?? 0;
    private long rejected = (long?)store.Meta(RejectedKey) ?? 0;

    public event Action? Appended;

    public long LastSeq => Interlocked.Read(ref lastSeq);

    /// <summary>Samples and messages refused since the store was created.</summary>
    public long Rejected => Interlocked.Read(ref rejected);

    public void Append(IngestBatch batch, long receivedMs, int rejectedKept)
    {
        var seq = LastSeq;
        store.Write(() =>
        {
            foreach (var (row, id) in batch.NewTurbines)
            {
                store.Execute("INSERT INTO turbines (id, farm, name) VALUES (?1, ?2, ?3)", row, id.Farm, id.Turbine);
            }

            if (batch.Samples.WrittenCount > 0)
            {
                store.Execute("INSERT INTO journal VALUES (?1, ?2, ?3)", ++seq, receivedMs, batch.Samples.WrittenSpan.ToArray());
            }

            foreach (var (topic, reason, payload) in batch.Refusals)
            {
                store.Execute("INSERT INTO rejected (received_ms, topic, reason, payload) VALUES (?1, ?2, ?3, ?4)", receivedMs, topic, reason, payload);
            }

            if (batch.Refusals.Count > 0)
            {
                store.Execute("DELETE FROM rejected WHERE seq <= (SELECT max(seq) FROM rejected) - ?1", rejectedKept);
                store.SetMeta(RejectedKey, Rejected + batch.Rejected);
            }
        });
        Interlocked.Add(ref rejected, batch.Rejected);
        Interlocked.Exchange(ref lastSeq, seq);
        Appended?.Invoke();
    }

    public JournalEntry? Next(long afterSeq) => store.Query(
        "SELECT seq, received_ms, samples FROM journal WHERE seq > ?1 ORDER BY seq LIMIT 1",
        row => new JournalEntry(row.GetInt64(0), row.GetInt64(1), row.GetFieldValue<byte[]>(2)),
        afterSeq).FirstOrDefault();

    /// <summary>Part of the caller's transaction.</summary>
    public void DropThrough(long seq) => store.Execute("DELETE FROM journal WHERE seq <= ?1", seq);

    /// <summary>The latest first.</summary>
    public List<RejectedMessage> LatestRejected(int count) => store.Query(
        "SELECT received_ms, topic, reason, payload FROM rejected ORDER BY seq DESC LIMIT ?1",
        row => new RejectedMessage(Core.Telemetry.EventTime.ToUtc(row.GetInt64(0)), row.GetString(1), row.GetString(2), System.Text.Encoding.UTF8.GetString(row.GetFieldValue<byte[]>(3))),
        count);
}
