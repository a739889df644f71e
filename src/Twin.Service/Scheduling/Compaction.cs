namespace Twin.Service.Scheduling;

/// <summary>
/// Closes the gaps that loading history leaves between the days that stay in memory. Left to itself, the collector lets
/// the heap grow to twice their size. It stops the service for a moment, so it is not for a fleet that only runs live.
/// </summary>
internal sealed class Compaction
{
    private const long SmallHeapBytes = 256 << 20;
    private const long LeastGrowthBytes = 64 << 20;
    private const double GrowthShare = 0.15;

    private long dueAtBytes = SmallHeapBytes;

    public void RunIfDue()
    {
        if (GC.GetGCMemoryInfo().TotalCommittedBytes < dueAtBytes)
        {
            return;
        }

        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var bytes = GC.GetGCMemoryInfo().TotalCommittedBytes;
        dueAtBytes = Math.Max(SmallHeapBytes, bytes + Math.Max(LeastGrowthBytes, (long)(GrowthShare * bytes)));
    }
}
