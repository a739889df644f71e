using System.Numerics;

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
        var turn = new Complex(cos, sin);
        var harmonic = turn;
        for (var i = 0; i < terms.Length; i += 2)
        {
            terms[i] = harmonic.Real;
            terms[i + 1] = harmonic.Imaginary;
            harmonic *= turn;
        }
    }

    /// <summary>The terms of <see cref="Fill"/>, each times its weight, added up.</summary>
    public static double Sum(double radians, double[] weights)
    {
        Span<double> terms = stackalloc double[weights.Length];
        Fill(radians, terms);
        double sum = 0;
        for (var i = 0; i < terms.Length; i++)
        {
            sum += terms[i] * weights[i];
        }

        return sum;
    }

    public static void FillYearly(double day, Span<double> terms) => Fill(Math.Tau * day / 365.2425, terms);
}
