using MathNet.Numerics.RootFinding;

namespace Twin.Core.Resource;

/// <summary>The Weibull shape k and scale c of greatest likelihood, or null where there are none.</summary>
internal static class WeibullEstimate
{
    // Real sites have shapes from 1 to 4.
    private const double LeastShape = 0.1;
    private const double GreatestShape = 50;
    private const double Accuracy = 1e-7;
    private const int MostIterations = 200;

    /// <summary>From exact readings. Those of 0 have no likelihood under any Weibull distribution, and are left out.</summary>
    public static (double K, double C)? ByLikelihood(IEnumerable<double> windSpeedsMs)
    {
        // Loggers round, so even years of readings hold few distinct values.
        (double Log, int Count)[] values =
        [
            .. windSpeedsMs.Where(speed => speed > 0).CountBy(speed => speed).Select(pair => (Math.Log(pair.Key), pair.Value)),
        ];
        double count = values.Sum(value => value.Count);
        var meanLog = values.Sum(value => value.Count * value.Log) / count;
        double SumOfPowers(double k) => values.Sum(value => value.Count * Math.Exp(k * value.Log));
        double Score(double k) =>
            (1 / k) + meanLog - (values.Sum(value => value.Count * Math.Exp(k * value.Log) * value.Log) / SumOfPowers(k));

        return Root(Score, LeastShape, GreatestShape) is { } shape ? (shape, Math.Pow(SumOfPowers(shape) / count, 1 / shape)) : null;
    }

    /// <summary>From the shares of equal bins from 0: all that is known of a reading is the bin that it fell in.</summary>
    public static (double K, double C)? ByLikelihood(IReadOnlyList<double> shares, double binMs)
    {
        Bin[] bins =
        [
            .. shares.Select((share, i) => new Bin(share, Math.Log(i * binMs), Math.Log((i + 1) * binMs))).Where(bin => bin.Share > 0),
        ];

        // For each shape the best scale is one root; the best shape is the root of what then remains.
        double BestLogScale(double k) =>
            Root(logC => Scores(bins, k, logC).ByScale, bins[0].LogTo - (10 / k), bins[^1].LogTo) ?? double.NaN;

        return Root(k => Scores(bins, k, BestLogScale(k)).ByShape, LeastShape, GreatestShape) is { } shape
            ? (shape, Math.Exp(BestLogScale(shape)))
            : null;
    }

    // The derivatives of Σ share·ln(exp(−from) − exp(−to)), where from and to are the bin's edges as (v/c)^k.
    private static (double ByShape, double ByScale) Scores(Bin[] bins, double k, double logC)
    {
        double byShape = 0,
            byScale = 0;
        foreach (var bin in bins)
        {
            var from = Math.Exp(k * (bin.LogFrom - logC));
            var to = Math.Exp(k * (bin.LogTo - logC));
            var fromByShape = from > 0 ? from * (bin.LogFrom - logC) : 0;
            var odds = 1 / (to - from < 1e-6 ? to - from : Math.Exp(to - from) - 1);
            byShape += bin.Share * ((odds * ((to * (bin.LogTo - logC)) - fromByShape)) - fromByShape);
            byScale += bin.Share * (from - (odds * (to - from)));
        }

        return (byShape, byScale);
    }

    // Both scores fall through their root. They span many powers of ten, on which only bisection is safe.
    private static double? Root(Func<double, double> score, double low, double high)
    {
        // A step in place of the score keeps a NaN or an infinity away from the solver.
        double Side(double at) => score(at) > 0 ? Accuracy / 2 : -Accuracy / 2;
        return score(low) > 0 && score(high) < 0 && Bisection.TryFindRoot(Side, low, high, Accuracy, MostIterations, out var root)
            ? root
            : null;
    }

    private readonly record struct Bin(double Share, double LogFrom, double LogTo);
}
