using Twin.Scada.Tables;

namespace Twin.Scada.RowTimes;

/// <summary>A table's rows, as far as their times are concerned.</summary>
/// <param name="SeriesOf">Gives the same text for the rows in which each time comes once, such as those of one turbine.</param>
/// <param name="SharesTimes">Whether many of the first rows have the time of another, with no column to tell them apart.</param>
internal sealed record TimedRows(TableHead Head, TimeColumns Columns, Func<RowReader, ReadOnlySpan<char>> SeriesOf, bool SharesTimes);
