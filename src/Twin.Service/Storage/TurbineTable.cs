using Twin.Core.Telemetry;

namespace Twin.Service.Storage;

/// <summary>How far a turbine had come when it was last saved.</summary>
internal sealed record TurbineProgress
{
    /// <summary>The last journal entry whose records it has.</summary>
    public long JournalSeq { get; set; }

    public long Accepted { get; set; }

    public long Duplicate { get; set; }

    public long Replaced { get; set; }

    /// <summary>Whether it has ever sent current data, so that its silence means something.</summary>
    public bool WasLive { get; set; }

    /// <summary>When its last sample arrived.</summary>
    public long? ReceivedMs { get; set; }

    /// <summary>Its first stamp that lay ahead of the clock, and has not been rolled up yet.</summary>
    public long? EarlyFromMs { get; set; }

    /// <summary>Whether it has ever sent values on change.</summary>
    public bool OnChange { get; set; }

    /// <summary>Whether its samples have been moved, so that all must be rolled up again.</summary>
    public bool Unrolled { get; set; }

    /// <summary>Takes in what another turbine has received, as its records are merged into this one's.</summary>
    public void Add(TurbineProgress other)
    {
        Accepted += other.Accepted;
        Duplicate += other.Duplicate;
        Replaced += other.Replaced;
        WasLive |= other.WasLive;
        OnChange |= other.OnChange;
        ReceivedMs = new[] { ReceivedMs, other.ReceivedMs }.Max();
    }
}

/// <summary>What a turbine's stored days were computed with. Each is null until it has first been saved.</summary>
internal sealed record Derivation(string? Build, string? Settings, string? Epochs);

/// <summary>Which of a turbine's days InfluxDB lacks.</summary>
internal sealed record StoredUnsent(byte[]? Days, int? DailyFrom);

/// <summary>The turbines, each under the row number by which all other tables know it.</summary>
internal sealed class TurbineTable(Store store)
{
    public Dictionary<TurbineId, int> Rows() =>
        store
            .Query("SELECT farm, name, id FROM turbines", row =>
                KeyValuePair.Create(new TurbineId(row.GetString(0), row.GetString(1)), row.GetInt32(2))
            )
            .ToDictionary();

    /// <summary>The highest row number ever given, though its turbine may have been removed.</summary>
    public int LastRow() => (int)((long?)store.Value("SELECT seq FROM sqlite_sequence WHERE name = 'turbines'") ?? 0);

    public void Add(int row, TurbineId id) =>
        store.Execute("INSERT INTO turbines (id, farm, name) VALUES (?1, ?2, ?3)", row, id.Farm, id.Turbine);

    /// <summary>The old names of renamed turbines, each with the row that it now stands for.</summary>
    public Dictionary<TurbineId, int> Aliases() =>
        store
            .Query("SELECT farm, name, turbine FROM aliases", row =>
                KeyValuePair.Create(new TurbineId(row.GetString(0), row.GetString(1)), row.GetInt32(2))
            )
            .ToDictionary();

    /// <summary>Has the name of one row, and its earlier ones, stand for another. Part of the caller's transaction.</summary>
    public void Alias(int fromRow, int toRow)
    {
        store.Execute("UPDATE aliases SET turbine = ?2 WHERE turbine = ?1", fromRow, toRow);
        store.Execute("INSERT OR REPLACE INTO aliases SELECT farm, name, ?2 FROM turbines WHERE id = ?1", fromRow, toRow);
        store.Execute("DELETE FROM aliases WHERE (farm, name) IN (SELECT farm, name FROM turbines WHERE id = ?1)", toRow);
    }

    public bool WasRemoved(int row) => row > 0 && row <= LastRow() && store.Value("SELECT 1 FROM turbines WHERE id = ?1", row) is null;

    /// <summary>With all that it has. Part of the caller's transaction.</summary>
    public void Remove(int row)
    {
        store.RecordOf(row).DeleteAll();
        store.Execute("DELETE FROM aliases WHERE turbine = ?1", row);
        store.Execute("DELETE FROM turbines WHERE id = ?1", row);
    }

    public TurbineId IdOf(int row) =>
        store
            .Query("SELECT farm, name FROM turbines WHERE id = ?1", found => new TurbineId(found.GetString(0), found.GetString(1)), row)
            .Single();

    public TurbineProgress ProgressOf(int row) =>
        store
            .Query(
                "SELECT journal_seq, accepted, duplicate, replaced, was_live, received_ms, "
                    + "early_from_ms, on_change, unrolled FROM turbines WHERE id = ?1",
                found => new TurbineProgress
                {
                    JournalSeq = found.GetInt64(0),
                    Accepted = found.GetInt64(1),
                    Duplicate = found.GetInt64(2),
                    Replaced = found.GetInt64(3),
                    WasLive = found.GetBoolean(4),
                    ReceivedMs = found[5] as long?,
                    EarlyFromMs = found[6] as long?,
                    OnChange = found.GetBoolean(7),
                    Unrolled = found.GetBoolean(8),
                },
                row
            )
            .Single();

    public Derivation DerivationOf(int row) =>
        store
            .Query(
                "SELECT build, settings, epochs FROM turbines WHERE id = ?1",
                found => new Derivation(found[0] as string, found[1] as string, found[2] as string),
                row
            )
            .Single();

    public StoredUnsent UnsentOf(int row) =>
        store
            .Query(
                "SELECT unsent_days, unsent_daily_from FROM turbines WHERE id = ?1",
                found => new StoredUnsent(found[0] as byte[], (int?)(found[1] as long?)),
                row
            )
            .Single();

    public void Save(int row, TurbineProgress progress, Derivation derivation) =>
        store.Execute(
            """
            UPDATE turbines SET journal_seq = ?2, accepted = ?3, duplicate = ?4, replaced = ?5, was_live = ?6, received_ms = ?7,
              early_from_ms = ?8, build = ?9, settings = ?10, epochs = ?11, on_change = ?12, unrolled = ?13 WHERE id = ?1
            """,
            row,
            progress.JournalSeq,
            progress.Accepted,
            progress.Duplicate,
            progress.Replaced,
            progress.WasLive,
            progress.ReceivedMs,
            progress.EarlyFromMs,
            derivation.Build,
            derivation.Settings,
            derivation.Epochs,
            progress.OnChange,
            progress.Unrolled
        );

    public void Save(int row, StoredUnsent unsent) =>
        store.Execute("UPDATE turbines SET unsent_days = ?2, unsent_daily_from = ?3 WHERE id = ?1", row, unsent.Days, unsent.DailyFrom);

    /// <summary>Has the turbine's days computed anew at the next start, whatever the build and the settings are then.</summary>
    public void MarkOutdated(int row) => store.Execute("UPDATE turbines SET build = '' WHERE id = ?1", row);

    /// <summary>A few pages of fast samples that were last current or written before the time, the oldest first.</summary>
    /// <param name="skippedRows">Turbines whose pages are left out.</param>
    public List<(int Row, long FromMs)> FastPagesBefore(long timeMs, IEnumerable<int> skippedRows, int most) =>
        store.Query(
            "SELECT turbine, from_ms FROM samples WHERE fast_until_ms < ?1 "
                + "AND turbine NOT IN (SELECT value FROM json_each(?2)) ORDER BY fast_until_ms LIMIT ?3",
            row => (row.GetInt32(0), row.GetInt64(1)),
            timeMs,
            $"[{string.Join(',', skippedRows)}]",
            most
        );
}
