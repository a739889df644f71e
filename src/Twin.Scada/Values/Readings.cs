using System.Runtime.CompilerServices;
using Twin.Core.Plausibility;
using Twin.Core.Telemetry;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Values;

/// <summary>Turns a number from a file or a payload into a reading: in the signal's unit, and NaN for a sentinel.</summary>
internal static class Readings
{
    /// <summary>The one sentinel that a turbine of 10 MW or more can also really give.</summary>
    private const double NinesKw = 9999;

    private const int LongestUnit = 8;

    /// <summary>Single-precision loggers write their largest number, 3.4e38, or 1e30 or 9.9e37, for "no value".</summary>
    private const double FloatFillFrom = 1e30;
    private const double FloatFillTo = 3.5e38;

    /// <summary>
    /// False for a magnitude that no sensor gives, and for a share of the rating, which needs <see cref="TryConvertShare"/>.
    /// Applying it to its own result changes nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryConvert(Signal signal, Unit unit, double raw, out double reading)
    {
        if (unit.IsShareOfRating)
        {
            reading = double.NaN;
            return double.IsNaN(raw);
        }

        reading = unit.Convert(raw);
        return (IsFarFromSentinels(raw) && (!unit.Converts || IsFarFromSentinels(reading))) || TryScreen(signal, raw, ref reading);
    }

    /// <summary>As <see cref="TryConvert"/>, for a power in per cent or per unit of the turbine's rating.</summary>
    public static bool TryConvertShare(Signal signal, Unit unit, double raw, double ratedKw, out double reading)
    {
        var isSentinel = IsSentinelNumber(raw) && unit.Convert(raw) is not (> 0 and <= 1);
        return TryConvert(signal, Unit.Canonical, isSentinel ? double.NaN : unit.Convert(raw * ratedKw), out reading);
    }

    /// <summary>
    /// A component's temperature in °C, or NaN for a sentinel. Other numbers that cannot be real are kept, since they show a failed
    /// sensor.
    /// </summary>
    public static double ToChannel(Unit unit, double raw)
    {
        const double largestC = 9000;
        var celsius = unit.Convert(raw);
        var isSentinel =
            (IsSentinelNumber(raw) && !(raw > 0 && Plausible.IsPossibleComponentC(celsius)))
            || (IsSentinelNumber(celsius) && !Plausible.IsPossibleComponentC(celsius));
        return isSentinel || Math.Abs(celsius) > largestC ? double.NaN : Channels.Rounded(celsius);
    }

    /// <summary>The unit that a typical temperature of a component gives away.</summary>
    public static Unit ChannelUnitShownBy(double typical) => typical is > 230 and < 450 ? Unit.Kelvin : Unit.Canonical;

    /// <summary>Reads a cell such as "7.1 m/s" whose unit is one of the signal's. The unit is null for any other.</summary>
    public static Unit? ReadWithUnit(Signal signal, ReadOnlySpan<char> cell, char mark, out double raw)
    {
        var number = NumberText.BeforeUnit(cell);
        return NumberText.TryParse(number, mark, out raw) && !number.IsEmpty && cell.Length - number.Length <= LongestUnit
            ? Unit.Of(signal.AsRole()).GetValueOrDefault(new NameText(cell[number.Length..].ToString()).Letters)
            : null;
    }

    /// <summary>Whether a number is a sentinel in a table whose columns have no known meaning.</summary>
    public static bool IsSentinel(double value) => value < 0 && value != -99 && IsSentinelNumber(value);

    // Spares nearly all readings the look-up. The operators do not branch, since power and angles cross these bounds at random.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsFarFromSentinels(double value)
    {
        var size = Math.Abs(value);
        return !(size >= 6999) & !(Math.Abs(size - 99.5) <= 0.5) & !(Math.Abs(size - 999.5) <= 0.5);
    }

    private static bool TryScreen(Signal signal, double raw, ref double reading)
    {
        if (IsSentinel(signal, raw, reading) || (reading != raw && IsSentinel(signal, reading, reading)))
        {
            reading = double.NaN;
        }

        return !(Math.Abs(reading) > Limits.Magnitude);
    }

    private static bool IsSentinel(Signal signal, double raw, double reading) => IsSentinelNumber(raw) && !CanBeReal(signal, raw, reading);

    // The ranges take in what single precision makes of 99.99 and its kin.
    private static bool IsSentinelNumber(double value) =>
        Math.Abs(value) switch
        {
            99 or 999 or 9999 or 99_999 or 999_999 or 9_999_999 or 99_999_999 or 999_999_999 => true,
            (> 99.8999 and < 99.9001) or (> 99.9899 and < 99.9901) or (> 999.8999 and < 999.9001) or (> 999.9899 and < 999.9901) => true,
            (> 9999.899 and < 9999.901) or (> 9999.989 and < 9999.991) or 99_999.9 or 99_999.99 => true,
            6999 or 7999 or 8888 or 32_767 or 32_768 or 65_535 or int.MaxValue or -(double)int.MinValue or uint.MaxValue => true,
            >= FloatFillFrom and <= FloatFillTo => true,
            _ => false,
        };

    private static bool CanBeReal(Signal signal, double raw, double reading) =>
        signal switch
        {
            // A large turbine draws up to about 100 kW when idle.
            Signal.PowerKw or Signal.PowerLimitKw => raw == -99 || reading is > 0 and < NinesKw,

            // A real -99.99 is one reading in 36,000, while a false one would add yaw travel.
            Signal.WindDirectionDeg or Signal.NacellePositionDeg or Signal.VaneDeg => Math.Abs(reading) <= 360 && raw is > -99.95,
            Signal.PressureHpa => reading is > 300 and < 1200,
            Signal.HumidityPct or Signal.PitchDeg or Signal.YawCount => reading is > 0 and <= 100,
            Signal.RotorRpm => reading is > 0 and < 200,
            _ => raw > 0 && reading is > 0 and < 60,
        };
}
