using System.Text.Json;

namespace Twin.Scada.Values;

/// <summary>Deals with JSON that the strict reader refuses.</summary>
internal static class JsonRepair
{
    private static readonly byte[][] NonFinite = ["NaN"u8.ToArray(), "nan"u8.ToArray(), "-Infinity"u8.ToArray(), "Infinity"u8.ToArray()];

    /// <summary>Python writes a missing number as a bare NaN. Gives the text with those in quotes, or null where it has none.</summary>
    public static byte[]? QuoteNonFinite(ReadOnlySpan<byte> json)
    {
        if (json.IndexOf("NaN"u8) < 0 && json.IndexOf("nan"u8) < 0 && json.IndexOf("Infinity"u8) < 0)
        {
            return null;
        }

        var repaired = new List<byte>(json.Length);
        var (inString, escaped, afterColon) = (false, false, false);
        for (var index = 0; index < json.Length; index++)
        {
            var next = json[index];
            if (afterColon && NonFiniteLength(json[index..]) is > 0 and var length)
            {
                repaired.AddRange([(byte)'"', .. json.Slice(index, length), (byte)'"']);
                index += length - 1;
                afterColon = false;
                continue;
            }

            repaired.Add(next);
            inString ^= next == '"' && !escaped;
            escaped = inString && next == '\\' && !escaped;
            afterColon = !inString && (next == ':' || (afterColon && next <= ' '));
        }

        return repaired.Count > json.Length ? [.. repaired] : null;
    }

    public static string Describe(Exception error) =>
        error switch
        {
            JsonException when error.Message.Contains("depth of", StringComparison.Ordinal) =>
                $"the JSON is nested deeper than the limit of {Limits.JsonDepth} levels",
            JsonException { LineNumber: > 0 } json => $"not valid JSON at line {json.LineNumber + 1}, byte {json.BytePositionInLine + 1}",
            JsonException json => $"not valid JSON at byte {json.BytePositionInLine + 1}",
            _ => "not valid JSON: a string is not Unicode text",
        };

    private static int NonFiniteLength(ReadOnlySpan<byte> text)
    {
        foreach (var word in NonFinite)
        {
            if (text.StartsWith(word))
            {
                return word.Length;
            }
        }

        return 0;
    }
}
