namespace Twin.Core.Compare;

/// <summary>One day's figures of a farm, each already less its turbine's usual offset from the farm.</summary>
internal sealed class Peers(int turbines, double tooFarApart)
{
    private readonly List<double> trusted = [];
    private readonly double[] own = new double[turbines];
    private bool sorted;
    private double mean;

    public void Clear()
    {
        trusted.Clear();
        sorted = false;
    }

    public void Add(int turbine, double value, bool isTrusted)
    {
        own[turbine] = isTrusted ? value : double.NaN;
        if (!double.IsNaN(own[turbine]))
        {
            trusted.Add(value);
        }
    }

    public PeerView For(int turbine)
    {
        if (!sorted)
        {
            trusted.Sort();
            sorted = true;
            mean = trusted.Sum() / trusted.Count;
        }

        var skipped = double.IsNaN(own[turbine]) ? int.MaxValue : trusted.BinarySearch(own[turbine]);
        var count = trusted.Count - (skipped == int.MaxValue ? 0 : 1);
        if (count == 0)
        {
            return new PeerView(0, double.NaN, double.NaN);
        }

        var low = Other((count - 1) / 2);
        var high = Other(count / 2);

        // The median of two is no defence against one of them. If they disagree, the one nearer to this turbine is believed.
        if (count == 2 && high - low > tooFarApart && skipped != int.MaxValue)
        {
            var nearer = Math.Abs(own[turbine] - low) < Math.Abs(own[turbine] - high) ? low : high;
            return new PeerView(count, nearer, mean);
        }

        return new PeerView(count, (low + high) / 2, mean);

        double Other(int rank) => trusted[rank >= skipped ? rank + 1 : rank];
    }
}

/// <summary>A day's figure on the other turbines.</summary>
/// <param name="Others">Their median, against which a turbine is judged.</param>
/// <param name="Farm">The mean with the turbine itself, against which its usual offset is learned. Offsets learned against the others alone would count each difference twice.</param>
internal readonly record struct PeerView(int Count, double Others, double Farm);
