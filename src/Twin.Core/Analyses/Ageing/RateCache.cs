namespace Twin.Core.Analyses.Ageing;

/// <summary>The rate as of each month of a series, kept from one run to the next. A new day leaves all but the last as they were.</summary>
internal sealed class RateCache
{
    private readonly List<(MonthlyRatio Month, bool LongEnough, AgeingRate Rate)> known = [];
    private int seen;

    /// <summary>Begins a run, which asks for each month in order.</summary>
    public void Rewind() => seen = 0;

    /// <param name="months">Those up to the one that is asked for.</param>
    public AgeingRate Next(IReadOnlyList<MonthlyRatio> months, bool longEnough, double wanderPct)
    {
        if (seen < known.Count && (known[seen].Month != months[^1] || known[seen].LongEnough != longEnough))
        {
            known.RemoveRange(seen, known.Count - seen);
        }

        if (seen == known.Count)
        {
            known.Add((months[^1], longEnough, longEnough ? AgeingRate.Fit(months, wanderPct) : AgeingRate.Unknown));
        }

        return known[seen++].Rate;
    }
}
