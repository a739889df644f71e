namespace Twin.Testing;

/// <summary>A real Mosquitto broker on a free loopback port.</summary>
internal sealed class Mosquitto : IDisposable
{
    /// <summary>A queue that holds any backlog of the tests and survives a restart.</summary>
    public const string Durable = "allow_anonymous true\nmax_queued_messages 1000000\npersistence true";

    private readonly string program = Prerequisite.Program("mosquitto");
    private readonly TempFolder folder = new();
    private ChildProcess? process;

    public int Port { get; } = Loopback.FreePort();

    public string Url => $"mqtt://127.0.0.1:{Port}";

    public ChildProcess Process => process ?? throw new InvalidOperationException("Mosquitto is stopped.");

    /// <param name="settings">Lines of mosquitto.conf that follow the listener.</param>
    public static async Task<Mosquitto> StartAsync(string settings = Durable)
    {
        var broker = new Mosquitto();
        broker.folder.Write(
            "mosquitto.conf",
            $"user {Environment.UserName}\npersistence_location {broker.folder.Path}/\nlistener {broker.Port} 127.0.0.1\n{settings}\n"
        );
        await broker.ResumeAsync();
        return broker;
    }

    /// <summary>Stops the broker in good order, so that it saves its sessions.</summary>
    public async Task StopAsync()
    {
        process!.Signal("TERM");
        await process.FinishAsync();
        process.Dispose();
        process = null;
    }

    public Task ResumeAsync()
    {
        process = new ChildProcess(program, ["-c", folder.PathOf("mosquitto.conf")]);
        return Loopback.ListeningAsync(Port, process);
    }

    public void Dispose()
    {
        process?.Dispose();
        folder.Dispose();
    }
}
