using System.Runtime.InteropServices;
using Twin.Core.Packing;
using Twin.Core.RollUps;
using Twin.Core.Telemetry;
using Twin.Service.Storage;

namespace Twin.Service.Records;

/// <summary>One turbine's samples in the store, and the roll-up of those that have changed.</summary>
internal sealed class RawSamples(TurbineRecord record, IntervalCache intervals, TurbineProgress progress) : IPageStore
{
    // Clocks differ by this much without anyone being at fault.
    private const long ClockToleranceMs = 5 * EventTime.MinuteMs;

    private readonly Dictionary<int, (long FirstMs, long LastMs)> touched = [];
    private readonly List<SamplePage> thinned = [];
    private SampleLog? log;
    private HoldIndex? holds;

    public bool Touched => touched.Count > 0;

    public LateSamples Late { get; } = new();

    private SampleLog Log => log ??= new SampleLog(record.PageStarts(), this);

    private HoldIndex? Holds => progress.OnChange ? holds ??= new HoldIndex(Log, record.ReadHeld) : null;

    public SampleSeries Load(long fromMs) => record.ReadPage(fromMs);

    /// <summary>The end of the last slot that the clock has reached. Later samples are stored, and wait for their time.</summary>
    public static long HorizonMs(long nowMs) => EventTime.StartOfSlot(nowMs + ClockToleranceMs) + EventTime.SlotMs;

    public Arrival Add(in Sample sample, long receivedMs)
    {
        progress.OnChange |= sample.Hold.OnChange;
        var arrival = Log.Add(sample);
        if (arrival != Arrival.Duplicate)
        {
            Touch(sample.TimeMs);
            if (intervals.SealedSignalsAt(sample.TimeMs) is not 0 and var gone && (sample.Values.Present() & ~gone) == 0)
            {
                Late.Add(sample, receivedMs);
            }
        }

        return arrival;
    }

    /// <summary>Has every sample rolled up again.</summary>
    public void TouchAll()
    {
        for (var timeMs = Log.NextTimeMs(0); timeMs is not null; timeMs = Log.NextTimeMs(timeMs.Value + 1))
        {
            Touch(timeMs.Value);
        }
    }

    /// <summary>Rolls up all that the new samples can have changed, and notes for each changed day the first interval that did.</summary>
    public void RollUpTouched(RollUp rollUp, Dictionary<int, long> changes, long nowMs)
    {
        // A clock that has stepped back takes nothing away.
        var horizonMs = HorizonMs(Math.Max(nowMs, progress.ReceivedMs ?? 0));

        // Samples that lay ahead of the clock count once it has reached them.
        for (var timeMs = progress.EarlyFromMs; timeMs < HorizonMs(nowMs); timeMs = Log.NextTimeMs(timeMs.Value + 1))
        {
            Touch(timeMs.Value);
        }

        var reaches = touched.OrderBy(pair => pair.Key).Select(pair => ReachOf(rollUp, pair.Value.FirstMs, pair.Value.LastMs)).ToList();
        long doneMs = 0;
        foreach (var (fromMs, toMs) in reaches.Order())
        {
            doneMs = Math.Max(doneMs, Roll(rollUp, Math.Max(fromMs, doneMs), Math.Min(toMs, horizonMs), changes));
        }

        if (Touched && (progress.EarlyFromMs is not null || touched.Values.Any(span => span.LastMs >= horizonMs)))
        {
            progress.EarlyFromMs = Log.NextTimeMs(horizonMs);
        }

        touched.Clear();
    }

    public bool IsPageChanged(long pageFromMs) => Log.PageAt(pageFromMs).Changed;

    /// <summary>Drops a page's fast samples and seals their intervals.</summary>
    public void DropFast(long pageFromMs)
    {
        var page = Log.PageAt(pageFromMs);
        var kept = new SampleSeries();
        var samples = page.Samples!;
        for (var start = 0; start < samples.Count; )
        {
            var slotMs = EventTime.StartOfSlot(samples.TimesMs[start]);
            var stop = samples.IndexAtOrAfter(slotMs + EventTime.SlotMs);
            if (intervals.Seal(slotMs, Thinning.FastSamples))
            {
                Thinning.KeepHolds(samples, start, stop, kept);
            }
            else
            {
                kept.Append(samples, start, stop - start);
            }

            start = stop;
        }

        page.Samples = kept;
        page.Changed = true;
        thinned.Add(page);
    }

    /// <summary>Part of the caller's transaction.</summary>
    public void Save(long nowMs)
    {
        foreach (var page in log?.LoadedPages.Where(page => page.Changed) ?? [])
        {
            var samples = page.Samples!;
            record.WritePage(
                page.FromMs,
                samples,
                Thinning.HoldsFast(samples) && !thinned.Contains(page) ? Math.Max(nowMs, samples.TimesMs[^1]) : null
            );
        }

        foreach (var (day, held) in holds?.Changed.ToList() ?? [])
        {
            record.WriteHeld(day, held);
        }
    }

    /// <summary>After the transaction has committed. Only the pages that the next live sample needs stay in memory.</summary>
    public void Saved(long latestSlotMs)
    {
        foreach (var page in log?.LoadedPages.Where(page => page.Changed).ToList() ?? [])
        {
            page.Changed = false;
            if (page.Samples!.Count == 0)
            {
                Log.Remove(page);
            }
        }

        thinned.Clear();
        holds?.Saved();
        log?.UnloadBefore(latestSlotMs - (2 * Cadence.JitterMs));
    }

    private void Touch(long timeMs)
    {
        ref var span = ref CollectionsMarshal.GetValueRefOrAddDefault(touched, EventTime.Day(timeMs), out var known);
        span = known ? (Math.Min(span.FirstMs, timeMs), Math.Max(span.LastMs, timeMs)) : (timeMs, timeMs);
        holds?.Touch(timeMs);
    }

    private (long FromMs, long ToMs) ReachOf(RollUp rollUp, long firstMs, long lastMs)
    {
        var (fromMs, toMs) = rollUp.Reach(Log, Holds, firstMs, lastMs);

        // What a day passes on changes the next, for as long as no new value takes its place.
        for (
            var day = EventTime.Day(firstMs);
            Holds?.CloseDay(day) == true && Log.NextTimeMs(EventTime.StartOfDay(day + 1)) is not null;
            day++
        )
        {
            toMs = Math.Max(toMs, EventTime.StartOfDay(day + 2));
        }

        return (fromMs, toMs);
    }

    // Returns the end of what was rolled up.
    private long Roll(RollUp rollUp, long fromMs, long toMs, Dictionary<int, long> changes)
    {
        long doneMs = 0;
        while (fromMs < toMs)
        {
            var day = EventTime.Day(fromMs);
            doneMs = Math.Min(toMs, EventTime.StartOfDay(day + 1));
            if (intervals.Replace(day, fromMs, doneMs, rollUp.Roll(Log, Holds, fromMs, doneMs), Late) is { } changedMs)
            {
                changes[day] = Math.Min(changedMs, changes.GetValueOrDefault(day, long.MaxValue));
            }

            // The reach can span a gap of years. Days with no sample near them hold nothing to change.
            fromMs = Log.NextTimeMs(doneMs - Cadence.JitterMs) is { } nextMs
                ? Math.Max(doneMs, EventTime.StartOfDay(EventTime.Day(nextMs)))
                : toMs;
        }

        return doneMs;
    }
}
