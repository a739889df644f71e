namespace Twin.Service.Storage;

/// <summary>One turbine's named channels, with a packed block for each day. Each write is part of the caller's transaction.</summary>
internal sealed class ChannelTable(Store store, int row)
{
    private const string Id = "(SELECT id FROM channels WHERE turbine = ?1 AND name = ?2)";

    public List<string> Names() => store.Query("SELECT name FROM channels WHERE turbine = ?1", found => found.GetString(0), row);

    public List<int> Days(string name) =>
        store.Query($"SELECT day FROM channel_days WHERE channel = {Id} ORDER BY day", found => found.GetInt32(0), row, name);

    public byte[]? Read(string name, int day) =>
        store.Value($"SELECT block FROM channel_days WHERE channel = {Id} AND day = ?3", row, name, day) as byte[];

    public void Write(string name, int day, byte[] block)
    {
        store.Execute($"INSERT INTO channels (turbine, name) SELECT ?1, ?2 WHERE NOT EXISTS {Id}", row, name);
        store.Execute($"INSERT OR REPLACE INTO channel_days VALUES ({Id}, ?3, ?4)", row, name, day, block);
    }

    /// <summary>A channel goes with its last day.</summary>
    public void Delete(string name, int day)
    {
        store.Execute($"DELETE FROM channel_days WHERE channel = {Id} AND day = ?3", row, name, day);
        store.Execute(
            "DELETE FROM channels WHERE turbine = ?1 AND name = ?2 AND NOT EXISTS (SELECT 1 FROM channel_days WHERE channel = channels.id)",
            row,
            name
        );
    }

    public void DeleteAll()
    {
        store.Execute("DELETE FROM channel_days WHERE channel IN (SELECT id FROM channels WHERE turbine = ?1)", row);
        store.Execute("DELETE FROM channels WHERE turbine = ?1", row);
    }
}
