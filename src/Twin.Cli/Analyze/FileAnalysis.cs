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
            $"The input holds {(intake.AnyChannel ? "component temperatures" : "status logs")} and no SCADA data. "
                + "If a file holds both, name its columns as in --map wind_speed_ms=COLUMN --map power_kw=COLUMN."
        );
        analysis.Samples.Rejected = intake.RejectedSamples;
        analysis.Events.Rejected = intake.RejectedEvents;
        void WarnOf(IEnumerable<string> turbines, Func<string, string> describe)
        {
            if (turbines.ToList() is [_, ..] names)
            {
                warn($"Warning: {describe(SafeText.QuoteSome(names))}");
            }
        }

        WarnOf(analysis.WithOnlyEvents().Select(FullName), names =>
            $"the events of {names} explain nothing, since no SCADA data has that farm and turbine."
        );
        WarnOf(analysis.WithOnlyChannels().Select(FullName), names =>
            $"the component temperatures of {names} are not judged, since no SCADA data has that farm and turbine."
        );
        WarnOf(analysis.WithTooManyChannels().Select(FullName), names =>
            $"further temperatures of {names} are left out: {Channels.WhyFull}."
        );
        WarnOf(analysis.SeemingOnChange().Select(turbine => turbine.Turbine), names =>
            $"the values of {names} look as if they were logged on change: power is left out while it stands still. "
            + "Stops are then missed. If an empty cell means no change, pass --on-change."
        );

        var results = AnalysisResults.Of(analysis);
        Warn(results.Turbines, results.Twins, fleet, warn);
        return results;
    }

    private static string FullName(TurbineId turbine) => turbine.ToString();

    private static void Warn(IReadOnlyList<TurbineReport> turbines, IReadOnlyList<FarmTwin> farms, FleetSettings fleet, Action<string> warn)
    {
        foreach (var turbine in turbines)
        {
            foreach (var note in turbine.Notes.Where(TurbineNotes.IsWarning))
            {
                warn(
                    SafeText.ForTerminal(
                        $"Warning: {turbine.Farm}/{turbine.Turbine}: "
                            + note.Replace($"{TurbineNotes.Warning} ", "", StringComparison.Ordinal)
                    )
                );
            }
        }

        if (fleet.Farms.Count > 0 && !farms.Any(farm => fleet.Farms.Contains(farm.Name, StringComparer.OrdinalIgnoreCase)))
        {
            warn(
                $"Warning: the configuration has settings for {SafeText.QuoteSome(fleet.Farms)}, "
                    + $"but the input's farm is {SafeText.Quote(farms[0].Name)}, so they are not used. Name the farm with --farm."
            );
        }
    }
}
