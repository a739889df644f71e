using System.Runtime.InteropServices;
using Twin.Core.Numerics;

namespace Twin.Core.Compare;

/// <summary>How a <see cref="Baseline"/> learns, in the unit of its figure.</summary>
/// <param name="MemoryDays">How many sound days are remembered.</param>
/// <param name="LevelDays">How many of the latest set the level, which wanders.</param>
/// <param name="MostDistance">One wild day must not move it, so a day counts as at most this far from the median.</param>
internal readonly record struct BaselineLimits(int MemoryDays, int LevelDays, double MostDistance)
{
    /// <summary>The number of known influences, such as the season or the wind's sectors, that are fitted and removed.</summary>
    public int Features { get; init; }

    /// <summary>Whether it stops learning once its memory is full, so that it follows no drift.</summary>
    public bool KeepsFirstDays { get; init; }

    /// <summary>The least excess that is worth telling.</summary>
    public double LeastAllowance { get; init; }

    /// <summary>The allowance is also at least this many SDs of the figure's own two-week means.</summary>
    public double AllowanceSds { get; init; }
}

/// <summary>
/// What a daily figure has usually been, from the sound days before today, and how much it strays from that. A ridge
/// regression removes known influences. What is left is held near its median, and the weighted mean of the latest days is
/// the level. The noise is the RMS of two-week means. Its weakness is that it follows a change that is slow enough.
/// </summary>
internal sealed class Baseline(BaselineLimits limits)
{
    public const int SpellDays = 14;

    /// <summary>Fewer days do not show what is usual.</summary>
    public const int LeastDays = 7;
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
    private double[] effects = new double[limits.Features];
    private double level;
    private double levelError;
    private double dayVariance;
    private double spellSd;
    private int sinceFit;

    public int Count => days.Count;

    public bool Ready => days.Count >= LeastDays;

    /// <summary>Whether the features are fitted yet. Half a year of seasons would mislead about the other half.</summary>
    public bool UsesFeatures { get; set; } = true;

    /// <summary>Sets each day against what was usual before it, once that is known, and learns from those within the allowance.</summary>
    public static IEnumerable<Evidence> Follow(IEnumerable<DayValue> days, BaselineLimits limits)
    {
        var usual = new Baseline(limits);
        foreach (var day in days)
        {
            var today = new Evidence(day.Day, day.Value - usual.Expected(), usual.Allowance(), day.Weight);
            if (usual.Ready)
            {
                yield return today;
            }

            if (!usual.Ready || today.Excess <= today.Allowance)
            {
                usual.Add(day.Value, day.Weight);
            }
        }
    }

    /// <summary>0 until it is ready.</summary>
    public double Expected(params ReadOnlySpan<double> features) => level + Dot(features);

    /// <summary>
    /// So many SDs of two-week means, which weather makes larger than single days suggest, plus the baseline's own error.
    /// </summary>
    /// <param name="peers">For a figure that was learned against a farm's mean, the number of others that it is now set against.</param>
    public double Margin(double sds, double peers = double.PositiveInfinity) => NoiseAgainst(peers).Margin(sds);

    /// <summary>The excess that a sound turbine may show for weeks.</summary>
    public double Allowance(double peers = double.PositiveInfinity) => Math.Max(limits.LeastAllowance, Margin(limits.AllowanceSds, peers));

    /// <param name="peers">As for <see cref="Margin"/>.</param>
    public Noise NoiseAgainst(double peers = double.PositiveInfinity) =>
        new(Math.Sqrt(dayVariance) * AgainstOthers(peers), spellSd * AgainstOthers(peers), levelError * AgainstOthers(peers));

    /// <summary>Ignores a value that is not known.</summary>
    public void Add(double value, double weight, params ReadOnlySpan<double> features)
    {
        if (double.IsNaN(value) || (limits.KeepsFirstDays && Count == limits.MemoryDays))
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
        if (sinceFit >= Math.Min(days.Count / GrowthPerFit, limits.Features > 0 ? MostDaysPerFeatureFit : MostDaysPerLevelFit))
        {
            var forgotten = Math.Max(0, days.Count - limits.MemoryDays);
            days.RemoveRange(0, forgotten);
            dayFeatures.RemoveRange(0, forgotten * limits.Features);
            FitFeatures();
            FitLevel();
            sinceFit = 0;
        }
    }

    // A mean that includes the turbine itself hides this much of its distance from the others.
    private static double AgainstOthers(double peers) => 1 + (1 / peers);

    private void FitFeatures()
    {
        if (limits.Features == 0 || !UsesFeatures)
        {
            return;
        }

        var regression = new RidgeRegression([1e-9, .. Enumerable.Repeat(FeaturePenalty, limits.Features)]);
        Span<double> row = stackalloc double[1 + limits.Features];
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
            spellSquares = 0,
            spellWeights = 0;
        for (var i = 0; i < residuals.Length; i++)
        {
            residuals[i] = Math.Clamp(residuals[i] - middle, -limits.MostDistance, limits.MostDistance);
            var weight = days[i].Weight;
            squares += weight * residuals[i] * residuals[i];
            weights += weight;
            if (i >= residuals.Length - limits.LevelDays)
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
                spellSquares += spell.Sum * spell.Value;
                spellWeights += spell.Weight;
            }
        }

        level = middle + recent.Value;
        dayVariance = squares / residuals.Length;

        // Two-week means stray at least as far as they would if days were independent.
        spellSd = Math.Sqrt(double.MaxNumber(squares / weights / SpellDays, spellSquares / spellWeights));
        levelError =
            spellSd * Math.Sqrt(SpellDays * (1 + (limits.Features / FeaturesPerUnknown)) / Math.Min(limits.LevelDays, residuals.Length));
    }

    private Span<double> FeaturesOf(int day) => CollectionsMarshal.AsSpan(dayFeatures).Slice(day * limits.Features, limits.Features);

    private double Dot(ReadOnlySpan<double> features)
    {
        double sum = 0;
        for (var i = 0; i < limits.Features; i++)
        {
            sum += effects[i] * features[i];
        }

        return sum;
    }
}
