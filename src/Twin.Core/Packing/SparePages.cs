namespace Twin.Core.Packing;

/// <summary>
/// Each thread's pages of samples that are no longer in use. While history loads, a page lives just long enough for the
/// collector to move it among the lasting objects, where it would then leave a gap.
/// </summary>
internal static class SparePages
{
    // About 20 MB, and more than the service holds unsaved.
    private const int Most = 640;

    [ThreadStatic]
    private static Stack<SampleSeries>? spares;

    /// <summary>An empty series with room for a page, or null.</summary>
    public static SampleSeries? Take() => spares?.Count > 0 ? spares.Pop() : null;

    public static void Return(SampleSeries page)
    {
        spares ??= [];
        if (spares.Count < Most && page.Capacity >= SampleLog.PageSize)
        {
            page.Truncate(0);
            spares.Push(page);
        }
    }
}
