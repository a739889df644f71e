using Twin.Scada.Times;
using Twin.Scada.Values;

namespace Twin.Scada.Tables;

/// <summary>Tells the cells of data from those of headers.</summary>
internal static class Cell
{
    /// <summary>A number, a date or a time of day.</summary>
    public static bool IsValue(ReadOnlySpan<char> cell) =>
        cell.ContainsAnyInRange('0', '9')
        && (NumberText.IsNumber(cell) || StampText.IsStamp(cell) || (cell.Contains(':') && StampText.TryParseClock(cell, out _)));

    public static bool IsText(ReadOnlySpan<char> cell) => !NumberText.IsMissing(cell) && !IsValue(cell);
}
