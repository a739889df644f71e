using System.Globalization;

namespace Twin.Scada.Tags;

/// <summary>
/// Reads a historian's column of quality. Classic OPC counts 192 and above as good and 0 as bad, while OPC UA counts 0 as good.
/// So a 0 is bad only in a table that also has classic OPC's good codes.
/// </summary>
internal sealed class TagQuality
{
    private const int FirstGoodOfClassic = 192;
    private const int LastGoodOfClassic = 219;
    private const long FirstUncertainOfUa = 0x4000_0000;

    private static readonly string[] BadWords = ["bad", "uncertain", "questionable", "invalid", "false", "stale"];

    private bool isClassic;
    private bool hasOtherCodes;
    private long? firstCode;
    private bool hasSeveralCodes;

    /// <summary>
    /// Whether the column has several numbers that belong to neither standard, so that good rows cannot be told from bad.
    /// </summary>
    public bool IsUnknown => hasSeveralCodes && hasOtherCodes && !isClassic;

    /// <summary>Call with every cell before any is judged.</summary>
    public void Observe(ReadOnlySpan<char> cell)
    {
        if (Code(cell) is { } code)
        {
            firstCode ??= code;
            hasSeveralCodes |= code != firstCode;
            isClassic |= code is >= FirstGoodOfClassic and <= LastGoodOfClassic;
            hasOtherCodes |= code is > 0 and < FirstUncertainOfUa;
        }
    }

    public bool IsBad(ReadOnlySpan<char> cell)
    {
        if (Code(cell) is { } code)
        {
            // Some programs write OPC UA's codes as signed numbers.
            return code is < 0 or >= FirstUncertainOfUa || (isClassic && code < FirstGoodOfClassic);
        }

        foreach (var word in BadWords)
        {
            if (cell.TrimStart().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private static long? Code(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        var isHex = cell.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        var style = isHex ? NumberStyles.AllowHexSpecifier : NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        return long.TryParse(isHex ? cell[2..] : cell, style, CultureInfo.InvariantCulture, out var code) ? code : null;
    }
}
