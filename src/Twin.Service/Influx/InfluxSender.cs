namespace Twin.Service.Influx;

/// <summary>
/// Sends the view's batches in their order, each as its deletions and then its points. While the points of a full batch are on
/// their way, the next is filled. A batch that fails is kept, and goes on from where it stopped before any other.
/// </summary>
internal sealed class InfluxSender : IDisposable
{
    // A deletion that fails this often, while the server answers pings, must not hold up the points any longer.
    private const int MostDeletionFailures = 3;

    // Making good a deletion writes its turbine again, so the pause doubles for as long as that fails.
    private static readonly TimeSpan FirstPurgePause = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestPurgePause = TimeSpan.FromHours(1);
    private static readonly TimeSpan LongestAskingPause = TimeSpan.FromMinutes(1);

    private readonly InfluxSettings settings;
    private readonly InfluxView view;
    private readonly TimeProvider clock;
    private readonly InfluxConnection connection;
    private readonly InfluxWriter writer;
    private readonly InfluxDeleter deleter;
    private readonly RefusalNote refusals;
    private InfluxBatch batch = new();
    private InfluxBatch next = new();
    private bool connected;
    private bool startOver;
    private bool purgingFarms;
    private bool markRead;
    private bool writing;
    private bool batchRefused;
    private int deletionsDone;
    private int deletionFailures;
    private long purgePauseFrom;
    private TimeSpan purgePause = FirstPurgePause;

    public InfluxSender(InfluxSettings settings, InfluxView view, RefusalNote refusals, TimeProvider clock)
    {
        this.settings = settings;
        this.view = view;
        this.refusals = refusals;
        this.clock = clock;
        connection = new InfluxConnection(settings, clock);
        writer = new InfluxWriter(connection, clock, SetAside);
        deleter = new InfluxDeleter(connection, clock);
    }

    public long PointsWritten { get; private set; }

    /// <summary>Batches of which InfluxDB refused a part for good.</summary>
    public long PartlyRefused { get; private set; }

    /// <summary>Why InfluxDB lacks points that it was sent, if it does.</summary>
    public string? WriteRefusal => refusals.Read();

    /// <summary>Why InfluxDB still holds points that it was told to delete, if it does.</summary>
    public string? DeletionRefusal { get; private set; }

    public bool IsVersion3 => connection.Version == 3;

    /// <summary>Whether a <see cref="Resync"/> is yet to be noted in the store.</summary>
    public bool ResyncWaits { get; private set; }

    /// <summary>Whether InfluxDB holds what a restored store lacks.</summary>
    public bool AheadOfStore => Books.Mark.Restored;

    private InfluxBookkeeping Books => view.Bookkeeping;

    /// <summary>Leaves InfluxDB with exactly what the store holds of its farms, from the next batch on.</summary>
    public void Resync() => ResyncWaits = true;

    /// <param name="addOwn">Adds points that are not the view's to a new batch.</param>
    /// <returns>Whether more is likely to wait.</returns>
    public async Task<bool> SendAsync(Action<LineProtocol>? addOwn, CancellationToken cancellation)
    {
        await ConnectAsync(cancellation);

        // Any failure may mean another server, or an emptied one, so the next attempt starts by asking.
        connected = false;
        if (!writing)
        {
            await ResumePurgesAsync(cancellation);
            Fill(batch, addOwn);
            Books.RecordBefore(batch);
            await DeleteAsync(cancellation);
            view.Seal(batch);
            writer.Begin(batch.Lines.Memory);
            writing = true;
        }

        // The store now says what InfluxDB will hold after this batch, which is all that filling the next needs.
        await Task.WhenAll(
            writer.FinishAsync(cancellation),
            batch.Full || batch.HasSequel ? Task.Run(() => Fill(next, addOwn), cancellation) : Task.CompletedTask
        );

        view.Confirm(batch, next);
        var more = batch.Full || batch.HasSequel || batch.LastPurge is not null || ResyncWaits;
        PointsWritten += batch.Lines.Points;
        PartlyRefused += batchRefused ? 1 : 0;
        StartNextBatch();
        connected = true;
        return more;
    }

    public void Dispose() => connection.Dispose();

    private async Task ConnectAsync(CancellationToken cancellation)
    {
        if (connected)
        {
            return;
        }

        writer.ForgetSeries();
        startOver |= await connection.ConnectAsync(cancellation);
        if (!markRead)
        {
            Books.Mark.Compare(
                InfluxAnswer.FirstRowOf((await connection.RunAsync(Books.Mark.Query, cancellation)).Series.FirstOrDefault())
            );
            markRead = true;
        }

        if (startOver || !Books.Knows(settings.Target))
        {
            Books.StartOver(settings.Target);
            refusals.Clear();
            startOver = false;
        }
    }

    private void Fill(InfluxBatch empty, Action<LineProtocol>? addOwn)
    {
        if (!empty.Empty)
        {
            return;
        }

        if (ResyncWaits)
        {
            Books.PurgeFarms();
            Books.PurgesWait = false;
            refusals.Clear();
            purgingFarms = true;
            ResyncWaits = false;
        }

        addOwn?.Invoke(empty.Lines);
        view.Fill(empty);
    }

    private async Task ResumePurgesAsync(CancellationToken cancellation)
    {
        if (!Books.PurgesWait || !batch.Empty || clock.GetElapsedTime(purgePauseFrom) < purgePause)
        {
            return;
        }

        purgePauseFrom = clock.GetTimestamp();
        var allowed = false;
        try
        {
            allowed = await deleter.IsAllowedAsync(cancellation);
        }
        catch (InfluxException error) when (error.RetryAfter is null)
        {
            // If the server is away, the write that follows says so.
        }

        Books.PurgesWait = !allowed;
        var longest = allowed ? LongestPurgePause : LongestAskingPause;
        purgePause = 2 * purgePause < longest ? 2 * purgePause : longest;
    }

    // What InfluxDB does not delete is owed as a purge of its turbine. The points go out all the same.
    private async Task DeleteAsync(CancellationToken cancellation)
    {
        while (!Books.PurgesWait && deletionsDone < batch.Deletions.Count)
        {
            writer.ForgetSeries();
            var deletion = batch.Deletions[deletionsDone];
            if (await TryDeleteAsync(deletion, cancellation) is { } refusal && !deletion.OnlyTidies)
            {
                DeletionRefusal = refusal;
                Books.PurgesWait = true;
                purgePauseFrom = clock.GetTimestamp();
            }
            else
            {
                deletionsDone++;
            }

            deletionFailures = 0;
        }

        if (deletionsDone < batch.Deletions.Count)
        {
            Books.Owe(batch.Deletions.Skip(deletionsDone).Where(deletion => !deletion.OnlyTidies));
            return;
        }

        Books.RecordAfter(batch);
        if (!Books.PurgesWait && (batch.LastPurge is not null || purgingFarms))
        {
            DeletionRefusal = null;
            purgePause = FirstPurgePause;
            if (purgingFarms)
            {
                Books.Mark.Clear();
                purgingFarms = false;
            }
        }
    }

    private async Task<string?> TryDeleteAsync(Deletion deletion, CancellationToken cancellation)
    {
        try
        {
            return await deleter.DeleteAsync(deletion, cancellation);
        }
        catch (InfluxException error) when (error.RetryAfter is null && ++deletionFailures >= MostDeletionFailures)
        {
            return error.Message.TrimEnd('.');
        }
    }

    private void SetAside(string reason)
    {
        refusals.Add(reason);
        batchRefused = true;
    }

    private void StartNextBatch()
    {
        var sent = batch;
        sent.Clear();
        batch = next;
        next = sent;
        writing = false;
        batchRefused = false;
        deletionsDone = 0;
    }
}
