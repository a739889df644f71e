using System.Globalization;
using System.Text;
using Microsoft.Extensions.Time.Testing;
using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Scada.Files;
using Twin.Scada.Options;
using Twin.Scada.Reading;

namespace Twin.Scada.Tests;

/// <summary>All that reading one path gave.</summary>
internal sealed class Outcome : ISampleSink
{
    /// <summary>Options with a clock that stands at the start of 2026.</summary>
    public static ReadOptions Plain { get; } =
        new() { Clock = new FakeTimeProvider(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero)) };

    public List<(TurbineId Id, Sample Sample)> Rows { get; } = [];

    public List<string> Rejections { get; } = [];

    public string Notes { get; private set; } = "";

    public string[] Times => [.. Rows.Select(row => EventTime.Format(row.Sample.TimeMs))];

    public string[] Turbines => [.. Rows.Select(row => row.Id.Turbine)];

    /// <summary>Each row as "turbine time signal=value …".</summary>
    public string[] Lines => [.. Rows.Select(row => $"{row.Id.Turbine} {Show(row.Sample)}")];

    public static string Show(Sample sample) =>
        string.Join(
            ' ',
            Signals
                .All.Where(signal => !double.IsNaN(sample[signal]))
                .Select(signal => string.Create(CultureInfo.InvariantCulture, $"{signal.Name()}={sample[signal]:0.####}"))
                .Prepend(EventTime.Format(sample.TimeMs))
        );

    public static ReadOptions Mapping(params string[] entries) =>
        Plain with
        {
            Map = entries.Select(entry => entry.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]),
        };

    public static void Read(string path, ReadOptions options, ISampleSink sink, Action<string> note)
    {
        using var input = new InputPath(path);
        ScadaReader.Read(input, options, sink, note);
    }

    public static IReadOnlyList<WindColumn> WindColumns(string path)
    {
        using var input = new InputPath(path);
        return ScadaReader.WindColumns(input, Plain);
    }

    public static Outcome OfPath(string path, ReadOptions? options = null)
    {
        var outcome = new Outcome();
        Read(path, options ?? Plain, outcome, note => outcome.Notes += note + "\n");
        return outcome;
    }

    public static Outcome OfBytes(byte[] content, ReadOptions? options = null, string name = "T1.csv")
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf(name), content);
        return OfPath(folder.PathOf(name), options);
    }

    public static Outcome Of(string text, ReadOptions? options = null) => OfBytes(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(string text, ReadOptions? options = null) =>
        Assert.Throws<InputException>(() => Of(text, options)).Message;

    public double[] Values(Signal signal) => [.. Rows.Select(row => row.Sample[signal])];

    public void Accept(TurbineId turbine, in Sample sample) => Rows.Add((turbine, sample));

    public void Reject(string where, string reason) => Rejections.Add($"{where}: {reason}");
}
