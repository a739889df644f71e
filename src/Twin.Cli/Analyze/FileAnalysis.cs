using Twin.Cli.Commands;
using Twin.Core;
using Twin.Core.Farm;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Scada.Options;
using Twin.Service.Configuration;

namespace Twin.Cli.Analyze;

/// <summary>Puts files through the engine.</summary>
internal static class FileAnalysis
{
    public static AnalysisResults Run(
        IEnumerable<string> paths,
        IEnumerable<string> logPaths,
        ReadOptions options,
        FleetSettings fleet,
        Action<string> warn
    )
    {
        var analysis = new BatchRun(fleet.For, Limits.Turbines);
        var intake = new FileIntake(options, analysis.Add, analysis.Add);
        intake.Read(paths, logPaths);
        InputGuard.Require(
            intake.AnySample,
            $"The input holds {(intake.AnyChannel ? "component temperatures" : "status logs")} and no SCADA data. If a file holds both, name its columns as in --map wind_speed_ms=COLUMN --map power_kw=COLUMN."
        );
        analysis.Samples.Rejected = intake.RejectedSamples;
        analysis.Events.Rejected = intake.RejectedEvents;
        if (analysis.WithOnlyEvents() is [_, ..] unknown)
        {
            warn(
                $"Warning: the events of {SafeText.QuoteSome(unknown.ConvertAll(turbine => turbine.ToString()))} explain nothing, since no SCADA data has that farm and turbine."
            );
        }

        if (analysis.WithOnlyChannels() is [_, ..] alone)
        {
            warn(
                $"Warning: the component temperatures of {SafeText.QuoteSome(alone.ConvertAll(turbine => turbine.ToString()))} are not judged, since no SCADA data has that farm and turbine."
            );
        }

        if (analysis.WithTooManyChannels() is [_, ..] full)
        {
            warn(
                $"Warning: further temperatures of {SafeText.QuoteSome(full.ConvertAll(turbine => turbine.ToString()))} are left out: {Channels.WhyFull}."
            );
        }

        if (analysis.SeemingOnChange() is [_, ..] sparse)
        {
            warn(
                $"Warning: the values of {SafeText.QuoteSome(sparse.ConvertAll(turbine => turbine.Turbine))} look as if they were logged on change: power is left out while it stands still. "
                    + "Stops are then missed. If an empty cell means no change, pass --on-change."
            );
        }

        var results = AnalysisResults.Of(analysis);
        Warn(results.Turbines, results.Twins, fleet, warn);
        return results;
    }

    private static void Warn(IReadOnlyList<TurbineReport> turbines, IReadOnlyList<FarmTwin> farms, FleetSettings fleet, Action<string> warn)
    {
        foreach (var turbine in turbines)
        {
            foreach (var note in turbine.Notes.Where(TurbineNotes.IsWarning))
            {
                warn(
                    SafeText.ForTerminal(
                        $"Warning: {turbine.Farm}/{turbine.Turbine}: {note.Replace($"{TurbineNotes.Warning} ", "", StringComparison.Ordinal)}"
                    )
                );
            }
        }

        if (fleet.Farms.Count > 0 && !farms.Any(farm => fleet.Farms.Contains(farm.Name, StringComparer.OrdinalIgnoreCase)))
        {
            warn(
                $"Warning: the configuration has settings for {SafeText.QuoteSome(fleet.Farms)}, but the input's farm is {SafeText.Quote(farms[0].Name)}, so they are not used. Name the farm with --farm."
            );
        }
    }
}
