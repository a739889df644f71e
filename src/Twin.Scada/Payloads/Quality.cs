using System.Globalization;

namespace Twin.Scada.Payloads;

/// <summary>Reads a value's quality. There is no common scale, so the key says which one applies. Uncertain counts as bad.</summary>
internal static class Quality
{
    private const long UaSeverityBits = 0xC000_0000;
    private const int DaGoodFrom = 192;
    private const int DaGoodTo = 255;

    private static readonly string[] GoodWords = ["good", "ok", "true", "valid", "normal", "high"];
    private static readonly string[] BadWords = ["bad", "uncertain", "false", "invalid", "stale", "error", "fail"];
    private static readonly long[] DaNotGood = [0, 4, 8, 12, 16, 20, 24, 28, 32, 64, 68, 80, 84, 88, 500];

    /// <param name="good">The user's own list of good qualities, which overrules the scales.</param>
    public static bool IsBad(KeyKind scale, string quality, IReadOnlyList<string> good)
    {
        var text = quality.Trim();
        if (good.Count > 0)
        {
            return !good.Contains(text, StringComparer.OrdinalIgnoreCase);
        }

        if (text == "true")
        {
            return false;
        }

        // Telegraf ends a sentence with the OPC UA code.
        var hexAt = text.LastIndexOf("0x", StringComparison.Ordinal);
        if (
            hexAt >= 0
            && long.TryParse(
                text.AsSpan(hexAt + 2).TrimEnd(')'),
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out var uaCode
            )
        )
        {
            return IsBad(text.EndsWith(')') ? KeyKind.UaStatus : scale, uaCode);
        }

        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return double.IsInteger(number) && IsBad(scale, (long)number);
        }

        // A status may be any word of the controller's, such as "Running". A quality that is not known to be good is not.
        return scale == KeyKind.UaStatus
            ? text.StartsWith("bad", StringComparison.OrdinalIgnoreCase) || text.StartsWith("uncertain", StringComparison.OrdinalIgnoreCase)
            : text.Length > 0 && !Array.Exists(GoodWords, word => text.StartsWith(word, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>
    /// For a key beside several signals, which may be something else, such as a grade or a per cent. It is bad only where it plainly
    /// says so.
    /// </summary>
    /// <param name="key">
    /// A 0 is bad in OPC DA and good in OPC UA. Twin's own form has always ignored it, so it is bad only in a named source.
    /// </param>
    public static bool IsPlainlyBad(PayloadKey key, string quality, IReadOnlyList<string> good)
    {
        if (good.Count > 0 || quality.Contains("0x", StringComparison.Ordinal))
        {
            return IsBad(KeyKind.Quality, quality, good);
        }

        if (long.TryParse(quality, CultureInfo.InvariantCulture, out var code))
        {
            return key.InNamedSource && (DaNotGood.Contains(code) || (code & UaSeverityBits) != 0);
        }

        return Array.Exists(BadWords, word => quality.Contains(word, StringComparison.OrdinalIgnoreCase));
    }

    public static bool IsBad(KeyKind scale, long code) =>
        scale switch
        {
            KeyKind.UaStatus => (code & UaSeverityBits) != 0,
            KeyKind.SiemensQuality => code is not (2 or 3),

            // OPC DA and Sparkplug. Small numbers that are no code of theirs, such as 1 or 100, are somebody's word for good.
            _ => code is not ((>= DaGoodFrom and <= DaGoodTo) or (>= 1 and <= 3) or 100),
        };
}
