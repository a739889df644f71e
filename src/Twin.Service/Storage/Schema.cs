namespace Twin.Service.Storage;

/// <summary>The store's tables. A released step never changes: a new format is a new step, and the version is their count.</summary>
internal static class Schema
{
    /// <summary>"Twin" in ASCII, in SQLite's header.</summary>
    public const int ApplicationId = 0x5477696E;

    public static IReadOnlyList<string> Steps { get; } =
    [
        """
            CREATE TABLE meta (key TEXT PRIMARY KEY, value NOT NULL) WITHOUT ROWID;

            -- Acknowledged samples, in their order of arrival, until every turbine in a row has been saved with them.
            CREATE TABLE journal (seq INTEGER PRIMARY KEY AUTOINCREMENT, received_ms INTEGER NOT NULL, samples BLOB NOT NULL);

            CREATE TABLE rejected (seq INTEGER PRIMARY KEY AUTOINCREMENT, received_ms INTEGER NOT NULL, topic TEXT NOT NULL, reason TEXT NOT NULL, payload BLOB NOT NULL);

            CREATE TABLE turbines (
              id INTEGER PRIMARY KEY, farm TEXT NOT NULL, name TEXT NOT NULL,
              journal_seq INTEGER NOT NULL DEFAULT 0, accepted INTEGER NOT NULL DEFAULT 0, duplicate INTEGER NOT NULL DEFAULT 0,
              was_live INTEGER NOT NULL DEFAULT 0,
              -- What the rows in days were computed with, and which of them InfluxDB still lacks.
              build TEXT, settings TEXT, epochs TEXT, unsent_days BLOB, unsent_daily_from INTEGER,
              UNIQUE (farm, name));

            -- fast_until_ms is when a page of fast samples was last current or last written, and null for any other page.
            CREATE TABLE samples (turbine INTEGER NOT NULL, from_ms INTEGER NOT NULL, fast_until_ms INTEGER, block BLOB NOT NULL, PRIMARY KEY (turbine, from_ms));
            CREATE INDEX samples_by_age ON samples (fast_until_ms) WHERE fast_until_ms IS NOT NULL;

            CREATE TABLE intervals (turbine INTEGER NOT NULL, day INTEGER NOT NULL, block BLOB NOT NULL, PRIMARY KEY (turbine, day));
            CREATE TABLE days (turbine INTEGER NOT NULL, day INTEGER NOT NULL, summary BLOB NOT NULL, PRIMARY KEY (turbine, day));

            -- The fields that InfluxDB may hold for each point of a day.
            CREATE TABLE sent_fields (turbine INTEGER NOT NULL, series INTEGER NOT NULL, day INTEGER NOT NULL, fields BLOB NOT NULL, PRIMARY KEY (turbine, series, day)) WITHOUT ROWID;

            CREATE TABLE alerts (turbine INTEGER NOT NULL, id TEXT NOT NULL, entry TEXT NOT NULL, unsent INTEGER NOT NULL, PRIMARY KEY (turbine, id));

            CREATE TABLE outbox (
              seq INTEGER PRIMARY KEY AUTOINCREMENT, channel TEXT NOT NULL, queued_ms INTEGER NOT NULL, notification TEXT NOT NULL,
              attempts INTEGER NOT NULL DEFAULT 0, last_error TEXT);
            """,
        """
            -- AUTOINCREMENT never gives the id of a removed turbine to another, which would inherit its records in the journal.
            ALTER TABLE turbines RENAME TO turbines_1;
            CREATE TABLE turbines (
              id INTEGER PRIMARY KEY AUTOINCREMENT, farm TEXT NOT NULL, name TEXT NOT NULL,
              journal_seq INTEGER NOT NULL DEFAULT 0, accepted INTEGER NOT NULL DEFAULT 0, duplicate INTEGER NOT NULL DEFAULT 0,
              was_live INTEGER NOT NULL DEFAULT 0,
              build TEXT, settings TEXT, epochs TEXT, unsent_days BLOB, unsent_daily_from INTEGER,
              -- received_ms is when its last sample arrived, and early_from_ms its first stamp that still lies ahead of the clock.
              replaced INTEGER NOT NULL DEFAULT 0, received_ms INTEGER, early_from_ms INTEGER, on_change INTEGER NOT NULL DEFAULT 0,
                -- Set while its samples have been moved and not rolled up again.
                unrolled INTEGER NOT NULL DEFAULT 0,
              UNIQUE (farm, name));
            INSERT INTO turbines SELECT *, 0, NULL, NULL, 0, 0 FROM turbines_1;
            DROP TABLE turbines_1;

            -- The journal now holds records of several kinds. Those of a turbine that has failed move to parked until it is saved with them.
            ALTER TABLE journal RENAME COLUMN samples TO records;
            CREATE TABLE parked (turbine INTEGER NOT NULL, seq INTEGER NOT NULL, received_ms INTEGER NOT NULL, records BLOB NOT NULL, PRIMARY KEY (turbine, seq));

            -- The values sent on change that hold as a day begins, and what a source must remember between messages.
            CREATE TABLE holds (turbine INTEGER NOT NULL, day INTEGER NOT NULL, state BLOB NOT NULL, PRIMARY KEY (turbine, day)) WITHOUT ROWID;
            CREATE TABLE source_state (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

            -- Named channels beside the fixed signals, with their values by day.
            CREATE TABLE channels (id INTEGER PRIMARY KEY AUTOINCREMENT, turbine INTEGER NOT NULL, name TEXT NOT NULL, UNIQUE (turbine, name));
            CREATE TABLE channel_days (channel INTEGER NOT NULL, day INTEGER NOT NULL, block BLOB NOT NULL, PRIMARY KEY (channel, day));

            -- What happened to a turbine over a period, and what operators have done, each with who and when.
            CREATE TABLE events (
              turbine INTEGER NOT NULL, start_ms INTEGER NOT NULL, key TEXT NOT NULL, end_ms INTEGER, code TEXT NOT NULL, text TEXT NOT NULL, category INTEGER NOT NULL,
              severity INTEGER NOT NULL, until_next INTEGER NOT NULL, author TEXT NOT NULL, entered_ms INTEGER, PRIMARY KEY (turbine, start_ms, key)) WITHOUT ROWID;
            CREATE TABLE actions (
                seq INTEGER PRIMARY KEY AUTOINCREMENT, kind INTEGER NOT NULL, farm TEXT NOT NULL, turbine TEXT NOT NULL, author TEXT NOT NULL, entered_ms INTEGER NOT NULL,
                subject TEXT, undoable INTEGER NOT NULL);

            -- What an action has forgotten stays in samples, intervals and events while it is undoable, under minus its seq as the turbine.
            CREATE INDEX undoable_actions ON actions (entered_ms) WHERE undoable;
            CREATE TABLE aliases (farm TEXT NOT NULL, name TEXT NOT NULL, turbine INTEGER NOT NULL, PRIMARY KEY (farm, name)) WITHOUT ROWID;

            -- What InfluxDB must drop before it gets more of it. No turbine stands for the whole farm.
            CREATE TABLE purges (seq INTEGER PRIMARY KEY AUTOINCREMENT, farm TEXT NOT NULL, turbine TEXT);
            INSERT INTO meta VALUES ('store_id', lower(hex(randomblob(8))));

            -- Each bit in sent_fields stands for a field by name. A position is never given to another name. Stride is the bytes per point.
            ALTER TABLE sent_fields ADD COLUMN stride INTEGER NOT NULL DEFAULT 32;
            UPDATE sent_fields SET stride = 8 WHERE series = 0;
            CREATE TABLE field_names (measurement TEXT NOT NULL, position INTEGER NOT NULL, name TEXT NOT NULL, PRIMARY KEY (measurement, position), UNIQUE (measurement, name));
            INSERT INTO field_names SELECT 'turbine_10min', key, value FROM json_each('[
              "wind_speed_ms", "power_kw", "wind_speed_std_ms", "wind_direction_deg", "nacelle_position_deg", "vane_deg", "pitch_deg", "rotor_rpm", "temperature_c",
              "pressure_hpa", "humidity_pct", "power_limit_kw", "yaw_count", "curve_kw", "expected_kw", "deviation_pct", "duration_s", "yaw_moves",
              "yaw_travel_deg", "power_coefficient", "tip_speed_ratio", "thrust_kn"]');
            INSERT INTO field_names SELECT 'turbine_daily', key, value FROM json_each('[
              "energy_kwh", "expected_kwh", "lost_kwh", "deviation_pct", "performance_pct", "availability_time", "availability_energy", "capacity_factor",
              "coverage", "wind_speed_ms", "yaw_kwh", "yaw_moves", "yaw_travel_deg", "yaw_share_pct", "lost_revenue", "lost_stopped_kwh", "lost_curtailed_kwh",
              "lost_icing_kwh", "lost_performance_kwh", "lost_stopped_revenue", "lost_curtailed_revenue", "lost_icing_revenue", "lost_performance_revenue",
              "normal_hours", "calm_hours", "storm_hours", "stopped_hours", "curtailed_hours", "icing_hours", "sensor_fault_hours", "partial_load_hours",
              "against_farm_pct", "degradation_pct_per_year", "degradation_low", "degradation_high", "degradation_projection_pct", "degradation_limit",
              "yaw_start_kwh", "yaw_run_kwh", "yaw_brake_kwh", "yaw_kinetic_j", "yaw_kinetic_w", "power_coefficient", "tip_speed_ratio", "sector_00_hours",
              "sector_01_hours", "sector_02_hours", "sector_03_hours", "sector_04_hours", "sector_05_hours", "sector_06_hours", "sector_07_hours",
              "sector_08_hours", "sector_09_hours", "sector_10_hours", "sector_11_hours", "sector_12_hours", "sector_13_hours", "sector_14_hours",
              "sector_15_hours", "wind_00_hours", "wind_02_hours", "wind_04_hours", "wind_06_hours", "wind_08_hours", "wind_10_hours", "wind_12_hours",
              "wind_14_hours", "wind_16_hours", "wind_18_hours", "wind_20_hours", "wind_22_hours", "wind_24_hours", "cost_per_mwh_365d",
              "cost_per_mwh_365d_with_degradation"]');
            INSERT INTO field_names SELECT 'turbine_window', key, value FROM json_each('[
              "energy_kwh", "expected_kwh", "lost_kwh", "deviation_pct", "slope_pct_per_year", "performance_pct", "availability_time", "availability_energy",
              "capacity_factor", "coverage", "wind_speed_ms", "yaw_kwh", "yaw_moves", "yaw_travel_deg", "yaw_share_pct", "lost_revenue"]');
            """,
    ];
}
