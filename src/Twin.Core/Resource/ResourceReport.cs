namespace Twin.Core.Resource;

/// <param name="Month">From 1 to 12, over all years.</param>
internal sealed record MonthlyWind(int Month, int Readings, double MeanMs);

/// <summary>The wind of a site and what turbines would make of it. The properties are the keys of <c>twin resource --json</c>.</summary>
internal sealed record ResourceReport(
    string Name,
    double? HeightM,
    int Readings,
    DateOnly FirstDay,
    DateOnly LastDay,
    double? MeanMs,
    double? StdMs,
    WeibullFit? Weibull,
    WeibullFit? WeibullLikelihood,
    string? WeibullReason,
    Roughness Roughness,
    IReadOnlyList<CandidateReport> Turbines,
    IReadOnlyList<double> Histogram,
    IReadOnlyList<MonthlyWind> Months,
    WindRose? Rose,
    IReadOnlyList<string> Notes
)
{
    public static ResourceReport Of(MeasuredWind wind, double? roughnessM, IReadOnlyList<CandidateTurbine> turbines)
    {
        double[] speedsMs = [.. wind.Readings.Select(reading => reading.WindSpeedMs)];
        var statistics = WindStatistics.FromSeries(speedsMs);
        var roughness = Roughness.Choose(roughnessM, wind.Shear);
        double HubSpeedRatio(CandidateTurbine turbine) =>
            wind.HeightM is { } heightM ? LogLaw.SpeedRatio(heightM, turbine.HubHeightM, roughness.LengthM) : 1;

        var report = new ResourceReport(
            wind.Name,
            wind.HeightM,
            speedsMs.Length,
            DateOnly.FromDateTime(wind.Readings.Min(reading => reading.Time)),
            DateOnly.FromDateTime(wind.Readings.Max(reading => reading.Time)),
            statistics.MeanMs,
            statistics.StdMs,
            statistics.Weibull,
            statistics.WeibullLikelihood,
            statistics.WeibullReason,
            roughness,
            [.. turbines.Select(turbine => CandidateReport.Of(turbine, speedsMs, HubSpeedRatio(turbine)))],
            statistics.Histogram,
            [
                .. wind
                    .Readings.GroupBy(reading => reading.Time.Month, reading => reading.WindSpeedMs)
                    .Select(month => new MonthlyWind(month.Key, month.Count(), month.Average()))
                    .OrderBy(month => month.Month),
            ],
            WindRose.Of(wind.Readings.Select(reading => (reading.WindSpeedMs, reading.DirectionDeg))),
            []
        );
        return report with { Notes = [.. ResourceNotes.Of(report, wind, turbines)] };
    }
}
