using Twin.Core.Analyses;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Analyses.Shifts;

namespace Twin.Core.Farm;

/// <summary>The one list of analyses, from which rules, InfluxDB fields and sections of the report follow.</summary>
internal static class AnalysisCatalog
{
    public static IReadOnlyList<string> Rules { get; } = [.. Create().SelectMany(analysis => analysis.Rules).Distinct()];

    /// <summary>A new set for one farm. Each analysis sees the alerts of those before it.</summary>
    public static IReadOnlyList<Analysis> Create()
    {
        var yardstick = new Yardstick();
        return
        [
            new Analyses.Troubles.TroubleAnalysis(),
            new ShiftAnalysis(yardstick),
            new Analyses.Alignment.YawOffsetAnalysis(yardstick),
            new Analyses.Alignment.MisalignmentAnalysis(),
            new Analyses.Changes.ChangeAnalysis(yardstick),
            new Analyses.Ageing.AgeingAnalysis(yardstick),
            new Analyses.Hunting.HuntingAnalysis(),
            new Analyses.Caps.CapAnalysis(),
            new Analyses.Temperatures.TemperatureAnalysis(),
            new Analyses.Deratings.DeratingAnalysis(),
            new Analyses.Thresholds.ThresholdAnalysis(),
        ];
    }
}
