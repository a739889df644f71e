namespace Twin.Testing;

/// <summary>A real InfluxDB 1.x on free loopback ports, for a test that needs a server to itself.</summary>
internal sealed class InfluxDb() : InfluxDatabase(Loopback.FreePort(), "wind")
{
    private readonly string program = Prerequisite.Program("influxd");
    private readonly TempFolder folder = new();
    private ChildProcess? process;

    public ChildProcess Process => process ?? throw new InvalidOperationException("InfluxDB is stopped.");

    /// <summary>Whether it is moving its cache to disk.</summary>
    public bool IsSnapshotting => Directory.EnumerateFiles(folder.PathOf("data"), "*.tsm.tmp", SearchOption.AllDirectories).Any();

    /// <param name="httpSettings">Lines for the [http] section of influxdb.conf.</param>
    /// <param name="dataSettings">Lines for its [data] section.</param>
    public static async Task<InfluxDb> StartAsync(string httpSettings = "", string dataSettings = "")
    {
        var server = new InfluxDb();
        server.folder.Write(
            "influxdb.conf",
            $"""
            reporting-enabled = false
            bind-address = "127.0.0.1:{Loopback.FreePort()}"
            [meta]
            dir = '{server.folder.PathOf("meta")}'
            [data]
            dir = '{server.folder.PathOf("data")}'
            wal-dir = '{server.folder.PathOf("wal")}'
            query-log-enabled = false
            {dataSettings}
            [monitor]
            store-enabled = false
            [http]
            bind-address = "127.0.0.1:{server.Port}"
            log-enabled = false
            {httpSettings}
            """
        );
        await server.ResumeAsync();
        return server;
    }

    public void Kill()
    {
        process?.Dispose();
        process = null;
    }

    public Task ResumeAsync()
    {
        process = new ChildProcess(program, ["-config", folder.PathOf("influxdb.conf")]);
        return Loopback.ListeningAsync(Port, process);
    }

    public override void Dispose()
    {
        Kill();
        folder.Dispose();
        base.Dispose();
    }
}
