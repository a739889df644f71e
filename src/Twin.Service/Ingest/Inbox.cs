using System.Threading.Channels;
using Twin.Scada.Payloads;

namespace Twin.Service.Ingest;

/// <summary>The connection that messages came through, which tells their publishers that they are safe.</summary>
internal interface IMessageSender
{
    /// <summary>Called once these messages are on disk, in their order of arrival. It must not throw.</summary>
    ValueTask AcknowledgeAsync(IReadOnlyList<InboundMessage> messages);
}

/// <param name="Receipt">Whatever the sender needs to acknowledge the message.</param>
internal readonly record struct InboundMessage(Message Content, IMessageSender Sender, object Receipt)
{
    /// <summary>Whether it is only to be acknowledged in its turn, and not read.</summary>
    public bool Skipped { get; init; }

    /// <summary>Set where the records do not come from a broker. It adds them, and the content is not read.</summary>
    public Action<IngestBatch>? Write { get; init; }

    /// <summary>Set for work that runs once all before it is in the journal, and before anything after it is read.</summary>
    public Func<Task>? Between { get; init; }
}

/// <summary>Messages that are received but not yet on disk. Senders stop reading while it is full, which bounds memory.</summary>
internal sealed class Inbox : IMessageSender
{
    private const long CapacityBytes = 16 << 20;

    // What a message costs beside its payload, in this process and in the MQTT library.
    private const int OverheadBytes = 600;

    private readonly Channel<InboundMessage> messages = Channel.CreateUnbounded<InboundMessage>(new() { SingleReader = true });
    private long bytes;

    public ChannelReader<InboundMessage> Reader => messages.Reader;

    /// <summary>Whether all that has been received is on disk.</summary>
    public bool IsEmpty => Interlocked.Read(ref bytes) == 0;

    public void Add(InboundMessage message)
    {
        Interlocked.Add(ref bytes, message.Content.Payload.Length + OverheadBytes);
        messages.Writer.TryWrite(message);
    }

    /// <summary>Adds a message whose sender waits for it.</summary>
    /// <param name="write">See <see cref="InboundMessage.Write"/>.</param>
    /// <returns>A task that ends once the message is on disk.</returns>
    public Task StoreAsync(Message content, Action<IngestBatch>? write = null)
    {
        var stored = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Add(new InboundMessage(content, this, stored) { Write = write });
        return stored.Task;
    }

    ValueTask IMessageSender.AcknowledgeAsync(IReadOnlyList<InboundMessage> messages)
    {
        foreach (var message in messages)
        {
            ((TaskCompletionSource)message.Receipt).SetResult();
        }

        return ValueTask.CompletedTask;
    }

    public void Release(List<InboundMessage> stored) =>
        Interlocked.Add(ref bytes, -stored.Sum(message => (long)message.Content.Payload.Length + OverheadBytes));

    public async ValueTask WaitForRoomAsync(CancellationToken cancellation)
    {
        while (Interlocked.Read(ref bytes) > CapacityBytes)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(5), cancellation);
        }
    }
}
