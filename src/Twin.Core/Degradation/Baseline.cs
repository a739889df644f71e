using System.Runtime.InteropServices;

namespace Twin.Core.Degradation;

/// <summary>What a daily figure has usually been, from the healthy days before today, and how much it strays from that.</summary>
/// <param name="memoryDays">How many healthy days are remembered.</param>
/// <param name="featureCount">The number of known influences, such as the season, that are fitted and removed.</param>
internal sealed class Baseline(int memoryDays, int featureCount)
{
    public const int LeastDays = 7;

    private const int SpellDays = 14;
    private const double FeaturePenalty = 0.5;

    private readonly List<(double Value, double[] Features)> days = [];
    private double[] effects = new double[featureCount];
    private double level;
    private int sinceFit;

    public int Count => days.Count;

    public bool Ready => days.Count >= LeastDays;

    /// <summary>The SD of two-week means around the baseline. Weather makes it larger than the daily spread would suggest.</summary>
    public double SpellSd { get; private set; }

    /// <summary>The standard error of the baseline itself.</summary>
    public double LevelError { get; private set; }

    /// <summary>Whether the features are fitted yet. Half a year of seasons would mislead about the other half.</summary>
    public bool UsesFeatures { get; set; } = true;

    /// <summary>0 until it is ready.</summary>
    public double Expected(double[] features) => level + Dot(features);

    public void Add(double value, double[] features)
    {
        days.Add((value, features));
        if (Ready && ++sinceFit >= Math.Min(days.Count / 8, featureCount > 0 ? 45 : 10))
        {
            days.RemoveRange(0, Math.Max(0, days.Count - memoryDays));
            Fit();
            sinceFit = 0;
        }
    }

    private void Fit()
    {
        if (featureCount > 0 && UsesFeatures)
        {
            var regression = new RidgeRegression([1e-9, .. Enumerable.Repeat(FeaturePenalty, featureCount)]);
            Span<double> row = stackalloc double[1 + featureCount];
            row[0] = 1;
            foreach (var (value, features) in days)
            {
                features.CopyTo(row[1..]);
                regression.Add(row, value);
            }

            effects = regression.Solve()[1..];
        }

        var residuals = days.Select(day => day.Value - Dot(day.Features)).ToList();
        level = Quantile.Median(residuals.ToArray());
        var values = CollectionsMarshal.AsSpan(residuals);
        double daily = 0, spells = 0, spell = 0;
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Math.Clamp(values[i] - level, -Cusum.StepLimit, Cusum.StepLimit);
            daily += values[i] * values[i];
            spell += values[i] - (i >= SpellDays ? values[i - SpellDays] : 0);
            spells += i >= SpellDays - 1 ? spell * spell / (SpellDays * SpellDays) : 0;
        }

        var dailySd = Math.Sqrt(daily / values.Length);
        SpellSd = Math.Max(dailySd / Math.Sqrt(SpellDays), Math.Sqrt(spells / Math.Max(1, values.Length - SpellDays + 1)));
        LevelError = SpellSd * Math.Sqrt((double)SpellDays / values.Length);
    }

    private double Dot(double[] features)
    {
        double sum = 0;
        for (var i = 0; i < featureCount; i++)
        {
            sum += effects[i] * features[i];
        }

        return sum;
    }
}
