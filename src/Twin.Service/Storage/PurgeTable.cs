namespace Twin.Service.Storage;

/// <summary>All that InfluxDB holds of a turbine is to be deleted, and whatever the store has of it written again.</summary>
/// <param name="Turbine">Null for the whole farm.</param>
internal sealed record Purge(long Seq, string Farm, string? Turbine);

internal sealed class PurgeTable(Store store)
{
    public void Add(string farm, string? turbine) => store.Execute("INSERT INTO purges (farm, turbine) VALUES (?1, ?2)", farm, turbine);

    /// <summary>Only for a caller that knows that no purge is being carried out.</summary>
    public void AddUnlessWaiting(string farm, string? turbine) =>
        store.Execute(
            "INSERT INTO purges (farm, turbine) SELECT ?1, ?2 "
                + "WHERE NOT EXISTS (SELECT 1 FROM purges WHERE farm = ?1 AND (turbine IS NULL OR turbine = ?2))",
            farm,
            turbine
        );

    public List<Purge> All() =>
        store.Query("SELECT seq, farm, turbine FROM purges ORDER BY seq", row => new Purge(
            row.GetInt64(0),
            row.GetString(1),
            row[2] as string
        ));

    public void DropThrough(long seq) => store.Execute("DELETE FROM purges WHERE seq <= ?1", seq);
}
