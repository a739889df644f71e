namespace Twin.Service.Influx;

/// <summary>
/// Says that InfluxDB lacks points which it has refused, and why. It is a file beside the store, so that it outlasts a restart,
/// and a resync that works on a copy of the store can end it.
/// </summary>
internal sealed class RefusalNote(string folder)
{
    public const string Name = "influx-refusal.txt";

    private readonly string path = Path.Combine(folder, Name);
    private readonly Lock gate = new();

    /// <summary>The first reason since the note was last cleared, if there is one.</summary>
    public string? Read() => Using(() => File.Exists(path) ? File.ReadAllText(path) : null);

    public void Add(string reason) =>
        Using(() =>
        {
            if (!File.Exists(path))
            {
                File.WriteAllText(path, reason);
            }

            return null;
        });

    public void Clear() =>
        Using(() =>
        {
            File.Delete(path);
            return null;
        });

    private string? Using(Func<string?> use)
    {
        try
        {
            lock (gate)
            {
                return use();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InfluxException($"InfluxDB waits, because {path} cannot be used: {error.Message.TrimEnd('.')}.");
        }
    }
}
