using Twin.Core.Telemetry;

namespace Twin.Core.Packing;

/// <summary>What adding a sample did to the set of samples.</summary>
internal enum Arrival
{
    New,

    /// <summary>The time was known, and a signal was added.</summary>
    Addition,

    /// <summary>The time was known, and a signal had another value.</summary>
    Replacement,
    Duplicate,
}

/// <summary>A run of one turbine's samples: those from <see cref="FromMs"/> up to the next page's start.</summary>
internal sealed class SamplePage(long fromMs, SampleSeries? samples)
{
    public long FromMs { get; } = fromMs;

    /// <summary>Null while the page is not in memory.</summary>
    public SampleSeries? Samples { get; set; } = samples;

    public bool Changed { get; set; }
}

/// <summary>Where the pages of a <see cref="SampleLog"/> are while they are not in memory.</summary>
internal interface IPageStore
{
    /// <summary>The page with the given start, or an empty series if there is none.</summary>
    SampleSeries Load(long fromMs);

    /// <summary>Offers a full page that a run of samples has passed. Returns whether it was stored.</summary>
    bool TryStore(long fromMs, SampleSeries samples) => false;
}

/// <summary>
/// The set of one turbine's samples, whatever their order of arrival. It is cut into pages so that a sample costs the
/// same wherever it falls, and so that a store can keep only the pages in use in memory.
/// </summary>
internal sealed class SampleLog
{
    public const int PageSize = 512;

    private readonly List<SamplePage> pages;
    private readonly HashSet<SamplePage> loaded = [];
    private readonly IPageStore store;
    private int recent;

    /// <param name="pageStartsMs">The stored pages, in order.</param>
    public SampleLog(IEnumerable<long> pageStartsMs, IPageStore store)
    {
        this.store = store;
        pages = [new SamplePage(0, null), .. pageStartsMs.Where(start => start > 0).Select(start => new SamplePage(start, null))];
    }

    public IReadOnlyCollection<SamplePage> LoadedPages => loaded;

    public Arrival Add(in Sample sample)
    {
        var at = PageOf(sample.TimeMs);
        var series = Open(at);
        var index = series.IndexAtOrAfter(sample.TimeMs);
        if (index < series.Count && series.TimesMs[index] == sample.TimeMs)
        {
            var arrival = series.Merge(index, sample);
            pages[at].Changed |= arrival != Arrival.Duplicate;
            return arrival;
        }

        if (series.Count >= PageSize)
        {
            Split(at, index);
            return Add(sample);
        }

        series.Insert(index, sample);
        pages[at].Changed = true;
        return Arrival.New;
    }

    /// <summary>Fills a series with the samples in [from, to), and with up to <paramref name="context"/> more on each side.</summary>
    public void Read(long fromMs, long toMs, int context, SampleSeries into)
    {
        var (firstPage, firstIndex) = Step(fromMs, -context);
        var (lastPage, endIndex) = Step(toMs, context);
        into.Truncate(0);
        for (var at = firstPage; at <= lastPage; at++)
        {
            var series = Open(at);
            var start = at == firstPage ? firstIndex : 0;
            into.Append(series, start, (at == lastPage ? endIndex : series.Count) - start);
        }
    }

    /// <summary>The time of the first sample at or after the given one.</summary>
    public long? NextTimeMs(long timeMs)
    {
        for (var at = PageOf(timeMs); at < pages.Count; at++)
        {
            var series = Open(at);
            if (series.IndexAtOrAfter(timeMs) is var index && index < series.Count)
            {
                return series.TimesMs[index];
            }
        }

        return null;
    }

    /// <summary>The time of the first sample in [from, to] that was sent on change.</summary>
    public long? NextOnChangeMs(long fromMs, long toMs)
    {
        for (var at = PageOf(fromMs); at < pages.Count && pages[at].FromMs <= toMs; at++)
        {
            var series = Open(at);
            for (var index = series.IndexAtOrAfter(fromMs); index < series.Holds.Length && series.TimesMs[index] <= toMs; index++)
            {
                if (series.HoldAt(index).OnChange)
                {
                    return series.TimesMs[index];
                }
            }
        }

        return null;
    }

    /// <summary>The page that covers the time, in memory.</summary>
    public SamplePage PageAt(long timeMs)
    {
        var at = PageOf(timeMs);
        Open(at);
        return pages[at];
    }

    /// <summary>Forgets an empty page, whose range passes to the page before it.</summary>
    public void Remove(SamplePage page)
    {
        if (page.FromMs > 0)
        {
            pages.RemoveAt(PageOf(page.FromMs));
            loaded.Remove(page);
            recent = 0;
        }
    }

    /// <summary>Lets go of the unchanged pages that end before the time.</summary>
    public void UnloadBefore(long timeMs)
    {
        var keepFromMs = pages[PageOf(timeMs)].FromMs;
        foreach (var page in loaded.Where(page => !page.Changed && page.FromMs < keepFromMs).ToList())
        {
            SparePages.Return(page.Samples!);
            page.Samples = null;
            loaded.Remove(page);
        }
    }

    // Splitting where the sample falls, and giving it the emptier side, leaves full pages behind a run in either direction.
    private void Split(int at, int index)
    {
        var series = Open(at);
        var fromMs = index > PageSize / 2 ? series.TimesMs[index - 1] + 1 : series.TimesMs[index];
        if (index is 0 or PageSize && store.TryStore(index == 0 ? fromMs : pages[at].FromMs, series))
        {
            pages.Insert(at + 1, new SamplePage(fromMs, null));
            var (full, empty) = index == 0 ? (pages[at + 1], pages[at]) : (pages[at], pages[at + 1]);
            full.Samples = null;
            full.Changed = false;
            empty.Samples = series;
            series.Truncate(0);
            loaded.Remove(full);
            loaded.Add(empty);
            return;
        }

        var tail = SparePages.Take() ?? new SampleSeries(PageSize);
        tail.Append(series, index, series.Count - index);
        pages[at].Changed |= tail.Count > 0;
        series.Truncate(index);
        pages.Insert(at + 1, new SamplePage(fromMs, tail) { Changed = true });
        loaded.Add(pages[at + 1]);
    }

    private (int Page, int Index) Step(long timeMs, int samples)
    {
        var at = PageOf(timeMs);
        var index = Open(at).IndexAtOrAfter(timeMs) + samples;
        while (index < 0 && at > 0)
        {
            index += Open(--at).Count;
        }

        while (index > Open(at).Count && at < pages.Count - 1)
        {
            index -= Open(at++).Count;
        }

        return (at, Math.Clamp(index, 0, Open(at).Count));
    }

    private SampleSeries Open(int at)
    {
        var page = pages[at];
        if (page.Samples is null)
        {
            page.Samples = store.Load(page.FromMs);
            loaded.Add(page);
        }

        return page.Samples;
    }

    private int PageOf(long timeMs)
    {
        if (pages[recent].FromMs <= timeMs && (recent == pages.Count - 1 || timeMs < pages[recent + 1].FromMs))
        {
            return recent;
        }

        int low = 0,
            high = pages.Count - 1;
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = pages[middle].FromMs <= timeMs ? (middle, high) : (low, middle - 1);
        }

        return recent = low;
    }
}
