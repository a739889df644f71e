using Twin.Core;
using Twin.Scada.Files;
using Twin.Scada.Layouts;
using Twin.Scada.Options;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Reading;

/// <summary>A column of mean wind speeds.</summary>
/// <param name="Name">What to map wind_speed_ms to, to read it.</param>
/// <param name="HeightM">The height in its name, or null.</param>
internal sealed record WindColumn(string Name, double? HeightM);

/// <summary>Reads SCADA, mast and reanalysis files as their owners have them. docs/input.md describes the forms.</summary>
internal static class ScadaReader
{
    /// <summary>
    /// Streams the samples under a path. Throws <see cref="InputException"/> where it is ambiguous or gives no sample at all.
    /// </summary>
    /// <param name="input">A file, an archive, a folder, or standard input.</param>
    /// <param name="options">What the user says about it.</param>
    /// <param name="sink">Gets each sample and each bad row, on the calling thread.</param>
    /// <param name="note">Gets the chosen mapping and any warnings, each as one line that is safe to print.</param>
    public static void Read(InputPath input, ReadOptions options, ISampleSink sink, Action<string> note)
    {
        var files = Checked(options).Files ?? FileNameSearch.Of(input, options);
        new PathReading(input, options with { Files = files }, sink, note).Run();
    }

    /// <summary>The wind-speed columns of the first table. The first is the one that is read; a map leaves only its own.</summary>
    public static IReadOnlyList<WindColumn> WindColumns(InputPath input, ReadOptions options)
    {
        List<WindColumn> columns = [];
        LayoutSearch.Walk(input, Checked(options), layout =>
        {
            if (columns.Count == 0)
            {
                var read = layout.Groups[0].Columns.Where(one => one.Signal == Core.Telemetry.Signal.WindSpeedMs).Select(one => one.Name);
                var others = layout.WindSpeeds.Select(one => one.Name);
                columns.AddRange(read.Union(others).Select(name => new WindColumn(name, ColumnName.HeightM(name))));
            }
        });
        return columns;
    }

    private static ReadOptions Checked(ReadOptions options) =>
        options.Problems() is { } problems ? throw new InputException(problems) : options;
}
