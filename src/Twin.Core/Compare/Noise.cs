namespace Twin.Core.Compare;

/// <summary>How far a sound turbine's daily figure strays from its <see cref="Baseline"/>, as SDs.</summary>
/// <param name="Day">Of a day of weight 1.</param>
/// <param name="Spell">Of a two-week mean, which weather makes larger than single days suggest.</param>
/// <param name="Level">Of the baseline's own level.</param>
internal readonly record struct Noise(double Day, double Spell, double Level)
{
    /// <summary>The mean excess that a sound turbine may show for weeks.</summary>
    public double Margin(double sds) => (sds * Spell) + Level;

    /// <summary>
    /// Of a mean over days with that sum of weights. Turbines wander for months, so more than two weeks make it no smaller.
    /// </summary>
    public double VarianceOver(double weight) => (Spell * Spell * Math.Max(1, Baseline.SpellDays / weight)) + (Level * Level);

    /// <summary>That of two figures' two-week means, from the noise of their difference. It is never taken as negative.</summary>
    public static double Correlation(Noise one, Noise other, Noise difference)
    {
        var covariance = ((one.Spell * one.Spell) + (other.Spell * other.Spell) - (difference.Spell * difference.Spell)) / 2;
        return covariance > 0 ? Math.Min(1, covariance / (one.Spell * other.Spell)) : 0;
    }

    /// <summary>That of a weighted mean of this figure and another.</summary>
    public Noise Mixed(Noise other, double othersShare, double correlation)
    {
        double Mix(double ownSd, double otherSd)
        {
            var own = (1 - othersShare) * ownSd;
            var theirs = othersShare * otherSd;
            return Math.Sqrt((own * own) + (theirs * theirs) + (2 * correlation * own * theirs));
        }

        return new Noise(Mix(Day, other.Day), Mix(Spell, other.Spell), Mix(Level, other.Level));
    }
}
