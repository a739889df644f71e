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
        var neighbours = new Neighbours();
        return
        [
            new Analyses.Troubles.TroubleAnalysis(),
            new ShiftAnalysis(neighbours),
            new Analyses.Laggards.LaggardAnalysis(neighbours),
            new Analyses.Alignment.YawOffsetAnalysis(neighbours),
            new Analyses.Alignment.MisalignmentAnalysis(),
            new Analyses.Changes.ChangeAnalysis(neighbours),
            new Analyses.Ageing.AgeingAnalysis(neighbours),
            new Analyses.Hunting.HuntingAnalysis(),
            new Analyses.Caps.CapAnalysis(),
            new Analyses.Temperatures.TemperatureAnalysis(),
            new Analyses.Deratings.DeratingAnalysis(),
            new Analyses.Thresholds.ThresholdAnalysis(),
        ];
    }
}
