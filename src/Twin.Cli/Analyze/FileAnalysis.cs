using Twin.Core;
using Twin.Core.Engine;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Service.Configuration;

namespace Twin.Cli.Analyze;

/// <param name="Twins">The judged farms, from which days and intervals can be read.</param>
internal sealed record AnalysisResults(SampleCounts Samples, IReadOnlyList<TurbineReport> Turbines, IReadOnlyList<FarmReport> Farms, IReadOnlyList<FarmTwin> Twins);

/// <summary>Reads files into the engine, and tells the user what it could not use.</summary>
internal sealed class FileAnalysis(SampleConveyor conveyor, SampleCounts counts, Action<string> warn) : ISampleSink
{
    private const int RejectionsShown = 20;

    public static AnalysisResults Run(IEnumerable<string> paths, ReadOptions options, FleetSettings fleet, Action<string> warn)
    {
        var analysis = new Analysis(fleet.For, Limits.Turbines);
        using var conveyor = new SampleConveyor(analysis);
        var sink = new FileAnalysis(conveyor, analysis.Samples, warn);
        foreach (var path in paths)
        {
            ScadaReader.Read(path, options, sink, warn);
        }

        conveyor.Finish();
        if (analysis.Samples.Rejected > RejectionsShown)
        {
            warn(FormattableString.Invariant($"{analysis.Samples.Rejected - RejectionsShown:#,0} more rows were rejected."));
        }

        if (analysis.Turbines == 0)
        {
            throw new InputException(analysis.Samples.Rejected > 0 ? "Every row was rejected, for the reasons above." : "The input holds no rows of data.");
        }

        var farms = analysis.Run();
        var turbines = farms.SelectMany(farm => farm.Turbines.Select(twin => (farm, twin))).ToList().AsParallel().AsOrdered()
            .Select(pair => TurbineReport.Of(pair.farm, pair.twin, new RollingWindows(pair.twin), pair.farm.AlertsOf(pair.twin))).ToList();
        Warn(turbines, farms, fleet, warn);
        return new AnalysisResults(analysis.Samples, turbines, [.. farms.Select(FarmReport.Of)], farms);
    }

    public void Accept(TurbineId turbine, in Sample sample) => conveyor.Add(turbine, sample);

    public void Reject(string where, string reason)
    {
        if (++counts.Rejected <= RejectionsShown)
        {
            warn($"{where}: rejected: {reason}");
        }
    }

    private static void Warn(List<TurbineReport> turbines, List<FarmTwin> farms, FleetSettings fleet, Action<string> warn)
    {
        foreach (var turbine in turbines)
        {
            foreach (var note in turbine.Notes.Where(note => note.StartsWith(TurbineNotes.UnitWarning, StringComparison.Ordinal)))
            {
                warn(SafeText.ForTerminal($"Warning: {turbine.Farm}/{turbine.Turbine}: {note}"));
            }
        }

        if (fleet.Farms.Count > 0 && !farms.Exists(farm => fleet.Farms.Contains(farm.Name, StringComparer.OrdinalIgnoreCase)))
        {
            warn($"Warning: the configuration has settings for {SafeText.QuoteSome(fleet.Farms)}, but the input's farm is {SafeText.Quote(farms[0].Name)}, so they are not used. Name the farm with --farm.");
        }
    }
}
