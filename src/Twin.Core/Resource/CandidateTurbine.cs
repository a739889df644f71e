using Twin.Core.PowerCurves;
using Twin.Core.Settings;

namespace Twin.Core.Resource;

/// <summary>A turbine type that might stand on a site.</summary>
/// <param name="RatedKw">Null takes the peak of the curve.</param>
internal sealed record CandidateTurbine(string Name, IReadOnlyList<(double WindSpeedMs, double PowerKw)> Table, double HubHeightM, double? RatedKw);

/// <summary>What a <see cref="CandidateTurbine"/> would yield. See <see cref="TurbineYield"/>.</summary>
/// <param name="RatedSource">"given" or "curve_peak".</param>
/// <param name="Curve">Pairs of wind speed in m/s and power in kW, as the yield used them.</param>
internal sealed record CandidateReport(
    string Name, double HubHeightM, double RatedKw, string RatedSource, double HubMeanMs, double AeyMwh, double CapacityFactor, IReadOnlyList<double[]> Curve)
{
    public static CandidateReport Of(CandidateTurbine turbine, IEnumerable<double> windSpeedsMs, double hubSpeedRatio)
    {
        (double WindSpeedMs, double PowerKw)[] table = [.. turbine.Table.OrderBy(point => point.WindSpeedMs)];
        var cutOutMs = Nameplate.Of(new() { Curve = new CurveSettings().WithTable(table) }).CutOutMs;
        var curve = new TableCurve(table, cutOutMs: cutOutMs);
        var ratedKw = turbine.RatedKw ?? curve.PeakKw;
        var yield = TurbineYield.Of(curve, ratedKw, windSpeedsMs, hubSpeedRatio);

        var points = table.Select(point => point.WindSpeedMs).Append(cutOutMs).Distinct().Select(speed => new[] { speed, curve.PowerKw(speed) });
        return new(
            turbine.Name, turbine.HubHeightM, ratedKw, turbine.RatedKw is null ? "curve_peak" : "given",
            yield.HubMeanMs, yield.AeyMwh, yield.CapacityFactor, [[table[0].WindSpeedMs, 0], .. points, [cutOutMs, 0]]);
    }
}
