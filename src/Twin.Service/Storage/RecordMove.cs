using System.Runtime.InteropServices;
using Twin.Core.Events;
using Twin.Core.Packing;
using Twin.Core.RollUps;
using Twin.Core.Telemetry;

namespace Twin.Service.Storage;

/// <summary>A part of a turbine's record. The default is all of it.</summary>
/// <param name="Signal">Where it is set, the part has only that signal's values, and no event.</param>
internal readonly record struct RecordPart(TimeRange Times, Signal? Signal)
{
    /// <summary>Where it is set, the part has only that component's temperatures.</summary>
    public string? Channel { get; init; }

    /// <summary>The signal or the temperature that it is limited to, or null.</summary>
    public string? Key => Channel is null ? Signal?.Name() : Channels.KeyOf(Channel);

    public int SignalBits => Signal?.Bit() ?? ~0;

    public override string ToString()
    {
        var from = Times.FromMs is { } fromMs ? $" from {EventTime.Format(fromMs)}" : "";
        var until = Times.UntilMs is { } untilMs ? $" until {EventTime.Format(untilMs)}" : "";
        return $"{Key ?? "everything"}{from}{until}";
    }
}

/// <summary>
/// Moves a part of one row's samples, sealed intervals, temperatures and events to another row, within the caller's transaction.
/// Forgetting, bringing back and renaming are all this. Where the other row has a value of its own, that stays.
/// </summary>
internal sealed class RecordMove(Store store, int fromRow, int toRow, RecordPart part, long nowMs)
{
    private readonly TurbineRecord from = store.RecordOf(fromRow);
    private readonly TurbineRecord to = store.RecordOf(toRow);

    public long Samples { get; private set; }

    /// <summary>Those whose fast samples are past their time.</summary>
    public long SealedIntervals { get; private set; }

    /// <summary>Readings of component temperatures.</summary>
    public long Temperatures { get; private set; }

    public long Events { get; private set; }

    /// <summary>Those of the events that are operators' entries.</summary>
    public long Entries { get; private set; }

    /// <summary>Samples and sealed intervals that lose a value to a different one of the other row's.</summary>
    public long Conflicts { get; private set; }

    /// <summary>Of all that has moved. Null where nothing has.</summary>
    public (long FirstMs, long LastMs)? Span { get; private set; }

    public bool AnyOnChange { get; private set; }

    public RecordMove Run(HoldCut cut = default)
    {
        if (part.Signal is null)
        {
            var channels = new ChannelMove(from.Channels, to.Channels, part, Note);
            channels.Run();
            Temperatures = channels.Readings;
            Conflicts += channels.Conflicts;
        }

        if (part.Channel is not null)
        {
            return this;
        }

        MoveSamples();
        if (cut.Taken is { } taken && (taken.Values.Present() | taken.Hold.Ended) != 0)
        {
            AddTo(toRow, taken);
            AddTo(fromRow, cut.End!.Value);
            AnyOnChange = true;
            Note(taken.TimeMs);
        }

        if (cut.Resumption is { } resumption && Span is not null)
        {
            AddTo(fromRow, resumption);
        }

        MoveSealedIntervals();
        if (part.Signal is null)
        {
            MoveEvents();
        }

        return this;
    }

    private static bool Differ(in SignalValues one, in SignalValues other)
    {
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            if (Math.Abs(one[signal] - other[signal]) > 0)
            {
                return true;
            }
        }

        return false;
    }

    private void Note(long timeMs) => Span = (Math.Min(timeMs, Span?.FirstMs ?? timeMs), Math.Max(timeMs, Span?.LastMs ?? timeMs));

    private void MoveSamples()
    {
        var target = new SampleLog(to.PageStarts(), new PagesOf(to));
        var starts = from.PageStarts();
        for (var page = 0; page < starts.Count; page++)
        {
            if (part.Times.Overlaps(starts[page], page + 1 < starts.Count ? starts[page + 1] : long.MaxValue))
            {
                MovePage(starts[page], target);
            }
        }
    }

    private void MovePage(long startMs, SampleLog target)
    {
        var samples = from.ReadPage(startMs);
        var kept = new SampleSeries();
        var before = Samples;
        for (var index = 0; index < samples.Count; index++)
        {
            var sample = samples.At(index);
            var signals = sample.Values.Present() | sample.Hold.Ended;
            if (!part.Times.Holds(sample.TimeMs) || (part.Signal is not null && (signals & part.SignalBits) == 0))
            {
                kept.Insert(kept.Count, sample);
                continue;
            }

            Put(sample.Only(part.SignalBits), target);
            if ((signals & ~part.SignalBits) != 0)
            {
                kept.Insert(kept.Count, sample.Only(~part.SignalBits));
            }
        }

        if (Samples == before)
        {
            return;
        }

        WritePage(fromRow, startMs, kept);
        foreach (var changed in target.LoadedPages.Where(loaded => loaded.Changed))
        {
            WritePage(toRow, changed.FromMs, changed.Samples!);
            changed.Changed = false;
        }

        target.UnloadBefore(samples.TimesMs[^1]);
    }

    private void Put(in Sample sample, SampleLog target)
    {
        var page = target.PageAt(sample.TimeMs).Samples!;
        var own =
            page.IndexAtOrAfter(sample.TimeMs) is var index && index < page.Count && page.TimesMs[index] == sample.TimeMs
                ? page.At(index)
                : new Sample(sample.TimeMs);
        target.Add(sample.Only(~own.Values.Present()));
        Conflicts += Differ(own.Values, sample.Values) ? 1 : 0;
        AnyOnChange |= sample.Hold.OnChange;
        Samples++;
        Note(sample.TimeMs);
    }

    private void AddTo(int row, in Sample sample)
    {
        var record = store.RecordOf(row);
        var log = new SampleLog(record.PageStarts(), new PagesOf(record));
        log.Add(sample);
        foreach (var changed in log.LoadedPages.Where(loaded => loaded.Changed))
        {
            WritePage(row, changed.FromMs, changed.Samples!);
        }
    }

    // What is forgotten belongs to no turbine, and does not age.
    private void WritePage(int row, long startMs, SampleSeries samples) =>
        store
            .RecordOf(row)
            .WritePage(startMs, samples, row > 0 && Thinning.HoldsFast(samples) ? Math.Max(nowMs, samples.TimesMs[^1]) : null);

    private void MoveSealedIntervals()
    {
        var intervals = new List<Interval>();
        foreach (var day in from.IntervalDays().Where(day => part.Times.Overlaps(EventTime.StartOfDay(day), EventTime.StartOfDay(day + 1))))
        {
            from.ReadIntervals(day, intervals);
            var moved = intervals
                .Where(interval => part.Times.Holds(interval.TimeMs))
                .Select(interval => Sealing.Only(interval, part.SignalBits))
                .OfType<Interval>()
                .ToList();
            if (moved.Count > 0)
            {
                from.WriteIntervals(
                    day,
                    [
                        .. intervals
                            .Select(interval => Sealing.Only(interval, part.Times.Holds(interval.TimeMs) ? ~part.SignalBits : ~0))
                            .OfType<Interval>(),
                    ]
                );
                Put(day, moved);
            }
        }
    }

    private void Put(int day, List<Interval> moved)
    {
        var own = new List<Interval>();
        to.ReadIntervals(day, own);
        own = [.. own.Select(interval => Sealing.Only(interval, ~0)).OfType<Interval>()];
        foreach (var interval in moved)
        {
            if (own.FindIndex(other => other.TimeMs == interval.TimeMs) is >= 0 and var index)
            {
                Conflicts += Differ(own[index].Values, interval.Values) ? 1 : 0;
                own[index] = Sealing.Join(own[index], interval);
            }
            else
            {
                own.Add(interval);
            }

            SealedIntervals++;
            Note(interval.TimeMs);
        }

        own.Sort((one, other) => one.TimeMs.CompareTo(other.TimeMs));
        to.WriteIntervals(day, CollectionsMarshal.AsSpan(own));
    }

    private void MoveEvents()
    {
        var own = to.ReadEvents().ToDictionary(happened => (happened.StartMs, happened.Key));
        var count = own.Count;
        foreach (var happened in from.ReadEvents().Where(happened => part.Times.Holds(happened.StartMs)))
        {
            var known = own.GetValueOrDefault((happened.StartMs, happened.Key));
            count += known is null ? 1 : 0;
            from.DeleteEvent(happened.StartMs, happened.Key);
            to.WriteEvent(known?.Over(happened) ?? happened);
            Events++;
            Entries += happened.Category.IsEntry() ? 1 : 0;
            Note(happened.StartMs);
        }

        Core.InputGuard.Require(
            count <= EventLog.MostEvents,
            FormattableString.Invariant($"The turbine would have more than the limit of {EventLog.MostEvents:#,0} events.")
        );
    }

    private sealed class PagesOf(TurbineRecord record) : IPageStore
    {
        public SampleSeries Load(long fromMs) => record.ReadPage(fromMs);
    }
}
