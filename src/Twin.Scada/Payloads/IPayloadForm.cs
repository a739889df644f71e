using Twin.Scada.Topics;

namespace Twin.Scada.Payloads;

/// <summary>A message as the broker delivered it.</summary>
/// <param name="Retained">The broker had kept it from before the subscription, so it may be of any age.</param>
/// <param name="Durable">It came at QoS 1 or 2, so the broker keeps its like while Twin is away.</param>
internal readonly record struct Message(
    string Topic,
    ReadOnlyMemory<byte> Payload,
    long ReceivedMs,
    bool Retained = false,
    bool Durable = true
);

/// <summary>Takes what a form finds in one message.</summary>
internal interface IEntrySink
{
    /// <summary>The number of the sample or line that is being read, for reasons to name. Null where there is only one.</summary>
    int? Position { set; }

    /// <summary>The entry is used again after the call.</summary>
    void Add(Entry entry);

    /// <summary>The link to a turbine has ended, and with it all values that it sent on change.</summary>
    void AddOutage(NameParts turbine, long timeMs);

    /// <summary>One part of the message cannot be used, and the rest can.</summary>
    void Reject(string reason);
}

/// <summary>One way in which a payload is written. An instance serves one source, on one thread.</summary>
internal interface IPayloadForm
{
    /// <summary>Whether the message is of this form, by a quick look. The first form that says so reads it.</summary>
    /// <param name="topic">What the source's template finds in the topic.</param>
    bool Recognises(in Message message, NameParts topic);

    /// <summary>Returns the name of the form, as users know it.</summary>
    /// <exception cref="PayloadException">The whole message is rejected, as it is for any other exception.</exception>
    string Read(in Message message, NameParts topic, IEntrySink sink);
}

/// <summary>A message cannot be used. The text is the reason that users see.</summary>
internal sealed class PayloadException(string reason) : Exception(reason);

internal static class PayloadText
{
    /// <summary>Without a byte-order mark, outer white space, or the byte with which programs in C end their strings.</summary>
    public static ReadOnlySpan<byte> Trimmed(ReadOnlySpan<byte> payload) =>
        (payload.StartsWith(System.Text.Encoding.UTF8.Preamble) ? payload[3..] : payload).TrimEnd("\0 \t\r\n"u8).TrimStart(" \t\r\n"u8);
}
