using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Twin.Core.Days;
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
internal readonly record struct MonthlyRatio(double Day, double Pct)
{
    /// <summary>Null for a month with too little running.</summary>
    public static MonthlyRatio? Of(IEnumerable<DaySummary> days)
    {
        var expectedKwh = days.Sum(day => day.Sums.PartialExpectedKwh);
        var middleDay = days.Sum(day => (day.Day + 0.5) * day.Sums.PartialExpectedKwh) / expectedKwh;
        return days.Sum(day => day.Sums.PartialHours) < AgeingLimits.LeastHoursPerMonth
            ? null
            : new MonthlyRatio(middleDay, 100 * days.Sum(day => day.Sums.PartialActualKwh) / expectedKwh);
    }
}

/// <summary>
/// The change in output below rated power, in % of the reference per year, with its 95 % interval.
/// <list type="number">
/// <item>Least squares fits the monthly ratios: y = a + rate × t + two yearly harmonics. The rate is then Σ wᵢ yᵢ.</item>
/// <item>The steps between neighbouring residuals give the variance of a month's own noise.</item>
/// <item>Residuals that stay on one side give the variance of the wander, which fades as Mᵢⱼ = exp(−|tᵢ − tⱼ| / 4 months).</item>
/// <item>That is averaged with an assumed wander, which weighs as much as four years of record.</item>
/// <item>The interval is rate ± t × √(wander × wᵀMw + noise × wᵀw), with Student's t for two degrees of freedom in each year of the
/// two weights.</item>
/// </list>
/// The assumed wander was measured over eight years of NREL's GE 1.5 MW. Performance wanders for a year or more on
/// turbines that do not age, and a short record cannot tell wander from trend, or even measure it. So the interval is too
/// wide for a steadier turbine, and too narrow at first for one that wanders more. A step, or an anemometer's slow drift,
/// is taken for a rate.
/// </summary>
internal readonly record struct AgeingRate(double PctPerYear, double Low, double High)
{
    private const int LineTerms = 2;
    private const int Terms = LineTerms + Harmonics.YearlyTerms;
    private const int RateTerm = 1;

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
        if (months.Count < AgeingLimits.LeastMonths)
        {
            return Unknown;
        }

        var middleDay = months.Average(month => month.Day);
        var years = months.Select(month => (month.Day - middleDay) / EventTime.DaysPerYear).ToArray();
        var design = Matrix<double>.Build.DenseOfRowArrays(months.Select((month, i) => TermsOf(month.Day, years[i])));
        var penalties = Matrix<double>.Build.DenseDiagonal(Terms, Terms, term => term < LineTerms ? 0 : AgeingLimits.SeasonPenalty);
        var solver = (design.TransposeThisAndMultiply(design) + penalties).Inverse().TransposeAndMultiply(design);
        var ratios = Vector<double>.Build.DenseOfEnumerable(months.Select(month => month.Pct));
        var fit = solver * ratios;
        var residuals = ratios - (design * fit);

        var noise = NoiseVariance(residuals);
        var memory = Matrix<double>.Build.Dense(months.Count, months.Count, (i, j) =>
            Math.Exp(-Math.Abs(years[i] - years[j]) / AgeingLimits.MemoryYears)
        );
        var seenWander = SeenWanderVariance(residuals, noise, memory, memory - (design * (solver * memory)));
        var recordYears = Math.Min(years[^1] - years[0], months.Count / AgeingLimits.MonthsPerFullYear);
        var recordWeight = Math.Max(AgeingLimits.LeastRecordWeight, recordYears - AgeingLimits.YearsTakenByLine);
        var wander =
            ((AgeingLimits.AssumedWeight * wanderPct * wanderPct / YearlyShare()) + (recordWeight * seenWander))
            / (AgeingLimits.AssumedWeight + recordWeight);

        var weights = solver.Row(RateTerm);
        var error = Math.Sqrt((wander * (weights * memory * weights)) + (noise * (weights * weights)));
        var margin =
            error
            * StudentT.InvCDF(
                0,
                1,
                AgeingLimits.FreedomPerYear * (AgeingLimits.AssumedWeight + recordWeight),
                AgeingLimits.UpperProbability
            );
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
        return squaredSteps / (2 * (residuals.Count - 1 - Harmonics.YearlyTerms));
    }

    // The fit absorbs part of the wander, and leaves L of the memory M. Then rᵀMr is expected to be wander × tr(L²) + noise × tr(L).
    private static double SeenWanderVariance(Vector<double> residuals, double noise, Matrix<double> memory, Matrix<double> left)
    {
        var perWander = left.PointwiseMultiply(left.Transpose()).RowSums().Sum();
        return Math.Max(0, ((residuals * memory * residuals) - (noise * left.Trace())) / perWander);
    }

    // The share of the wander's variance that is left in the mean of a year.
    private static double YearlyShare() =>
        2 * AgeingLimits.MemoryYears * (1 - (AgeingLimits.MemoryYears * (1 - Math.Exp(-1 / AgeingLimits.MemoryYears))));
}
