namespace Twin.Core.Resource;

/// <summary>Wind speed grows with ln(h/z₀), where z₀ is the roughness length. It holds for neutral air over even ground.</summary>
internal static class LogLaw
{
    /// <summary>Open farmland with few obstacles: class 1 of the European Wind Atlas.</summary>
    public const double OpenFarmlandRoughnessM = 0.03;

    /// <summary>The wind at one height over the wind at the measured height.</summary>
    public static double SpeedRatio(double measuredHeightM, double heightM, double roughnessM)
    {
        InputGuard.Require(roughnessM > 0, $"The roughness length is {roughnessM} m; it must be above 0.");
        InputGuard.Require(
            Math.Min(measuredHeightM, heightM) > roughnessM,
            $"The log law holds only above the roughness length ({roughnessM:G3} m), and {Math.Min(measuredHeightM, heightM)} m is not."
        );
        return Math.Log(heightM / roughnessM) / Math.Log(measuredHeightM / roughnessM);
    }

    /// <summary>The roughness length that joins the mean speeds of the same moments at two heights.</summary>
    public static double RoughnessM(double lowHeightM, double lowMeanMs, double highHeightM, double highMeanMs)
    {
        InputGuard.Require(
            lowHeightM > 0 && highHeightM > lowHeightM,
            $"Roughness needs two different heights above 0, not {lowHeightM} m and {highHeightM} m."
        );
        InputGuard.Require(lowMeanMs > 0, $"There is no wind at {lowHeightM} m to find the roughness from.");
        var roughnessM = Math.Exp(((highMeanMs * Math.Log(lowHeightM)) - (lowMeanMs * Math.Log(highHeightM))) / (highMeanMs - lowMeanMs));
        InputGuard.Require(
            highMeanMs > lowMeanMs && double.IsNormal(roughnessM),
            $"The wind does not grow with height ({lowMeanMs:0.00} m/s at {lowHeightM} m, "
                + $"{highMeanMs:0.00} m/s at {highHeightM} m), so no roughness fits it."
        );
        return roughnessM;
    }
}
