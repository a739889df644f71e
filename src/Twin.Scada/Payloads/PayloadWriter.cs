using System.Buffers;
using System.Text.Json;
using Twin.Core.Telemetry;

namespace Twin.Scada.Payloads;

/// <summary>Writes samples as canonical JSON, with numbers that read back to the same bits.</summary>
internal static class PayloadWriter
{
    private static readonly JsonEncodedText[] Keys = [.. Signals.All.Select(signal => JsonEncodedText.Encode(signal.Name()))];

    /// <summary>Writes an object for one sample, and otherwise an array.</summary>
    /// <param name="to">Receives UTF-8.</param>
    /// <param name="samples">Missing signals are left out.</param>
    /// <param name="markStart">Says that each time is the start of its period, whatever the receiver's setting.</param>
    public static void Write(IBufferWriter<byte> to, ReadOnlySpan<Sample> samples, bool markStart = false)
    {
        using var json = new Utf8JsonWriter(to, new JsonWriterOptions { SkipValidation = true });
        if (samples.Length == 1)
        {
            Write(json, samples[0], markStart);
            return;
        }

        json.WriteStartArray();
        foreach (ref readonly var sample in samples)
        {
            Write(json, sample, markStart);
        }

        json.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter json, in Sample sample, bool markStart)
    {
        json.WriteStartObject();
        json.WriteString("time"u8, EventTime.ToUtc(sample.TimeMs));
        if (markStart)
        {
            json.WriteString("stamp"u8, "start"u8);
        }

        if (sample.Hold.OnChange)
        {
            json.WriteBoolean("on_change"u8, true);
        }

        for (var index = 0; index < Signals.Count; index++)
        {
            if ((sample.Hold.Ended & (1 << index)) != 0)
            {
                json.WriteNull(Keys[index]);
            }
            else if (double.IsFinite(sample.Values[index]))
            {
                json.WriteNumber(Keys[index], sample.Values[index]);
            }
        }

        foreach (var (channel, celsius) in sample.Channels ?? [])
        {
            if (double.IsNaN(celsius))
            {
                json.WriteNull(Channels.KeyOf(channel));
            }
            else
            {
                json.WriteNumber(Channels.KeyOf(channel), celsius);
            }
        }

        json.WriteEndObject();
    }
}
