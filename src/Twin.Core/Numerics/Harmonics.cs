namespace Twin.Core.Numerics;

/// <summary>The terms of a Fourier series, for fits over direction and over the seasons.</summary>
internal static class Harmonics
{
    /// <summary>The season is fitted with two harmonics.</summary>
    public const int YearlyTerms = 4;

    /// <summary>Fills the span with cos x, sin x, cos 2x, sin 2x and so on.</summary>
    public static void Fill(double radians, Span<double> terms)
    {
        var (sin, cos) = Math.SinCos(radians);
        double real = cos,
            imaginary = sin;
        for (var i = 0; i < terms.Length; i += 2)
        {
            (terms[i], terms[i + 1]) = (real, imaginary);
            (real, imaginary) = ((real * cos) - (imaginary * sin), (real * sin) + (imaginary * cos));
        }
    }

    /// <summary>The terms of <see cref="Fill"/>, each times its weight, added up.</summary>
    public static double Sum(double radians, double[] weights)
    {
        var (sin, cos) = Math.SinCos(radians);
        double real = cos,
            imaginary = sin,
            sum = 0;
        for (var i = 0; i < weights.Length; i += 2)
        {
            sum += real * weights[i];
            sum += imaginary * weights[i + 1];
            (real, imaginary) = ((real * cos) - (imaginary * sin), (real * sin) + (imaginary * cos));
        }

        return sum;
    }

    public static void FillYearly(double day, Span<double> terms) => Fill(Math.Tau * day / 365.2425, terms);
}
