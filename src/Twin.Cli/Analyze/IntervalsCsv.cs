using System.Globalization;
using System.Text;
using Twin.Core.Farm;
using Twin.Core.Performance;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Scada;

namespace Twin.Cli.Analyze;

/// <summary>A row for each interval. The columns have their canonical names, so the file can be read again.</summary>
internal static class IntervalsCsv
{
    private static readonly string[] Leading = ["wind_speed_ms", "power_kw", "curve_kw", "expected_kw", "deviation_pct"];

    public static void Write(string path, IEnumerable<FarmTwin> farms)
    {
        var names = IntervalFigures.Names.ToList();
        int[] order = [.. Leading.Union(names).Select(name => names.IndexOf(name))];
        using var writer = new StreamWriter(path, append: false, new UTF8Encoding(false), bufferSize: 1 << 16) { NewLine = "\n" };
        writer.WriteLine(string.Join(',', ["farm", "turbine", "time", .. Leading, "state", .. names.Except(Leading)]));
        Span<double> values = stackalloc double[names.Count];
        foreach (var twin in farms.SelectMany(farm => farm.Turbines))
        {
            var start = $"{SafeText.ForCsv(twin.Id.Farm)},{SafeText.ForCsv(twin.Id.Turbine)},";
            foreach (var day in twin.Days)
            {
                foreach (ref readonly var row in twin.Rows(day.Day))
                {
                    IntervalFigures.Fill(row, values);
                    writer.Write(start);
                    writer.Write(EventTime.Format(row.Interval.TimeMs));
                    WriteCells(writer, values, order.AsSpan(0, Leading.Length));
                    writer.Write(',');
                    writer.Write(row.State.Name());
                    WriteCells(writer, values, order.AsSpan(Leading.Length));
                    writer.WriteLine();
                }
            }
        }
    }

    private static void WriteCells(StreamWriter writer, ReadOnlySpan<double> values, ReadOnlySpan<int> columns)
    {
        Span<char> text = stackalloc char[32];
        foreach (var column in columns)
        {
            writer.Write(',');
            if (
                double.IsFinite(values[column])
                && (values[column] + 0.0).TryFormat(text, out var length, "G10", CultureInfo.InvariantCulture)
            )
            {
                writer.Write(text[..length]);
            }
        }
    }
}
