namespace Twin.Core.Packing;

/// <summary>What became of the samples that were read. A correction counts as accepted.</summary>
internal sealed class SampleCounts
{
    public long Read => Accepted + Duplicate + Rejected;

    public long Accepted { get; set; }

    public long Duplicate { get; set; }

    public long Rejected { get; set; }

    /// <summary>Of the accepted samples, those that gave a known time and signal another value.</summary>
    public long Replaced { get; set; }

    public void Add(Arrival arrival)
    {
        if (arrival == Arrival.Duplicate)
        {
            Duplicate++;
        }
        else
        {
            Accepted++;
            Replaced += arrival == Arrival.Replacement ? 1 : 0;
        }
    }
}
