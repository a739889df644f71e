namespace Twin.Core.PowerCurves;

/// <summary>Electrical power as a function of the wind at hub height, at standard air density.</summary>
internal interface IPowerCurve
{
    /// <summary>Never negative. A missing wind speed (NaN) gives NaN.</summary>
    double PowerKw(double windSpeedMs);
}
