namespace Twin.Core;

/// <summary>Spreads independent pieces of work over the machine's cores.</summary>
internal static class Cores
{
    /// <summary>
    /// Does the work for each index below the count, with no more threads than cores, since each thread keeps large buffers.
    /// </summary>
    public static void For(int count, Action<int> work)
    {
        if (count == 1)
        {
            work(0);
            return;
        }

        // Each thread takes one piece at a time, so that they all finish together.
        var taken = -1;
        Parallel.For(0, Math.Min(count, Environment.ProcessorCount), _ =>
        {
            for (var index = Interlocked.Increment(ref taken); index < count; index = Interlocked.Increment(ref taken))
            {
                work(index);
            }
        });
    }
}
