using System.Text;
using Twin.Core.Telemetry;

namespace Twin.Service.Storage;

/// <summary>Input that was not taken, with the reason.</summary>
/// <param name="Samples">How many it counts for.</param>
internal sealed record Rejection(string Topic, string Reason, byte[] Payload, int Samples);

/// <param name="Payload">The start of the message, as text.</param>
internal sealed record RejectedMessage(DateTime Received, string Topic, string Reason, string Payload);

/// <summary>The latest rejections, and the count of all.</summary>
internal sealed class RejectionTable(Store store)
{
    private const string CountKey = "rejected";

    /// <summary>Samples and messages refused since the store was created.</summary>
    public long Count() => (long?)store.Meta(CountKey) ?? 0;

    /// <summary>Part of the caller's transaction.</summary>
    /// <param name="kept">How many of the latest stay.</param>
    public void Add(IReadOnlyList<Rejection> rejections, long receivedMs, int kept)
    {
        if (rejections.Count == 0)
        {
            return;
        }

        foreach (var rejection in rejections)
        {
            store.Execute(
                "INSERT INTO rejected (received_ms, topic, reason, payload) VALUES (?1, ?2, ?3, ?4)",
                receivedMs,
                rejection.Topic,
                rejection.Reason,
                rejection.Payload
            );
        }

        store.Execute("DELETE FROM rejected WHERE seq <= (SELECT max(seq) FROM rejected) - ?1", kept);
        store.SetMeta(CountKey, Count() + rejections.Sum(rejection => rejection.Samples));
    }

    /// <summary>The latest first. They are read a page at a time, since all of them can take over 100 MB.</summary>
    public IEnumerable<RejectedMessage> Latest(int count)
    {
        const int pageRows = 200;
        for (var before = long.MaxValue; count > 0; count -= pageRows)
        {
            var page = store.Query(
                "SELECT received_ms, topic, reason, payload, seq FROM rejected WHERE seq < ?2 ORDER BY seq DESC LIMIT ?1",
                row =>
                    (
                        Seq: row.GetInt64(4),
                        Message: new RejectedMessage(
                            EventTime.ToUtc(row.GetInt64(0)),
                            row.GetString(1),
                            row.GetString(2),
                            Encoding.UTF8.GetString(Store.Bytes(row, 3))
                        )
                    ),
                Math.Min(count, pageRows),
                before
            );
            if (page.Count == 0)
            {
                yield break;
            }

            foreach (var (seq, message) in page)
            {
                before = seq;
                yield return message;
            }
        }
    }
}
