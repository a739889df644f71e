using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Scada.Options;
using Twin.Scada.Reading;

namespace Twin.Scada.Tests;

/// <summary>All that reading a folder of telemetry and logs gave.</summary>
internal sealed class LogOutcome : IRecordSink
{
    public List<(TurbineId Turbine, TurbineEvent Event)> Events { get; } = [];

    public List<string> Rejections { get; } = [];

    public int Samples { get; private set; }

    public string Notes { get; private set; } = "";

    public string[] Lines => [.. Events.Select(one => Show(one.Turbine, one.Event))];

    /// <summary>
    /// As "turbine|start|end|code|text|category|severity", with times in January 2020 and > for an end at the next status.
    /// </summary>
    public static string Show(TurbineId turbine, TurbineEvent happened)
    {
        static string Time(long timeMs) =>
            EventTime.Format(timeMs).Replace("2020-01-", "", StringComparison.Ordinal).Replace(":00Z", "", StringComparison.Ordinal);
        var end =
            happened.EndMs is { } endMs ? Time(endMs)
            : happened.UntilNext ? ">"
            : "";
        var category = happened.Category == EventCategory.None ? "" : happened.Category.Name();
        var severity = happened.Severity == EventSeverity.Unknown ? "" : happened.Severity.ToString();
        return $"{turbine.Turbine}|{Time(happened.StartMs)}|{end}|{happened.Code}|{happened.Text}|{category}|{severity}".TrimEnd('|');
    }

    /// <param name="named">Whether the last file is given as a log, and not found among the others.</param>
    public static LogOutcome Of(ReadOptions options, bool named, params (string Name, byte[] Content)[] files)
    {
        using var folder = new TempFolder();
        var outcome = new LogOutcome();
        foreach (var (name, content) in files)
        {
            File.WriteAllBytes(folder.PathOf(name), content);
        }

        var paths = files.Select(file => folder.PathOf(file.Name)).ToArray();
        new RecordFiles(options, outcome, note => outcome.Notes += note + "\n").Read(
            named ? paths[..^1] : [folder.Path],
            named ? paths[^1..] : []
        );
        return outcome;
    }

    public void Accept(TurbineId turbine, in Sample sample) => Samples++;

    public void Accept(TurbineId turbine, TurbineEvent happened) => Events.Add((turbine, happened));

    public void Reject(string where, string reason) => Assert.Fail($"{where}: {reason}");

    public void RejectEvent(string where, string reason) => Rejections.Add($"{where}: {reason}");
}
