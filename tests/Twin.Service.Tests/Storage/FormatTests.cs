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

        Assert.Throws<StoreException>(() => StoreFile.Open(folder.Path, [.. Schema.Steps, "DELETE FROM meta; ALTER TABLE absent ADD COLUMN x"]));
        StoreFile.Open(folder.Path).Dispose();

        using var upgraded = StoreFile.Open(folder.Path, [.. Schema.Steps, "ALTER TABLE meta ADD COLUMN note TEXT DEFAULT 'new'"]);
        Assert.Equal(("yes new", Schema.Steps.Count + 1L), (upgraded.Value("SELECT value || ' ' || note FROM meta WHERE key = 'kept'"), upgraded.Value("PRAGMA user_version")));
    }
}
