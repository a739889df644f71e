using System.Text;
using Microsoft.Extensions.Logging;

namespace Twin.Service.Influx;

/// <summary>Sends the view's batches one at a time. A batch that fails is kept and sent again before any other.</summary>
internal sealed partial class InfluxSender(InfluxSettings settings, InfluxView view, ILogger<InfluxSender> logger) : IDisposable
{
    private const int DeletionsPerRequest = 20;

    private readonly InfluxConnection connection = new(settings);
    private readonly InfluxBatch batch = new();
    private bool connected;
    private bool startOver;
    private bool resync;
    private bool purgingFarms;
    private bool markRead;

    public long PointsWritten { get; private set; }

    /// <summary>Batches of which InfluxDB refused a part for good.</summary>
    public long PartlyRefused { get; private set; }

    public string? LastRefusal { get; private set; }

    /// <summary>Why InfluxDB last refused to delete, if it ever has.</summary>
    public string? DeletionRefusal { get; private set; }

    /// <summary>Whether a <see cref="Resync"/> is yet to be noted in the store.</summary>
    public bool ResyncWaits => resync;

    /// <summary>Whether InfluxDB holds what a restored store lacks.</summary>
    public bool AheadOfStore => view.Mark.Restored;

    /// <summary>Leaves InfluxDB with exactly what the store holds of its farms, from the next batch on.</summary>
    public void Resync() => resync = true;

    /// <param name="addOwn">Adds points that are not the view's to a new batch.</param>
    /// <returns>Whether more is likely to wait.</returns>
    public async Task<bool> SendAsync(Action<LineProtocol>? addOwn, CancellationToken cancellation)
    {
        startOver |= !connected && await connection.ConnectAsync(cancellation);
        if (!markRead)
        {
            view.Mark.Compare(await connection.FirstRowAsync(view.Mark.Query, cancellation));
            markRead = true;
        }

        if (startOver || (!connected && !view.Knows(settings.Target)))
        {
            view.StartOver(settings.Target);
            startOver = false;
        }

        // Any failure may mean another server, or an emptied one, so the next attempt starts by asking.
        connected = false;
        if (batch.Empty)
        {
            if (resync)
            {
                view.PurgeFarms();
                purgingFarms = true;
                resync = false;
            }

            addOwn?.Invoke(batch.Lines);
            view.Fill(batch);
        }

        view.RecordBefore(batch);
        var deleted = await DeleteAsync(cancellation);
        if (batch.Lines.Points > 0 && await connection.WriteAsync(Encoding.UTF8.GetString(batch.Lines.Written[..^1]), cancellation) is { } refusal)
        {
            if (LastRefusal is null || PartlyRefused % 100 == 0)
            {
                LogRefusal(Scada.SafeText.ForTerminal(refusal));
            }

            (PartlyRefused, LastRefusal) = (PartlyRefused + 1, refusal);
        }

        if (deleted)
        {
            view.RecordAfter(batch);
        }

        view.Confirm(batch);
        var full = batch.Full || batch.HasSequel || resync || purgingFarms;
        if (purgingFarms && deleted)
        {
            view.Mark.Clear();
        }

        purgingFarms = false;
        (connected, PointsWritten) = (true, PointsWritten + batch.Lines.Points);
        batch.Clear();
        return full;
    }

    public void Dispose() => connection.Dispose();

    private async Task<bool> DeleteAsync(CancellationToken cancellation)
    {
        foreach (var statements in batch.Deletions.Chunk(DeletionsPerRequest))
        {
            if (await connection.RunAsync(statements, cancellation) is { } refusal)
            {
                if (DeletionRefusal is null)
                {
                    LogNoDeletion(Scada.SafeText.ForTerminal(refusal));
                }

                DeletionRefusal = refusal;
                return false;
            }
        }

        return true;
    }

    [LoggerMessage(LogLevel.Warning, "InfluxDB refused part of a batch: {Reason}. The store keeps those points; remove the cause, then run 'twin resync'.")]
    private partial void LogRefusal(string reason);

    [LoggerMessage(LogLevel.Warning, "InfluxDB does not let this service delete points ({Reason}). A field or an alert that a recomputation removes keeps its old value there.")]
    private partial void LogNoDeletion(string reason);
}
