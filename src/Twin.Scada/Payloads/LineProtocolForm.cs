using System.Globalization;
using System.Text;
using Twin.Scada.Topics;

namespace Twin.Scada.Payloads;

/// <summary>
/// InfluxDB's line protocol, which Telegraf sends by default: <c>measurement,tag=text field=1.5,count=3i 1700000000000000000</c>.
/// Its keys have the paths that they have in Telegraf's JSON, so that one map serves both.
/// </summary>
internal sealed class LineProtocolForm(PayloadKey root, JsonPaths paths) : IPayloadForm
{
    private readonly Entry entry = new(root);
    private bool bad;

    public bool Recognises(in Message message, NameParts topic) =>
        PayloadText.Trimmed(message.Payload.Span) is [not ((byte)'{' or (byte)'[' or (byte)'"' or (byte)'<'), ..] text
        && text.Contains((byte)' ')
        && text.Contains((byte)'=');

    public string Read(in Message message, NameParts topic, IEntrySink sink)
    {
        ReadOnlySpan<char> rest = Encoding.UTF8.GetString(PayloadText.Trimmed(message.Payload.Span));
        var several = rest.Contains('\n');
        for (var number = 1; !rest.IsEmpty; number++)
        {
            if (number > Limits.SamplesPerMessage)
            {
                throw new PayloadException($"the payload has more than the limit of {Limits.SamplesPerMessage} lines");
            }

            sink.Position = several ? number : null;
            rest = rest.TrimStart(" \t\r");
            if (rest is not ['#' or '\n', ..] && ReadLine(ref rest, topic, sink) is { } problem)
            {
                sink.Reject($"neither JSON nor line protocol: {problem}");
            }

            rest = rest.IndexOf('\n') is >= 0 and var end ? rest[(end + 1)..] : default;
        }

        return "Telegraf line protocol";
    }

    // Up to the first of the ends that no backslash escapes.
    private static string Take(ref ReadOnlySpan<char> rest, string ends, string escaped)
    {
        var text = new StringBuilder();
        while (!rest.IsEmpty && !ends.Contains(rest[0], StringComparison.Ordinal))
        {
            rest = rest is ['\\', var next, ..] && escaped.Contains(next, StringComparison.Ordinal) ? rest[1..] : rest;
            text.Append(rest[0]);
            rest = rest[1..];
        }

        return text.ToString();
    }

    private static string TakeName(ref ReadOnlySpan<char> rest) => Take(ref rest, ",= \r\n", ",= ");

    private static bool Skip(ref ReadOnlySpan<char> rest, char expected)
    {
        var found = rest.StartsWith(expected);
        rest = found ? rest[1..] : rest;
        return found;
    }

    // Stops at the end of the line, or where it is faulty. Returns the fault.
    private string? ReadLine(ref ReadOnlySpan<char> rest, NameParts topic, IEntrySink sink)
    {
        entry.Begin(default);
        bad = false;
        entry.Describe(root.Child("name"), Take(ref rest, ", \r\n", ", "));
        while (Skip(ref rest, ','))
        {
            var key = root.Child("tags").Child(TakeName(ref rest));
            if (!Skip(ref rest, '='))
            {
                return $"the tag {SafeText.Quote(key.Name)} has no value";
            }

            var text = Take(ref rest, ", \r\n", ",= ");
            if (Entry.IsDescribedBy(key))
            {
                entry.Describe(key, text);
            }

            bad |= key.Kind == KeyKind.Quality && Quality.IsPlainlyBad(key, text, paths.Good);
        }

        if (!Skip(ref rest, ' '))
        {
            return "a line needs a space and then its fields";
        }

        if (ReadFields(ref rest) is { } problem)
        {
            return problem;
        }

        if (Take(ref rest, "\n", "").Trim() is { Length: > 0 } time)
        {
            entry.Heading = entry.Heading with { Time = time };
        }

        if (!entry.HasSignal)
        {
            entry.TryBecomeTag(topic.Signal);
        }

        sink.Add(entry);
        return null;
    }

    private string? ReadFields(ref ReadOnlySpan<char> rest)
    {
        do
        {
            var key = root.Child("fields").Child(TakeName(ref rest));
            if (!Skip(ref rest, '='))
            {
                return $"the field {SafeText.Quote(key.Name)} has no value";
            }

            var quoted = Skip(ref rest, '"');
            var text = quoted ? Take(ref rest, "\"", "\"\\") : Take(ref rest, ", \r\n", "");
            if (quoted && !Skip(ref rest, '"'))
            {
                return $"the text of {SafeText.Quote(key.Name)} has no closing quote";
            }

            var number = double.NaN;
            var isNumber =
                !quoted
                && double.TryParse(text.AsSpan().TrimEnd("iu"), NumberStyles.Float, CultureInfo.InvariantCulture, out number)
                && double.IsFinite(number);
            if (key.Kind == KeyKind.Quality)
            {
                bad |= Quality.IsPlainlyBad(key, isNumber ? number.ToString(CultureInfo.InvariantCulture) : text, paths.Good);
            }
            else if (!Entry.IsDescribedBy(key))
            {
                entry.Add(isNumber ? new Field(key, number) : new Field(key, double.NaN, text));
            }
        } while (Skip(ref rest, ','));

        if (bad)
        {
            entry.MarkAllBad();
        }

        return null;
    }
}
