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
    ];
}
