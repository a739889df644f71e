using Microsoft.Data.Sqlite;
using Twin.Core;

namespace Twin.Service.Storage;

/// <summary>A data folder is in use by a running service.</summary>
internal sealed class StoreInUseException(string folder)
    : IOException($"The data folder {folder} is in use by another twin. Stop that one, or give this one its own folder with --data.");

/// <summary>The store cannot be opened, and has been left as it was.</summary>
internal sealed class StoreException(string message, Exception? cause = null) : IOException(message, cause);

/// <summary>Opens, upgrades and copies the one SQLite file in a data folder.</summary>
internal static class StoreFile
{
    public const string Name = "twin.db";

    /// <summary>Locks the folder, and creates the store or brings it up to the latest format.</summary>
    /// <param name="steps">The format's steps. Tests of the upgrade pass more.</param>
    public static Store Open(string folder, IReadOnlyList<string>? steps = null)
    {
        steps ??= Schema.Steps;
        folder = Directory.CreateDirectory(folder).FullName;
        var path = Path.Combine(folder, Name);
        var folderLock = LockFolder(folder);
        SqliteConnection? connection = null;
        try
        {
            var version = File.Exists(path) ? Inspect(path, steps.Count) : 0;
            connection = Connect(path, SqliteOpenMode.ReadWriteCreate);
            Run(
                connection,
                "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 67108864; PRAGMA cache_size = -8192"
            );
            if (version < steps.Count)
            {
                // One transaction: a failed upgrade leaves the old format whole.
                var upgrade = string.Join(";\n", steps.Skip(version));
                Run(
                    connection,
                    FormattableString.Invariant($"BEGIN IMMEDIATE; {upgrade}; PRAGMA application_id = {Schema.ApplicationId}; ")
                        + FormattableString.Invariant($"PRAGMA user_version = {steps.Count}; COMMIT")
                );
            }

            return new Store(connection, folder, folderLock);
        }
        catch (Exception error)
        {
            connection?.Dispose();
            folderLock.Dispose();
            if (error is SqliteException)
            {
                throw StoreErrors.IsDamage(error)
                    ? Damaged(path, error)
                    : new StoreException($"The store {path} cannot be opened: {error.Message}", error);
            }

            throw;
        }
    }

    public static StoreException Damaged(string path, Exception cause) =>
        new(
            $"The store {path} is damaged ({cause.Message}). It has been left as it is. Move its folder aside and restore a backup.",
            cause
        );

    /// <summary>The store's path in a folder that must already hold one.</summary>
    public static string Existing(string folder) =>
        Path.GetFullPath(Path.Combine(folder, Name)) is var path && File.Exists(path)
            ? path
            : throw new InputException(
                $"There is no store in {Path.GetFullPath(folder)}. Name the service's data folder with --data or --config."
            );

    /// <summary>Copies a store as of one moment, whether or not a service is writing to it.</summary>
    public static void Backup(string folder, string toPath)
    {
        var path = Existing(folder);
        if (Path.Exists(toPath))
        {
            throw new InputException($"{toPath} already exists. Name a new file, so that a failed backup cannot destroy a good one.");
        }

        var partial = $"{toPath}.{Path.GetRandomFileName()}.partial";
        try
        {
            Inspect(path, int.MaxValue);
            using (var connection = Connect(path, SqliteOpenMode.ReadOnly))
            using (var copy = new SqliteCommand("VACUUM INTO $path", connection))
            {
                copy.Parameters.AddWithValue("$path", Path.GetFullPath(partial));
                copy.ExecuteNonQuery();
            }

            using (var file = new FileStream(partial, FileMode.Open, FileAccess.ReadWrite))
            {
                file.Flush(flushToDisk: true);
            }

            File.Move(partial, toPath);
        }
        catch (SqliteException error)
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }

            throw StoreErrors.IsDamage(error)
                ? Damaged(path, error)
                : new StoreException($"The backup {toPath} could not be written: {error.Message}", error);
        }
    }

    public static bool IsInUse(string folder)
    {
        try
        {
            LockFolder(folder).Dispose();
            return false;
        }
        catch (StoreInUseException)
        {
            return true;
        }
    }

    private static FileStream LockFolder(string folder)
    {
        // The system lets go of the lock when the process ends, however it ends.
        var path = Path.Combine(folder, "twin.lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new StoreInUseException(folder);
        }
    }

    // Read-only, so that a file which is refused stays exactly as it was.
    private static int Inspect(string path, int latestVersion)
    {
        using var connection = Connect(path, SqliteOpenMode.ReadOnly);
        var version = (int)(long)Run(connection, "PRAGMA user_version")!;
        if (
            (long)Run(connection, "PRAGMA application_id")! != Schema.ApplicationId
            && (long)Run(connection, "SELECT count(*) FROM sqlite_schema")! > 0
        )
        {
            throw new StoreException(
                $"{path} is a database of another program. It has been left as it is. Choose another folder with --data."
            );
        }

        if (version > latestVersion)
        {
            throw new StoreException(
                FormattableString.Invariant($"The store {path} has format {version}, from a newer version of twin; ")
                    + FormattableString.Invariant($"this one reads up to format {latestVersion}. It has been left as it is. Upgrade twin.")
            );
        }

        // Reading every page of a large store would make a restart as slow as the history is long.
        const long fullCheckBytes = 256 << 20;
        if (new FileInfo(path).Length <= fullCheckBytes && Run(connection, "PRAGMA quick_check(1)") is string verdict and not "ok")
        {
            throw Damaged(path, new InvalidDataException(verdict.ReplaceLineEndings(" ")));
        }

        return version;
    }

    private static SqliteConnection Connect(string path, SqliteOpenMode mode)
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Mode = mode,
                Pooling = false,
            }.ToString()
        );
        connection.Open();
        return connection;
    }

    private static object? Run(SqliteConnection connection, string sql)
    {
        using var command = new SqliteCommand(sql, connection);
        using var reader = command.ExecuteReader();
        var value = reader.Read() ? reader.GetValue(0) : null;
        while (reader.NextResult())
        {
            // Each further statement runs as it is reached.
        }

        return value;
    }
}
