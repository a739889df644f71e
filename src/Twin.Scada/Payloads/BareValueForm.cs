using System.Text;
using Twin.Scada.Topics;

namespace Twin.Scada.Payloads;

/// <summary>A payload that is nothing but the value of the signal that its topic names.</summary>
internal sealed class BareValueForm(PayloadKey root) : IPayloadForm
{
    public const string Name = "Bare number";

    private const int LongestValue = 256;

    private readonly Entry entry = new(root);

    public bool Recognises(in Message message, NameParts topic) =>
        topic.Signal is not null
        && PayloadText.Trimmed(message.Payload.Span) is [not ((byte)'{' or (byte)'['), ..] text
        && text.Length <= LongestValue
        && !text.Contains((byte)'=');

    public string Read(in Message message, NameParts topic, IEntrySink sink)
    {
        entry.Begin(default);
        entry.IsNamedByTopic = true;
        entry.Add(
            new Field(root.Child(topic.Signal), double.NaN, Encoding.UTF8.GetString(PayloadText.Trimmed(message.Payload.Span)).Trim('"'))
        );
        sink.Add(entry);
        return Name;
    }
}
