using System.Runtime.InteropServices;
using Twin.Core.Compare;
using Twin.Core.Numerics;

namespace Twin.Core.Analyses.Shifts;

/// <summary>
/// What a daily figure has usually been, from the healthy days before today, and how much it strays from that. A ridge
/// regression removes known influences. What is left is held within 10 % of its median, and the weighted mean of the
/// latest days is the level. The spread is the RMS of two-week means.
/// </summary>
/// <param name="memoryDays">How many healthy days are remembered.</param>
/// <param name="featureCount">The number of known influences, such as the season, that are fitted and removed.</param>
/// <param name="levelDays">How many of the latest set the level, which wanders.</param>
internal sealed class Baseline(int memoryDays, int featureCount, int levelDays)
{
    public const int SpellDays = 14;

    private const int LeastDays = 7;
    private const double FeaturePenalty = 0.5;

    // Refitting every day would cost much and change little, so it waits for an eighth more days, up to a limit.
    private const int GrowthPerFit = 8;
    private const int MostDaysPerFeatureFit = 45;
    private const int MostDaysPerLevelFit = 10;

    // A day's wind comes from about this many of the features at once, so fewer are estimated than there are.
    private const double FeaturesPerUnknown = 4;

    private readonly List<(double Value, double Weight)> days = [];

    // Those of all days in one run, since a fit reads them all.
    private readonly List<double> dayFeatures = [];
    private double[] effects = new double[featureCount];
    private double level;
    private double levelError;
    private double dayVariance;
    private double spellSd;
    private int sinceFit;

    public int Count => days.Count;

    public bool Ready => days.Count >= LeastDays;

    /// <summary>Whether the features are fitted yet. Half a year of seasons would mislead about the other half.</summary>
    public bool UsesFeatures { get; set; } = true;

    /// <summary>0 until it is ready.</summary>
    public double Expected(double[] features) => level + Dot(features);

    /// <summary>So many SDs of two-week means, which weather makes larger than the daily spread suggests, plus the baseline's own error.</summary>
    /// <param name="peers">For a figure that was learned against a farm's mean, the number of other turbines that it is now set against.</param>
    public double Margin(double sds, double peers = double.PositiveInfinity) => ((sds * spellSd) + levelError) * AgainstOthers(peers);

    /// <summary>Of a day of weight 1.</summary>
    public double DayVariance(double peers) => dayVariance * AgainstOthers(peers) * AgainstOthers(peers);

    /// <summary>Ignores a value that is not known.</summary>
    public void Add(double value, double[] features, double weight)
    {
        if (double.IsNaN(value))
        {
            return;
        }

        days.Add((value, weight));
        dayFeatures.AddRange(features);
        if (!Ready)
        {
            return;
        }

        sinceFit++;
        if (sinceFit >= Math.Min(days.Count / GrowthPerFit, featureCount > 0 ? MostDaysPerFeatureFit : MostDaysPerLevelFit))
        {
            var forgotten = Math.Max(0, days.Count - memoryDays);
            days.RemoveRange(0, forgotten);
            dayFeatures.RemoveRange(0, forgotten * featureCount);
            FitFeatures();
            FitLevel();
            sinceFit = 0;
        }
    }

    // A mean that includes the turbine itself hides this much of its distance from the others.
    private static double AgainstOthers(double peers) => 1 + (1 / peers);

    private void FitFeatures()
    {
        if (featureCount == 0 || !UsesFeatures)
        {
            return;
        }

        var regression = new RidgeRegression([1e-9, .. Enumerable.Repeat(FeaturePenalty, featureCount)]);
        Span<double> row = stackalloc double[1 + featureCount];
        row[0] = 1;
        for (var i = 0; i < days.Count; i++)
        {
            FeaturesOf(i).CopyTo(row[1..]);
            regression.Add(row, days[i].Value);
        }

        effects = regression.Solve()[1..];
    }

    private void FitLevel()
    {
        Span<double> residuals = stackalloc double[days.Count];
        for (var i = 0; i < residuals.Length; i++)
        {
            residuals[i] = days[i].Value - Dot(FeaturesOf(i));
        }

        Span<double> shuffled = stackalloc double[days.Count];
        residuals.CopyTo(shuffled);
        var middle = Quantile.Median(shuffled);
        WeightedMean spell = default,
            recent = default;
        double squares = 0,
            weights = 0,
            spellSquares = 0;
        for (var i = 0; i < residuals.Length; i++)
        {
            residuals[i] = Math.Clamp(residuals[i] - middle, -Cusum.StepLimit, Cusum.StepLimit);
            var weight = days[i].Weight;
            squares += weight * residuals[i] * residuals[i];
            weights += weight;
            if (i >= residuals.Length - levelDays)
            {
                recent.Add(residuals[i], weight);
            }

            spell.Add(residuals[i], weight);
            if (i >= SpellDays)
            {
                spell.Add(residuals[i - SpellDays], -days[i - SpellDays].Weight);
            }

            if (i >= SpellDays - 1)
            {
                spellSquares += spell.Sum * spell.Sum / (spell.Weight * spell.Weight);
            }
        }

        level = middle + recent.Value;
        dayVariance = squares / residuals.Length;

        // Two-week means stray at least as far as they would if days were independent.
        var spells = Math.Max(1, residuals.Length - SpellDays + 1);
        spellSd = Math.Sqrt(Math.Max(squares / weights / SpellDays, spellSquares / spells));
        levelError = spellSd * Math.Sqrt(SpellDays * (1 + (featureCount / FeaturesPerUnknown)) / Math.Min(levelDays, residuals.Length));
    }

    private Span<double> FeaturesOf(int day) => CollectionsMarshal.AsSpan(dayFeatures).Slice(day * featureCount, featureCount);

    private double Dot(ReadOnlySpan<double> features)
    {
        double sum = 0;
        for (var i = 0; i < featureCount; i++)
        {
            sum += effects[i] * features[i];
        }

        return sum;
    }
}
