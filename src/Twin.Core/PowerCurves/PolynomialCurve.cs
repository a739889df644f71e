namespace Twin.Core.PowerCurves;

/// <summary>A configured polynomial: 0 at or below cut-in and above cut-out, and never negative.</summary>
/// <param name="coefficients">In kW, from the constant term upwards.</param>
internal sealed class PolynomialCurve(double[] coefficients, double cutInMs, double cutOutMs) : IPowerCurve
{
    public double PowerKw(double windSpeedMs) =>
        windSpeedMs <= cutInMs || windSpeedMs > cutOutMs ? 0 : Math.Max(0, Evaluate(coefficients, windSpeedMs));

    public static double Evaluate(ReadOnlySpan<double> coefficients, double x)
    {
        double sum = 0;
        for (var power = coefficients.Length - 1; power >= 0; power--)
        {
            sum = (sum * x) + coefficients[power];
        }

        return sum;
    }
}
