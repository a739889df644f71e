namespace Twin.Testing;

/// <summary>
/// The InfluxDB of all tests that only write and read. It starts with the first test that asks, and ends with this fixture.
/// </summary>
internal sealed class SharedInflux : IAsyncDisposable
{
    private static readonly Lazy<Task<InfluxDb>> Server = new(() => Task.Run(() => InfluxDb.StartAsync()));
    private static int databases;

    /// <summary>A name that no other test has. The service creates the database, once its configuration names it.</summary>
    public static async Task<InfluxDatabase> NewDatabaseAsync()
    {
        var number = Interlocked.Increment(ref databases);
        return new InfluxDatabase((await Server.Value).Port, FormattableString.Invariant($"test{number}"));
    }

    public async ValueTask DisposeAsync()
    {
        if (Server.IsValueCreated && Server.Value.IsCompletedSuccessfully)
        {
            (await Server.Value).Dispose();
        }
    }
}
