using Twin.Core.Analyses;

namespace Twin.Core.Farm;

/// <summary>The one list of analyses, from which rules, InfluxDB fields and sections of the report follow.</summary>
internal static class AnalysisCatalog
{
    public static IReadOnlyList<string> Rules { get; } = [.. Create().SelectMany(analysis => analysis.Rules).Distinct()];

    /// <summary>A new set for one farm. Each analysis sees the alerts of those before it.</summary>
    public static IReadOnlyList<Analysis> Create() =>
    [
        new Analyses.Troubles.TroubleAnalysis(),
        new Analyses.Shifts.ShiftAnalysis(),
        new Analyses.Ageing.AgeingAnalysis(),
        new Analyses.Hunting.HuntingAnalysis(),
        new Analyses.Caps.CapAnalysis(),
        new Analyses.Temperatures.TemperatureAnalysis(),
        new Analyses.Deratings.DeratingAnalysis(),
        new Analyses.Thresholds.ThresholdAnalysis(),
    ];
}
