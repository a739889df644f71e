using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Ageing;

internal enum Verdict
{
    InsufficientData,
    NoTrendFound,
    Degrading,
    Improving,
}

/// <summary>A month's energy at partial load, as a percentage of what the twin expected.</summary>
/// <param name="Day">The mean day of its data, since 1970.</param>
internal readonly record struct MonthlyRatio(double Day, double Pct);

/// <summary>
/// The change in output below rated power, in % of the reference per year, with its 95 % interval.
/// <list type="number">
/// <item>Least squares fits the monthly ratios: y = a + rate × t + two yearly harmonics. The rate is then Σ wᵢ yᵢ.</item>
/// <item>The steps between neighbouring residuals give the variance of a month's own noise.</item>
/// <item>Residuals that stay on one side give the variance of the wander, which fades as Mᵢⱼ = exp(−|tᵢ − tⱼ| / 4 months).</item>
/// <item>That is averaged with an assumed wander, which weighs as much as four years of record.</item>
/// <item>The interval is rate ± t × √(wander × wᵀMw + noise × wᵀw), with Student's t for two degrees of freedom in each year of the two weights.</item>
/// </list>
/// The assumed wander was measured over eight years of NREL's GE 1.5 MW. Performance wanders for a year or more on
/// turbines that do not age, and a short record cannot tell wander from trend, or even measure it. So the interval is too
/// wide for a steadier turbine, and too narrow at first for one that wanders more. A step, or an anemometer's slow drift,
/// is taken for a rate.
/// </summary>
internal readonly record struct AgeingRate(double PctPerYear, double Low, double High)
{
    /// <summary>Two years, less the days by which the ends of a record may fall short.</summary>
    public const int LeastDays = 720;

    private const int LeastMonths = 14;
    private const int SeasonTerms = 4;
    private const int LineTerms = 2;
    private const int Terms = LineTerms + SeasonTerms;
    private const int RateTerm = 1;

    // This small ridge keeps the seasons solvable for a record that always misses the same months.
    private const double SeasonPenalty = 0.01;

    // Wander is modelled as fading with this time constant. The assumed amount weighs as much as this many years of record.
    private const double MemoryYears = 1.0 / 3;
    private const double AssumedWeight = 4;

    // Wander that fades so fast gives this many independent looks at its size in a year.
    private const double FreedomPerYear = 2;

    // A record weighs as many years as it spans, if it has this many months for each, less those that the line takes up.
    private const double MonthsPerFullYear = 6;
    private const double YearsTakenByLine = 1.5;
    private const double LeastRecordWeight = 0.5;

    // Half of the 5 % lies above the interval.
    private const double UpperProbability = 0.975;

    public static AgeingRate Unknown { get; } = new(double.NaN, double.NaN, double.NaN);

    public Verdict Verdict =>
        this switch
        {
            { PctPerYear: double.NaN } => Verdict.InsufficientData,
            { High: < 0 } => Verdict.Degrading,
            { Low: > 0 } => Verdict.Improving,
            _ => Verdict.NoTrendFound,
        };

    /// <param name="wanderPct">The assumed SD of yearly means.</param>
    public static AgeingRate Fit(IReadOnlyList<MonthlyRatio> months, double wanderPct)
    {
        if (months.Count < LeastMonths)
        {
            return Unknown;
        }

        var middleDay = months.Average(month => month.Day);
        var years = months.Select(month => (month.Day - middleDay) / EventTime.DaysPerYear).ToArray();
        var design = Matrix<double>.Build.DenseOfRowArrays(months.Select((month, i) => TermsOf(month.Day, years[i])));
        var penalties = Matrix<double>.Build.DenseDiagonal(Terms, Terms, term => term < LineTerms ? 0 : SeasonPenalty);
        var solver = (design.TransposeThisAndMultiply(design) + penalties).Inverse().TransposeAndMultiply(design);
        var ratios = Vector<double>.Build.DenseOfEnumerable(months.Select(month => month.Pct));
        var fit = solver * ratios;
        var residuals = ratios - (design * fit);

        var noise = NoiseVariance(residuals);
        var memory = Matrix<double>.Build.Dense(months.Count, months.Count, (i, j) =>
            Math.Exp(-Math.Abs(years[i] - years[j]) / MemoryYears)
        );
        var seenWander = SeenWanderVariance(residuals, noise, memory, memory - (design * (solver * memory)));
        var recordYears = Math.Min(years[^1] - years[0], months.Count / MonthsPerFullYear);
        var recordWeight = Math.Max(LeastRecordWeight, recordYears - YearsTakenByLine);
        var wander =
            ((AssumedWeight * wanderPct * wanderPct / YearlyShare()) + (recordWeight * seenWander)) / (AssumedWeight + recordWeight);

        var weights = solver.Row(RateTerm);
        var error = Math.Sqrt((wander * (weights * memory * weights)) + (noise * (weights * weights)));
        var margin = error * StudentT.InvCDF(0, 1, FreedomPerYear * (AssumedWeight + recordWeight), UpperProbability);
        return new AgeingRate(fit[RateTerm], fit[RateTerm] - margin, fit[RateTerm] + margin);
    }

    private static double[] TermsOf(double day, double years)
    {
        var terms = new double[Terms];
        terms[0] = 1;
        terms[RateTerm] = years;
        Harmonics.FillYearly(day, terms.AsSpan(LineTerms));
        return terms;
    }

    // Half the mean squared step between neighbours. It holds a little wander too, which errs on the safe side.
    private static double NoiseVariance(Vector<double> residuals)
    {
        var squaredSteps = Enumerable.Range(1, residuals.Count - 1).Sum(i => Math.Pow(residuals[i] - residuals[i - 1], 2));
        return squaredSteps / (2 * (residuals.Count - 1 - SeasonTerms));
    }

    // The fit absorbs part of the wander, and leaves L of the memory M. Then rᵀMr is expected to be wander × tr(L²) + noise × tr(L).
    private static double SeenWanderVariance(Vector<double> residuals, double noise, Matrix<double> memory, Matrix<double> left)
    {
        var perWander = left.PointwiseMultiply(left.Transpose()).RowSums().Sum();
        return Math.Max(0, ((residuals * memory * residuals) - (noise * left.Trace())) / perWander);
    }

    // The share of the wander's variance that is left in the mean of a year.
    private static double YearlyShare() => 2 * MemoryYears * (1 - (MemoryYears * (1 - Math.Exp(-1 / MemoryYears))));
}
