using Twin.Core.PowerCurves;
using Twin.Core.Settings;

namespace Twin.Core.Resource;

/// <summary>A turbine type that might stand on a site.</summary>
internal sealed class CandidateTurbine
{
    /// <summary>Throws where the points make no power curve.</summary>
    /// <param name="ratedKw">Null takes the peak of the curve.</param>
    public CandidateTurbine(string name, IReadOnlyList<(double WindSpeedMs, double PowerKw)> points, double hubHeightM, double? ratedKw)
    {
        Name = name;
        HubHeightM = hubHeightM;
        RatedKw = ratedKw;
        Table = [.. points.OrderBy(point => point.WindSpeedMs)];
        CutOutMs = Nameplate.Of(new() { Curve = new CurveSettings().WithTable(Table) }).CutOutMs;
        Curve = new TableCurve(Table, cutOutMs: CutOutMs);
    }

    public string Name { get; }

    public double HubHeightM { get; }

    public double? RatedKw { get; }

    /// <summary>By rising wind speed.</summary>
    public IReadOnlyList<(double WindSpeedMs, double PowerKw)> Table { get; }

    /// <summary>As for a turbine of the service that has this table and no other setting.</summary>
    public double CutOutMs { get; }

    public TableCurve Curve { get; }
}

/// <summary>What a <see cref="CandidateTurbine"/> would yield. See <see cref="TurbineYield"/>.</summary>
/// <param name="RatedSource">"given" or "curve_peak".</param>
/// <param name="Curve">Pairs of wind speed in m/s and power in kW, as the yield used them.</param>
internal sealed record CandidateReport(
    string Name,
    double HubHeightM,
    double RatedKw,
    string RatedSource,
    double HubMeanMs,
    double AeyMwh,
    double CapacityFactor,
    IReadOnlyList<double[]> Curve
)
{
    public static CandidateReport Of(CandidateTurbine turbine, IEnumerable<double> windSpeedsMs, double hubSpeedRatio)
    {
        var (table, curve, cutOutMs) = (turbine.Table, turbine.Curve, turbine.CutOutMs);
        var ratedKw = turbine.RatedKw ?? curve.PeakKw;
        var yield = TurbineYield.Of(curve, ratedKw, windSpeedsMs, hubSpeedRatio);

        var points = table
            .Select(point => point.WindSpeedMs)
            .Append(cutOutMs)
            .Distinct()
            .Select(speed => new[] { speed, curve.PowerKw(speed) });
        return new(
            turbine.Name,
            turbine.HubHeightM,
            ratedKw,
            turbine.RatedKw is null ? "curve_peak" : "given",
            yield.HubMeanMs,
            yield.AeyMwh,
            yield.CapacityFactor,
            [
                [table[0].WindSpeedMs, 0],
                .. points,
                [cutOutMs, 0],
            ]
        );
    }
}
