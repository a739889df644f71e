using Twin.Core.Plausibility;
using Twin.Core.Telemetry;
using Twin.Scada.Files;
using Twin.Scada.Tables;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Reading;

/// <summary>Reads a power curve from a table with a column of wind speeds and one of powers.</summary>
internal static class PowerCurveFile
{
    /// <summary>Tables end at the cut-out, or pad with zeros to 50 m/s or so.</summary>
    private const double StrongestWindMs = 70;

    /// <summary>Words that would make a measured power a look-alike, and that a curve's own column may well carry.</summary>
    private static readonly string[] CurveWords =
    [
        "theoretical",
        "guaranteed",
        "warranted",
        "reference",
        "expected",
        "curve",
        "bin",
        "centre",
        "center",
    ];

    /// <summary>The points in m/s and kW, in the file's order.</summary>
    public static List<(double WindSpeedMs, double PowerKw)> ReadPoints(string path)
    {
        var table = TableFile.Read(
            path,
            names => Candidates(names, Signal.WindSpeedMs).Count > 0 && Candidates(names, Signal.PowerKw).Count > 0,
            ["wind speed", "power"]
        );
        var (wind, power) = (Choose(table, Signal.WindSpeedMs, "Wind speed (m/s)"), Choose(table, Signal.PowerKw, "Power (kW)"));
        var points = Enumerable
            .Range(0, table.Rows.Count)
            .Select(row => (WindSpeedMs: Read(table, row, wind), PowerKw: Read(table, row, power)))
            .Where(point => !double.IsNaN(point.WindSpeedMs) && !double.IsNaN(point.PowerKw))
            .ToList();
        if (points.Exists(point => point.WindSpeedMs > StrongestWindMs))
        {
            throw Source.Refusal(
                table.Name,
                $"the wind speeds reach {points.Max(point => point.WindSpeedMs):0.#} m/s. "
                    + "Name the columns with their units, as in \"Wind speed (km/h)\" and \"Power (kW)\""
            );
        }

        var peakKw = points.Select(point => point.PowerKw).DefaultIfEmpty().Max();
        if (power.Unit is null && peakKw is > Plausible.MostKw or (> 0 and < PowerScale.SmallestTurbineKw))
        {
            throw Source.Refusal(
                table.Name,
                $"the power peaks at {peakKw:0.###}, which may not be in kW. "
                    + "Put the unit in the column's name, as in \"Power (W)\", \"Power (kW)\" or \"Power (MW)\""
            );
        }

        return points;
    }

    private static List<(int Index, Unit? Unit)> Candidates(IReadOnlyList<string> names, Signal signal)
    {
        // windpowerlib calls the power "value".
        names = names is ["wind_speed", "value"] ? [names[0], "power"] : names;
        var found = names
            .Index()
            .SelectMany(
                name =>
                    ColumnName.Read(
                        CurveWords.Aggregate(name.Item, (text, word) => text.Replace(word, " ", StringComparison.OrdinalIgnoreCase))
                    ),
                (name, meaning) => (name.Index, Meaning: meaning)
            );
        var best = found
            .Where(one => one.Meaning.Role == signal.AsRole())
            .GroupBy(one => (one.Meaning.Tag.Length > 0, one.Meaning.Vague))
            .MinBy(group => group.Key);
        return [.. best?.Select(one => (one.Index, one.Meaning.Unit)) ?? []];
    }

    private static (int Index, Unit? Unit) Choose(TableFile table, Signal signal, string example) =>
        Candidates(table.Header, signal) switch
        {
            [] => throw Source.Refusal(
                table.Name,
                $"a power curve needs a column such as \"{example}\", "
                    + $"and the columns are {SafeText.QuoteSome(table.Header)}. {table.EncodingNote}".TrimEnd()
            ),

            // The same quantity in two units is no choice to make.
            var some when some.DistinctBy(one => one.Unit ?? Unit.Canonical).Count() == some.Count => some.MinBy(one =>
                one.Unit?.Converts == true
            ),
            var some => throw Source.Refusal(
                table.Name,
                $"more than one column could be \"{example}\": "
                    + $"{SafeText.QuoteSome(some.ConvertAll(one => table.Header[one.Index]))}. Keep one of them"
            ),
        };

    private static double Read(TableFile table, int row, (int Index, Unit? Unit) column) =>
        table.TryNumber(row, column.Index, out var value)
            ? (column.Unit ?? Unit.Canonical).Convert(value)
            : throw Source.Refusal(
                table.Name,
                $"line {table.LineOf(row)}: {SafeText.Quote(table.Rows[row][column.Index])} "
                    + $"in {SafeText.Quote(table.Header[column.Index])} is not a number"
            );
}
