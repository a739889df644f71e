namespace Twin.Core.Resource;

/// <summary>What a reader must know before trusting a <see cref="ResourceReport"/>.</summary>
internal static class ResourceNotes
{
    private const int MonthsPerYear = 12;

    /// <summary>Under half of the fullest month's readings, a month's wind is outweighed by that of the others.</summary>
    private const double ThinMonthShare = 0.5;

    /// <summary>Curves peak up to a tenth above their rating. A factor of 1.5 either way is a slip of the unit or of the file.</summary>
    private const double RatingMismatch = 1.5;

    /// <summary>Even a sheltered site has a mean of exactly 0 in few of its readings, while a stuck anemometer has nothing else.</summary>
    private const double MostCalmShare = 0.05;

    /// <summary>A power curve holds for means of ten minutes, and is usual for hours. Longer means hide the windy hours.</summary>
    private static readonly TimeSpan LongestUsualStep = TimeSpan.FromHours(3);

    public static IEnumerable<string> Of(ResourceReport report, MeasuredWind wind, IEnumerable<CandidateTurbine> turbines) =>
        new[] { report.WeibullReason, Seasons(report), Step(wind), Zeros(wind), report.Roughness.Reason, Shear(report) }
            .Concat(report.Turbines.Select(Rating))
            .Concat(turbines.Select(ShortTable))
            .OfType<string>();

    private static string? Seasons(ResourceReport report)
    {
        var fullest = report.Months.Max(month => month.Readings);
        var covered = report.Months.Count(month => month.Readings >= ThinMonthShare * fullest);
        return covered < MonthsPerYear
            ? $"The readings come mainly from {covered} of the {MonthsPerYear} months, "
                + "so the figures carry those seasons' wind and not a year's."
            : null;
    }

    private static string? Step(MeasuredWind wind)
    {
        DateTime[] times = [.. wind.Readings.Select(reading => reading.Time).Distinct().Order()];
        TimeSpan[] steps = [.. times.Skip(1).Zip(times, (later, earlier) => later - earlier).Order()];
        return steps.Length > 0 && steps[steps.Length / 2] is var usual && usual > LongestUsualStep
            ? $"The readings are {usual.TotalHours:0} hours apart. "
                + "Means over so long hide the spread of the wind, which makes k too high and the yields unsure."
            : null;
    }

    private static string? Zeros(MeasuredWind wind) =>
        wind.Readings.Count(reading => reading.WindSpeedMs == 0) / (double)wind.Readings.Count is > MostCalmShare and var share
            ? $"{share:0 %} of the readings are exactly 0 m/s, and count as calm. If the anemometer was iced or off, remove those rows."
            : null;

    private static string? Shear(ResourceReport report) =>
        report switch
        {
            { HeightM: null, Turbines.Count: > 0 } =>
                "The height of the measurement is not known, so every hub gets the wind as it was measured. Give it with --height.",
            { Roughness.Source: RoughnessSource.Assumed } when report.Turbines.Any(turbine => turbine.HubHeightM != report.HeightM) =>
                $"The wind at the hubs rests on an assumed roughness of {report.Roughness.LengthM} m (open farmland). "
                    + "Give the site's own with --roughness.",
            { Roughness: { Source: RoughnessSource.TwoHeights, LengthM: > Roughness.RoughestGroundM } } =>
                $"The two heights give a roughness of {report.Roughness.LengthM:0.0} m, more than any ground has. "
                    + "Check the sensors, or give one with --roughness.",
            _ => null,
        };

    private static string? ShortTable(CandidateTurbine turbine) =>
        turbine.Table[^1] is { PowerKw: > 0 } last && last.WindSpeedMs < turbine.CutOutMs
            ? $"The curve of {turbine.Name} ends at {last.WindSpeedMs:0.##} m/s. "
                + $"Its last power is assumed to hold up to {turbine.CutOutMs} m/s; a last row of 0 kW ends it sooner."
            : null;

    private static string? Rating(CandidateReport turbine)
    {
        var peakKw = turbine.Curve.Max(point => point[1]);
        return Math.Max(peakKw / turbine.RatedKw, turbine.RatedKw / peakKw) > RatingMismatch
            ? $"The curve of {turbine.Name} peaks at {peakKw:N0} kW, but its rating is given as {turbine.RatedKw:#,0.###} kW. "
                + "Check that both are in kW."
            : null;
    }
}
