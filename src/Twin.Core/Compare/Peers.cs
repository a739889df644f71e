namespace Twin.Core.Compare;

/// <summary>
/// One day's figure on the turbines of a farm that count. They share the weather, so their median shows what that has done.
/// </summary>
internal sealed class Peers
{
    private readonly double[] sorted;
    private readonly double tooFarApart;
    private readonly double mean;

    /// <param name="values">NaN for a turbine that does not count.</param>
    /// <param name="tooFarApart">Two peers that differ by more than this are not both believed.</param>
    public Peers(IEnumerable<double> values, double tooFarApart = double.PositiveInfinity)
    {
        sorted = [.. values.Where(double.IsFinite)];
        Array.Sort(sorted);
        mean = sorted.Sum() / sorted.Length;
        this.tooFarApart = tooFarApart;
    }

    /// <summary>Of all that count. NaN where none does.</summary>
    public double Median => For(double.NaN).Others;

    /// <param name="own">The value with which the turbine counts, which is left out. NaN where it does not count.</param>
    public PeerView For(double own)
    {
        var counts = double.IsFinite(own);
        var ownRank = counts ? Array.BinarySearch(sorted, own) : sorted.Length;
        var others = counts ? sorted.Length - 1 : sorted.Length;
        if (others == 0)
        {
            return new PeerView(0, double.NaN, double.NaN);
        }

        var low = Other((others - 1) / 2);
        var high = Other(others / 2);

        // The median of two is no defence against one of them. If they disagree, the one nearer to this turbine is believed.
        if (counts && others == 2 && high - low > tooFarApart)
        {
            return new PeerView(others, Math.Abs(own - low) < Math.Abs(own - high) ? low : high, mean);
        }

        return new PeerView(others, (low + high) / 2, mean);

        double Other(int rank) => sorted[rank >= ownRank ? rank + 1 : rank];
    }
}

/// <summary>A day's figure on the other turbines. Both figures are NaN where there are none.</summary>
/// <param name="Others">Their median, against which a turbine is judged.</param>
/// <param name="Farm">
/// The mean with the turbine itself, against which its usual offset is learned. Offsets learned against the others alone
/// would count each difference twice.
/// </param>
internal readonly record struct PeerView(int Count, double Others, double Farm);
