namespace Twin.Service.Storage;

/// <param name="Entry">As JSON.</param>
/// <param name="Unsent">Whether InfluxDB lacks it.</param>
internal sealed record StoredAlert(int TurbineRow, string Id, string Entry, bool Unsent);

/// <summary>The alerts that people have been told of or have acknowledged.</summary>
internal sealed class AlertTable(Store store)
{
    public List<StoredAlert> All() =>
        store.Query("SELECT turbine, id, entry, unsent FROM alerts", row => new StoredAlert(
            row.GetInt32(0),
            row.GetString(1),
            row.GetString(2),
            row.GetBoolean(3)
        ));

    public void Put(StoredAlert alert) =>
        store.Execute("INSERT OR REPLACE INTO alerts VALUES (?1, ?2, ?3, ?4)", alert.TurbineRow, alert.Id, alert.Entry, alert.Unsent);

    public void Move(int fromRow, int toRow) =>
        store.Execute("UPDATE OR REPLACE alerts SET turbine = ?2 WHERE turbine = ?1", fromRow, toRow);

    public void Delete(int turbineRow, string id) => store.Execute("DELETE FROM alerts WHERE turbine = ?1 AND id = ?2", turbineRow, id);
}
