using Twin.Core.Farm;
using Twin.Core.Reports;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Core.Windows;

namespace Twin.Core.Tests;

/// <summary>The engine run on a farm whose turbines are named A, B, C and so on.</summary>
internal sealed record PaperFarm(FarmReport Total, IReadOnlyList<TurbineReport> Turbines)
{
    public static PaperFarm Of(params IEnumerable<Sample>[] turbines) => Of(_ => new TurbineSettings(), turbines);

    public static PaperFarm Of(Func<string, TurbineSettings> settingsOf, params IEnumerable<Sample>[] turbines)
    {
        var analysis = new BatchRun(id => settingsOf(id.Turbine));
        foreach (var (index, samples) in turbines.Index())
        {
            foreach (var sample in samples)
            {
                analysis.Add(new TurbineId("paper", $"{(char)('A' + index)}"), sample);
            }
        }

        var farm = analysis.Run().Single();
        return new PaperFarm(
            FarmReport.Of(farm),
            [.. farm.Turbines.Select(twin => TurbineReport.Of(farm, twin, new RollingWindows(twin), farm.AlertsOf(twin)))]
        );
    }
}
