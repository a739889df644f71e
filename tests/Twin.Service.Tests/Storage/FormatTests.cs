using Microsoft.Data.Sqlite;
using Twin.Service.Influx;
using Twin.Service.Storage;

namespace Twin.Service.Tests.Storage;

public sealed class FormatTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_later_format_upgrades_a_store_in_place_and_a_failed_upgrade_leaves_it_whole()
    {
        using (var first = StoreFile.Open(folder.Path))
        {
            first.SetMeta("kept", "yes");
        }

        Assert.Throws<StoreException>(() =>
            StoreFile.Open(folder.Path, [.. Schema.Steps, "DELETE FROM meta; ALTER TABLE absent ADD COLUMN x"])
        );
        StoreFile.Open(folder.Path).Dispose();

        using var upgraded = StoreFile.Open(folder.Path, [.. Schema.Steps, "ALTER TABLE meta ADD COLUMN note TEXT DEFAULT 'new'"]);
        Assert.Equal(
            ("yes new", Schema.Steps.Count + 1L),
            (upgraded.Value("SELECT value || ' ' || note FROM meta WHERE key = 'kept'"), upgraded.Value("PRAGMA user_version"))
        );
    }

    [Fact]
    public void The_row_of_a_removed_turbine_is_never_given_again()
    {
        using (var first = StoreFile.Open(folder.Path, [Schema.Steps[0]]))
        {
            first.Execute("INSERT INTO turbines (id, farm, name, accepted) VALUES (1, 'north', 'T1', 5), (7, 'north', 'T7', 9)");
        }

        using var store = StoreFile.Open(folder.Path);
        Assert.Equal(9, store.Turbines.ProgressOf(7).Accepted);
        store.Execute("DELETE FROM turbines WHERE id = 7");

        Assert.Equal(7, store.Turbines.LastRow());
    }

    [Theory]
    [InlineData("intervals", "turbine_10min", 0, 8)]
    [InlineData("daily", "turbine_daily", 1, 32)]
    [InlineData("window", "turbine_window", -7, 32)]
    public void What_format_1_remembered_by_position_is_found_by_name_in_any_order(string kind, string measurement, int code, int oldStride)
    {
        var path = Path.Combine(Prerequisite.RepositoryRoot, "tests", "Twin.Service.Tests", "Storage", "format-1-fields.txt");
        var oldOrder = File.ReadLines(path).Select(line => line.Split(' ')).Single(words => words[0] == kind)[1..];

        // One point, with the bit of the point itself and that of its ninth field.
        byte[] packed = [1, 0b1, 0b10, .. new byte[oldStride - 2]];
        using (var first = StoreFile.Open(folder.Path, [Schema.Steps[0]]))
        {
            first.Execute("INSERT INTO sent_fields VALUES (1, ?1, 20000, ?2)", code, packed);
        }

        using var store = StoreFile.Open(folder.Path);
        string[] fields = [.. Enumerable.Range(0, 300).Select(number => $"new_{number}"), .. oldOrder.Reverse()];
        var series = new SeriesKind(store, code, measurement, fields, []);
        var bits = FieldBits.Unpack(store.SentFields.Read(1, code, 20000), series.Stride, series.PointsPerDay);

        Assert.Equal(Enumerable.Range(1, oldOrder.Length), series.Bits[300..].Reverse());
        Assert.Equal([oldOrder[8]], fields.Where((_, index) => (bits[series.Bits[index] / 8] & (1 << (series.Bits[index] % 8))) != 0));
    }

    [Theory]
    [InlineData(13, "is full or failing")]
    [InlineData(5, "Another program has locked")]
    [InlineData(8, "is read-only")]
    [InlineData(1, null)]
    [InlineData(19, null)]
    public void Only_an_error_that_can_pass_is_tried_again_and_each_is_named(int sqliteCode, string? cause)
    {
        using var store = StoreFile.Open(folder.Path);
        var error = new SqliteException("planted", sqliteCode);

        Assert.Equal(cause is not null, StoreErrors.CanPass(error));
        Assert.Contains(
            cause ?? "trying again cannot help",
            cause is null ? store.Explain(error).Message : store.Describe(error),
            StringComparison.Ordinal
        );
    }
}
