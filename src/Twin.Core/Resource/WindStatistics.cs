using MathNet.Numerics.Statistics;
using Twin.Core.Numerics;

namespace Twin.Core.Resource;

/// <summary>How wind speed is distributed at one place and height.</summary>
/// <param name="Histogram">The share of the time in [0, 1), [1, 2) … m/s, up to the last bin that holds any.</param>
/// <param name="Weibull">The fit by least squares.</param>
/// <param name="WeibullReason">Why a fit is null, as a sentence for the user.</param>
internal sealed record WindStatistics(
    double? MeanMs,
    double? StdMs,
    IReadOnlyList<double> Histogram,
    WeibullFit? Weibull,
    WeibullFit? WeibullLikelihood,
    string? WeibullReason
)
{
    /// <summary>Above the 70 m/s gust that IEC 61400-1 class I is built for, a mean speed is a fault or a marker.</summary>
    public const double HighestSpeedMs = 75;

    /// <summary>The width of the bins that <see cref="FromHistogram"/> takes.</summary>
    public const double FineBinMs = 0.5;

    /// <summary>With fewer readings, chance alone moves the shape k by more than a quarter (its standard error is 0.78·k/√n).</summary>
    public const int FewestReadings = 10;

    private const double RoundingErrorMs = 1e-4;

    private static readonly WindStatistics Empty = new(null, null, [], null, null, "There are no wind speeds.");

    public static bool IsReading(double windSpeedMs) => windSpeedMs is >= 0 and <= HighestSpeedMs;

    /// <summary>Each reading counts the same. Missing and impossible ones are passed over.</summary>
    public static WindStatistics FromSeries(IEnumerable<double> windSpeedsMs)
    {
        double[] readings = [.. windSpeedsMs.Where(IsReading)];
        if (readings.Length == 0)
        {
            return Empty;
        }

        var counts = new double[(int)readings.Max() + 1];
        foreach (var reading in readings)
        {
            counts[(int)reading]++;
        }

        var plain = new WindStatistics(
            readings.Mean(),
            readings.Length > 1 ? readings.StandardDeviation() : null,
            Shares(counts),
            null,
            null,
            null
        );
        return readings.Length < FewestReadings
            ? plain with
            {
                WeibullReason = $"A Weibull fit needs at least {FewestReadings} wind speeds, not {readings.Length}.",
            }
            : plain.WithFits(() => WeibullEstimate.ByLikelihood(readings));
    }

    /// <summary>The same statistics from time or counts in 0.5 m/s bins from 0. The likelihood is then that of the bins.</summary>
    public static WindStatistics FromHistogram(ReadOnlySpan<double> weightPerHalfMs, double meanMs, double stdMs)
    {
        var weights = weightPerHalfMs[..(weightPerHalfMs.LastIndexOfAnyExcept(0.0) + 1)].ToArray();
        if (weights.Sum().IsAtMostOrUnknown(0))
        {
            return Empty;
        }

        var histogram = Shares([.. weights.Chunk((int)(1 / FineBinMs)).Select(bins => bins.Sum())]);
        return new WindStatistics(
            double.IsFinite(meanMs) ? meanMs : null,
            double.IsFinite(stdMs) ? stdMs : null,
            histogram,
            null,
            null,
            null
        ).WithFits(() => WeibullEstimate.ByLikelihood(Shares(weights), FineBinMs));
    }

    private static double[] Shares(double[] weights)
    {
        var total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }

    private WindStatistics WithFits(Func<(double K, double C)?> byLikelihood)
    {
        if (StdMs < RoundingErrorMs)
        {
            return this with { WeibullReason = $"The wind speed is constant at {MeanMs:0.##} m/s, so it has no Weibull distribution." };
        }

        var plot = new WeibullPlot(Histogram);
        if (plot.LeastSquares() is not { } leastSquares)
        {
            return this with
            {
                WeibullReason =
                    "The wind speed varies too little for a Weibull fit: it needs readings in at least three 1 m/s bins, spanning four.",
            };
        }

        var likelihood = byLikelihood() is var (k, c) ? plot.Judge(k, c) : null;
        return this with
        {
            Weibull = leastSquares,
            WeibullLikelihood = likelihood,
            WeibullReason = likelihood is null ? "The Weibull likelihood has no maximum for these wind speeds." : null,
        };
    }
}
