using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace Twin.Service.Storage;

/// <summary>Tells apart what SQLite throws: damage, a state of the machine that can pass, and a refusal that no retry changes.</summary>
internal static class StoreErrors
{
    public static bool IsDamage(Exception error) => error is SqliteException { SqliteErrorCode: SQLITE_CORRUPT or SQLITE_NOTADB };

    /// <summary>Whether the same statement may succeed later, as once a full disk has room.</summary>
    public static bool CanPass(Exception error) => PassingCause(error, "") is not null;

    /// <summary>For an error that can pass, a sentence that names its cause.</summary>
    public static string Describe(this Store store, Exception error) => $"{PassingCause(error, store.Folder)} ({error.Message})";

    /// <summary>For an error that can pass, what the service waits for.</summary>
    public static string Until(Exception error) =>
        error is SqliteException { SqliteErrorCode: SQLITE_FULL or SQLITE_IOERR } ? "until there is room" : "until that has passed";

    /// <summary>What to tell the user of an error that has stopped the service. One that is not the store's is returned as it is.</summary>
    public static Exception Explain(this Store store, Exception error)
    {
        var path = Path.Combine(store.Folder, StoreFile.Name);
        if (IsDamage(error))
        {
            return StoreFile.Damaged(path, error);
        }

        return error is SqliteException
            ? new StoreException(
                $"The store {path} refuses a statement, and trying again cannot help ({error.Message}). "
                    + "Nothing that was acknowledged is lost. If the store was changed by hand, restore a backup.",
                error
            )
            : error;
    }

    private static string? PassingCause(Exception error, string folder) =>
        (error as SqliteException)?.SqliteErrorCode switch
        {
            SQLITE_FULL or SQLITE_IOERR => $"The disk that holds {folder} is full or failing",
            SQLITE_BUSY or SQLITE_LOCKED or SQLITE_PROTOCOL => $"Another program has locked the store in {folder}",
            SQLITE_READONLY or SQLITE_CANTOPEN or SQLITE_PERM => $"The store in {folder} is read-only, or its files cannot be opened",
            SQLITE_NOMEM => "There is too little memory to write the store",
            _ => null,
        };
}
