using Twin.Scada.Payloads;

namespace Twin.Service.Ingest;

/// <summary>The way into the journal for records that come over HTTP. They take their turn among the broker's messages.</summary>
internal sealed class HttpIntake(Inbox inbox)
{
    /// <summary>Returns once the records are on disk.</summary>
    /// <param name="write">Adds them, on the thread of ingest. It must not throw.</param>
    /// <param name="payload">What they were read from, which counts against the room in the inbox.</param>
    public async Task CommitAsync(Action<IngestBatch> write, ReadOnlyMemory<byte> payload, CancellationToken cancellation)
    {
        await inbox.WaitForRoomAsync(cancellation);
        await inbox.StoreAsync(new Message("", payload, 0), write).WaitAsync(cancellation);
    }

    /// <summary>
    /// Does work while ingest waits, so that every record is either before it or after it. The work may change the turbines' names.
    /// </summary>
    public async Task<T> BetweenRecordsAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        var done = new TaskCompletionSource<Task<T>>(TaskCreationOptions.RunContinuationsAsynchronously);
        async Task RunAsync()
        {
            var running = work();
            await ((Task)running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            done.SetResult(running);
        }

        inbox.Add(new InboundMessage(new Message("", default, 0), inbox, new TaskCompletionSource()) { Between = RunAsync });
        return await await done.Task.WaitAsync(cancellation);
    }
}
