namespace Twin.Service.Storage;

/// <summary>What sources must remember from one message to the next, such as the aliases of a Sparkplug node.</summary>
internal sealed class SourceStateTable(Store store)
{
    public Dictionary<string, string> All() =>
        store.Query("SELECT key, value FROM source_state", row => KeyValuePair.Create(row.GetString(0), row.GetString(1))).ToDictionary();

    /// <summary>Part of the caller's transaction. Null removes the key.</summary>
    public void Set(string key, string? value)
    {
        if (value is null)
        {
            store.Execute("DELETE FROM source_state WHERE key = ?1", key);
            return;
        }

        store.Execute("INSERT OR REPLACE INTO source_state VALUES (?1, ?2)", key, value);
    }
}
