using Twin.Core.Plausibility;
using Twin.Core.Settings;

namespace Twin.Core.PowerCurves;

/// <summary>What the configuration alone says of a turbine's curve and limits. Null stands for what its data must tell.</summary>
internal sealed record Nameplate(IPowerCurve? Curve, string? CurveKind, double? RatedKw, double? CutInMs, double CutOutMs)
{
    // A table that ends below this wind just stopped measuring; one that ends above it ends at cut-out.
    private const double LeastCutOutMs = 20;
    private const double ScanStepMs = 0.05;

    public PowerRange PossiblePower => Plausible.PowerOf(RatedKw);

    public static Nameplate Of(TurbineSettings settings)
    {
        var cutInMs = settings.CutInMs ?? TurbineSettings.UsualCutInMs;
        var cutOutMs = settings.CutOutMs ?? TurbineSettings.UsualCutOutMs;
        if (settings.Curve.Table is { Count: > 0 } table)
        {
            cutOutMs = settings.CutOutMs ?? (table[^1].WindSpeedMs >= LeastCutOutMs ? table[^1].WindSpeedMs : cutOutMs);
            cutInMs = settings.CutInMs ?? table.TakeWhile(point => point.PowerKw <= 0).DefaultIfEmpty(table[0]).Last().WindSpeedMs;
            var curve = new TableCurve(table, settings.CutInMs, cutOutMs);
            return new Nameplate(curve, "table", settings.RatedKw ?? curve.PeakKw, cutInMs, cutOutMs);
        }

        if (settings.Curve.Polynomial.Count > 0)
        {
            var curve = new PolynomialCurve([.. settings.Curve.Polynomial], cutInMs, cutOutMs);
            var peakKw = Enumerable.Range(0, (int)(cutOutMs / ScanStepMs) + 1).Max(step => curve.PowerKw(step * ScanStepMs));
            return new Nameplate(curve, "polynomial", settings.RatedKw ?? peakKw, cutInMs, cutOutMs);
        }

        return settings is { Curve.RotorModel: true, RatedKw: { } ratedKw, RotorDiameterM: { } diameterM }
            ? new Nameplate(
                new RotorCurve(ratedKw, diameterM, cutInMs, cutOutMs, settings.Rotor),
                "rotor_model",
                ratedKw,
                cutInMs,
                cutOutMs
            )
            : new Nameplate(null, null, settings.RatedKw, settings.CutInMs, cutOutMs);
    }
}
