using System.Text;
using System.Text.Json;
using Twin.Core.Telemetry;
using Twin.Scada.Columns;
using Twin.Scada.Payloads;
using Twin.Scada.Values;

namespace Twin.Scada;

/// <summary>Reads MQTT payloads: one JSON object, or an array of them. An instance serves one thread.</summary>
internal sealed class PayloadParser(ReadOptions options)
{
    private const int MaxTextBytes = 256;
    private const int UnknownKeysNamed = 8;

    private static readonly JsonReaderOptions Json = new() { MaxDepth = Limits.JsonDepth, AllowTrailingCommas = true };

    private readonly string? optionsProblem = options.Problems();
    private readonly char decimalMark = NumberText.MarkNamed(options.DecimalMark) ?? NumberText.UnknownMark;
    private readonly PayloadKey root = new(MapEntry.From(options));
    private readonly PayloadTime times = new(options);

    // The sample being read. Where two keys mean the same, the one with the lower cost stands.
    private readonly int[] costs = new int[Roles.Count];
    private readonly List<string> unknownKeys = [];
    private readonly char[] timeText = new char[MaxTextBytes];
    private readonly char[] dateText = new char[MaxTextBytes];
    private readonly char[] valueText = new char[MaxTextBytes];
    private readonly byte[] keyBytes = new byte[MaxTextBytes];
    private PayloadKey? previousKey;
    private Sample sample;
    private int timeLength;
    private int dateLength;
    private bool hasSignalKey;
    private bool? stampAtEnd;
    private string? problem;

    /// <summary>Appends the good samples, and one reason for each bad one or for a payload that is refused whole.</summary>
    public void Parse(ReadOnlySpan<byte> payload, List<Sample> samples, List<string> problems)
    {
        var (samplesBefore, problemsBefore) = (samples.Count, problems.Count);
        if ((optionsProblem ?? TryRead(payload, samples, problems)) is { } refusal)
        {
            samples.RemoveRange(samplesBefore, samples.Count - samplesBefore);
            problems.RemoveRange(problemsBefore, problems.Count - problemsBefore);
            problems.Add(refusal);
        }
    }

    /// <summary>The text of a string or the digits of a number, cut off where it is too long to be a time or a number.</summary>
    private static int CopyText(ref Utf8JsonReader json, Span<char> to)
    {
        if (json.ValueIsEscaped && json.ValueSpan.Length <= to.Length)
        {
            return json.CopyString(to);
        }

        return Encoding.UTF8.GetChars(json.ValueSpan[..Math.Min(json.ValueSpan.Length, to.Length)], to);
    }

    private string? TryRead(ReadOnlySpan<byte> payload, List<Sample> samples, List<string> problems)
    {
        if (payload.Length > Limits.PayloadBytes)
        {
            return $"the payload has {payload.Length} bytes, more than the limit of {Limits.PayloadBytes}";
        }

        // Programs in C often send the byte that ends their string.
        payload = (payload.StartsWith(Encoding.UTF8.Preamble) ? payload[3..] : payload).TrimEnd("\0 \t\r\n"u8);
        if (payload.IsEmpty)
        {
            return "the payload is empty";
        }

        root.BeginPayload();
        times.BeginPayload();
        var (samplesBefore, problemsBefore) = (samples.Count, problems.Count);
        try
        {
            return Read(payload, samples, problems);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            if (JsonRepair.QuoteNonFinite(payload) is not { } repaired)
            {
                return JsonRepair.Describe(error);
            }

            samples.RemoveRange(samplesBefore, samples.Count - samplesBefore);
            problems.RemoveRange(problemsBefore, problems.Count - problemsBefore);
            return TryRead(repaired, samples, problems);
        }
    }

    private string? Read(ReadOnlySpan<byte> payload, List<Sample> samples, List<string> problems)
    {
        var json = new Utf8JsonReader(payload, Json);
        json.Read();
        if (json.TokenType == JsonTokenType.StartObject)
        {
            if (ReadSample(ref json, samples) is { } reason)
            {
                problems.Add(reason);
            }
        }
        else if (json.TokenType == JsonTokenType.StartArray)
        {
            for (var number = 1; json.Read() && json.TokenType != JsonTokenType.EndArray; number++)
            {
                if (number > Limits.SamplesPerMessage)
                {
                    return $"the payload has more than the limit of {Limits.SamplesPerMessage} samples";
                }

                if (ReadSample(ref json, samples) is { } reason)
                {
                    problems.Add($"sample {number}: {reason}");
                }
            }
        }
        else
        {
            return "the payload is not a JSON object or an array of them";
        }

        // Reading on throws where anything follows.
        json.Read();
        return null;
    }

    private string? ReadSample(ref Utf8JsonReader json, List<Sample> samples)
    {
        if (json.TokenType != JsonTokenType.StartObject)
        {
            json.Skip();
            return "not a JSON object";
        }

        Array.Fill(costs, int.MaxValue);
        unknownKeys.Clear();
        (sample, timeLength, dateLength, hasSignalKey, stampAtEnd, problem, previousKey) = (new Sample(0), 0, 0, false, null, null, root);
        ReadObject(ref json, root);

        if (timeLength + dateLength == 0)
        {
            return "\"time\" is missing; send it as ISO 8601 or Unix time, or name its key in Input:Map";
        }

        if (!hasSignalKey && unknownKeys.Count > 0)
        {
            return $"no key is a known signal: {SafeText.QuoteSome(unknownKeys)}; use names such as power_kw, or name the keys in Input:Map";
        }

        problem ??= times.Read(dateText.AsSpan(0, dateLength), timeText.AsSpan(0, timeLength), stampAtEnd, out sample.TimeMs);
        if (problem is null)
        {
            samples.Add(sample);
        }

        return problem;
    }

    private void ReadObject(ref Utf8JsonReader json, PayloadKey parent)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var key = previousKey = parent.Child(json.ValueIsEscaped ? Unescape(ref json) : json.ValueSpan, previousKey!);
            json.Read();
            if (json.TokenType == JsonTokenType.StartObject)
            {
                var hadSignal = CountSignalKeys();
                ReadObject(ref json, key);
                if (key.Meaning is { Cost: < 0 } && hadSignal == CountSignalKeys())
                {
                    problem ??= $"{SafeText.Quote(key.Path)} is an object with no value that is known; name the nested key in Input:Map";
                }

                continue;
            }

            if (key.IsStampMarker && json.TokenType == JsonTokenType.String && (json.ValueTextEquals("start"u8) || json.ValueTextEquals("end"u8)))
            {
                stampAtEnd = json.ValueTextEquals("end"u8);
            }
            else if (key.Meaning is { } meaning)
            {
                ReadValue(ref json, key, meaning);
            }
            else if (unknownKeys.Count < UnknownKeysNamed && json.TokenType != JsonTokenType.Null)
            {
                unknownKeys.Add(key.Path);
            }

            json.Skip();
        }
    }

    private int CountSignalKeys() => costs.Length - costs.AsSpan().Count(int.MaxValue);

    private ReadOnlySpan<byte> Unescape(ref Utf8JsonReader json) =>
        json.ValueSpan.Length <= keyBytes.Length ? keyBytes.AsSpan(0, json.CopyString(keyBytes)) : json.ValueSpan;

    private void ReadValue(ref Utf8JsonReader json, PayloadKey key, Meaning meaning)
    {
        hasSignalKey |= meaning.Role.IsSignal();
        if (meaning.Cost > costs[(int)meaning.Role])
        {
            return;
        }

        costs[(int)meaning.Role] = meaning.Cost;
        var isText = json.TokenType is JsonTokenType.String or JsonTokenType.Number;
        if (meaning.Role == Role.Time)
        {
            timeLength = isText ? CopyText(ref json, timeText) : 0;
        }
        else if (meaning.Role == Role.Date)
        {
            dateLength = isText ? CopyText(ref json, dateText) : 0;
        }
        else if (meaning.Role.IsSignal() && json.TokenType != JsonTokenType.Null)
        {
            var text = isText ? valueText.AsSpan(0, CopyText(ref json, valueText)) : default;
            var signal = (Signal)meaning.Role;
            if (!isText || !NumberText.TryParse(text, json.TokenType == JsonTokenType.Number ? '.' : decimalMark, out var raw))
            {
                // A vague key with text, such as "direction": "inbound", was not a signal after all.
                problem ??= meaning.Vague && meaning.Cost >= 0 ? null : $"{SafeText.Quote(key.Path)} is not a number{(isText ? ": " + SafeText.Quote(text) : "")}";
            }
            else if (Readings.TryConvert(signal, meaning.Unit ?? Unit.ShownBy(signal, raw), raw, out var reading))
            {
                sample[signal] = reading;
            }
            else
            {
                problem ??= $"{SafeText.Quote(key.Path)} is {SafeText.Quote(text)}, which no sensor gives";
            }
        }
    }
}
