namespace Twin.Core.Days;

/// <summary>How the anemometer read on some days, against how the twin has learned it to read.</summary>
/// <param name="Excess">The share by which a sound turbine then beats its twin below rated power. NaN where that is not known.</param>
internal readonly record struct WindLevel(DayRange Days, float Excess);
