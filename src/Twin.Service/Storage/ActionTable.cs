using Microsoft.Data.Sqlite;
using Twin.Core.Telemetry;

namespace Twin.Service.Storage;

/// <summary>The numbers are part of the store's format.</summary>
internal enum ActionKind
{
    Acknowledge,
    Unacknowledge,
    DeleteEvent,
    Forget,
    BringBack,
    Rename,
    Categorise,
    Undo,
}

/// <summary>Something that an operator has done, other than adding an event.</summary>
/// <param name="Turbine">Each of its names is empty where the action concerns several.</param>
/// <param name="Author">Empty where it is not known.</param>
internal sealed record OperatorAction(ActionKind Kind, TurbineId Turbine, string Author, long EnteredMs)
{
    /// <summary>Given by the store.</summary>
    public long Id { get; init; }

    /// <summary>What it was done to, in words.</summary>
    public string? Subject { get; init; }

    /// <summary>Whether the store still has what it has forgotten.</summary>
    public bool Undoable { get; init; }

    public long UndoableUntilMs => EnteredMs + ActionTable.UndoableMs;

    /// <summary>The row under which that lies, which no turbine has.</summary>
    public int ForgottenRow => -(int)Id;
}

/// <summary>The operators' actions, which are kept for good.</summary>
internal sealed class ActionTable(Store store)
{
    public const long UndoableMs = 30 * EventTime.DayMs;

    /// <returns>Its id.</returns>
    public long Add(OperatorAction action) =>
        (long)
            store.Value(
                "INSERT INTO actions VALUES (NULL, ?1, ?2, ?3, ?4, ?5, ?6, ?7) RETURNING seq",
                (int)action.Kind,
                action.Turbine.Farm,
                action.Turbine.Turbine,
                action.Author,
                action.EnteredMs,
                action.Subject,
                action.Undoable
            )!;

    /// <summary>The latest first.</summary>
    public List<OperatorAction> Latest(int count) => store.Query("SELECT * FROM actions ORDER BY seq DESC LIMIT ?1", Read, count);

    public long LastId() => (long?)store.Value("SELECT max(seq) FROM actions") ?? 0;

    public OperatorAction? Find(long id) => store.Query("SELECT * FROM actions WHERE seq = ?1", Read, id).FirstOrDefault();

    /// <summary>
    /// Has what was forgotten of a turbine follow it to its new name, since another may take the old one. Part of the caller's transaction.
    /// </summary>
    public void Rename(TurbineId id, TurbineId newId) =>
        store.Execute(
            "UPDATE actions SET farm = ?3, turbine = ?4 WHERE undoable AND farm = ?1 AND turbine = ?2",
            id.Farm,
            id.Turbine,
            newId.Farm,
            newId.Turbine
        );

    /// <summary>Deletes for good what one action has forgotten, if any is past its time.</summary>
    public void Expire(long nowMs)
    {
        if (store.Query("SELECT * FROM actions WHERE undoable AND entered_ms <= ?1 LIMIT 1", Read, nowMs - UndoableMs) is [var expired])
        {
            store.Write(() => Close(expired));
        }
    }

    /// <summary>Ends the time in which it can be undone. Part of the caller's transaction.</summary>
    public void Close(OperatorAction action)
    {
        store.RecordOf(action.ForgottenRow).DeleteAll();
        store.Execute("UPDATE actions SET undoable = 0 WHERE seq = ?1", action.Id);
    }

    private static OperatorAction Read(SqliteDataReader row) =>
        new((ActionKind)row.GetInt32(1), new TurbineId(row.GetString(2), row.GetString(3)), row.GetString(4), row.GetInt64(5))
        {
            Id = row.GetInt64(0),
            Subject = row[6] as string,
            Undoable = row.GetBoolean(7),
        };
}
