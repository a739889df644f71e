using Microsoft.Data.Sqlite;

namespace Twin.Service.Storage;

/// <summary>One commit of records, in the form of <see cref="JournalCodec"/>.</summary>
internal sealed record JournalEntry(long Seq, long ReceivedMs, byte[] Records);

/// <summary>Acknowledged records in their order of arrival, and those that are parked for a turbine that has failed.</summary>
internal sealed class JournalTable(Store store)
{
    /// <summary>Of the last entry ever added, though it may have been dropped.</summary>
    public long LastSeq() => (long?)store.Value("SELECT seq FROM sqlite_sequence WHERE name = 'journal'") ?? 0;

    public void Add(JournalEntry entry) =>
        store.Execute("INSERT INTO journal VALUES (?1, ?2, ?3)", entry.Seq, entry.ReceivedMs, entry.Records);

    public JournalEntry? Next(long afterSeq) =>
        store
            .Query("SELECT seq, received_ms, records FROM journal WHERE seq > ?1 ORDER BY seq LIMIT 1", ReadEntry, afterSeq)
            .FirstOrDefault();

    public void DropThrough(long seq) => store.Execute("DELETE FROM journal WHERE seq <= ?1", seq);

    public void Park(int turbineRow, JournalEntry entry) =>
        store.Execute("INSERT OR REPLACE INTO parked VALUES (?1, ?2, ?3, ?4)", turbineRow, entry.Seq, entry.ReceivedMs, entry.Records);

    public JournalEntry? NextParked(int turbineRow, long afterSeq) =>
        store
            .Query(
                "SELECT seq, received_ms, records FROM parked WHERE turbine = ?1 AND seq > ?2 ORDER BY seq LIMIT 1",
                ReadEntry,
                turbineRow,
                afterSeq
            )
            .FirstOrDefault();

    public void DropParkedThrough(int turbineRow, long seq) =>
        store.Execute("DELETE FROM parked WHERE turbine = ?1 AND seq <= ?2", turbineRow, seq);

    private static JournalEntry ReadEntry(SqliteDataReader row) => new(row.GetInt64(0), row.GetInt64(1), row.GetFieldValue<byte[]>(2));
}
