namespace Twin.Service.Storage;

/// <summary>A bit for each field of each point of a day, in the packed form of runs of like points.</summary>
/// <param name="Stride">The bytes per point.</param>
internal sealed record SentFields(byte[] Packed, int Stride);

/// <summary>Which fields InfluxDB may hold for each point, so that one which a recomputation removes can be deleted there.</summary>
internal sealed class SentFieldTable(Store store)
{
    /// <summary>The position of each field among the bits. A name that is new gets the next free one, for good.</summary>
    public int[] PositionsOf(string measurement, IReadOnlyList<string> fields)
    {
        var known = store
            .Query(
                "SELECT name, position FROM field_names WHERE measurement = ?1",
                row => KeyValuePair.Create(row.GetString(0), row.GetInt32(1)),
                measurement
            )
            .ToDictionary();
        foreach (var field in fields.Where(field => !known.ContainsKey(field)))
        {
            store.Execute("INSERT INTO field_names VALUES (?1, ?2, ?3)", measurement, known.Count, field);
            known[field] = known.Count;
        }

        return [.. fields.Select(field => known[field])];
    }

    /// <summary>How many names the measurement has ever had.</summary>
    public int CountOf(string measurement) =>
        (int)(long)store.Value("SELECT count(*) FROM field_names WHERE measurement = ?1", measurement)!;

    public SentFields? Read(int turbineRow, int series, int day) =>
        store
            .Query(
                "SELECT fields, stride FROM sent_fields WHERE turbine = ?1 AND series = ?2 AND day = ?3",
                row => new SentFields(row.GetFieldValue<byte[]>(0), row.GetInt32(1)),
                turbineRow,
                series,
                day
            )
            .FirstOrDefault();

    /// <summary>The days, from this one on, of which InfluxDB may hold anything.</summary>
    public List<int> DaysFrom(int turbineRow, int series, int day) =>
        store.Query(
            "SELECT day FROM sent_fields WHERE turbine = ?1 AND series = ?2 AND day >= ?3",
            row => row.GetInt32(0),
            turbineRow,
            series,
            day
        );

    /// <summary>The codes of the windows of which InfluxDB may hold points.</summary>
    public List<int> WindowsOf(int turbineRow) =>
        store.Query("SELECT DISTINCT series FROM sent_fields WHERE turbine = ?1 AND series < 0", row => row.GetInt32(0), turbineRow);

    public void Clear(int turbineRow, int series) =>
        store.Execute("DELETE FROM sent_fields WHERE turbine = ?1 AND series = ?2", turbineRow, series);

    public void Clear(int turbineRow) => store.Execute("DELETE FROM sent_fields WHERE turbine = ?1", turbineRow);

    public void Write(int turbineRow, int series, int day, SentFields fields) =>
        store.Execute(
            "INSERT OR REPLACE INTO sent_fields VALUES (?1, ?2, ?3, ?4, ?5)",
            turbineRow,
            series,
            day,
            fields.Packed,
            fields.Stride
        );
}
