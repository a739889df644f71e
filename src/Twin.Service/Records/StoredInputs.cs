using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Packing;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Storage;

namespace Twin.Service.Records;

/// <summary>
/// What one turbine's twin is computed from: its samples, intervals, events and temperatures. They are saved with the journal
/// entry that they have reached. After a crash the journal brings them from there to where they were.
/// </summary>
internal sealed class StoredInputs
{
    // A sample that arrives within this time of its own stamp comes from a running turbine, not from a file.
    private const long LiveWithinMs = 3 * EventTime.HourMs;

    private readonly Store store;
    private readonly int row;
    private readonly Unsent unsent;
    private readonly ClockWatch clock;
    private long savedSeq;
    private bool tookUpParked;

    public StoredInputs(Store store, int row, Unsent unsent, ClockWatch clock)
    {
        this.store = store;
        this.row = row;
        this.unsent = unsent;
        this.clock = clock;
        var record = store.RecordOf(row);
        Progress = store.Turbines.ProgressOf(row);
        Intervals = new IntervalCache(record);
        Samples = new RawSamples(record, Intervals, Progress);
        Events = new StoredEvents(record);
        Channels = new StoredChannels(record.Channels);
        savedSeq = Progress.JournalSeq;
    }

    public TurbineProgress Progress { get; }

    public RawSamples Samples { get; }

    public IntervalCache Intervals { get; }

    public StoredEvents Events { get; }

    public StoredChannels Channels { get; }

    /// <summary>The days that the twin has yet to assess, each with the time of its first interval that changed.</summary>
    public Dictionary<int, long> ChangedDays { get; } = [];

    public bool EventsChanged { get; private set; }

    /// <summary>Whether the settings may differ from the twin's, after a reload or an operator's entry.</summary>
    public bool SettingsChanged { get; set; }

    /// <summary>Whether anything has changed since <see cref="Computed"/>.</summary>
    public bool Changed => Samples.Touched || ChangedDays.Count > 0 || EventsChanged || SettingsChanged;

    /// <summary>Whether what has changed includes a current sample.</summary>
    public bool Urgent { get; private set; }

    /// <summary>The first journal entry that they still need after a crash, or null.</summary>
    public long? NeedsSeq { get; private set; }

    /// <summary>Roughly what saving would write and free, in samples.</summary>
    public int UnsavedSamples { get; private set; }

    public bool IsUnsaved(long nowMs) => Samples.Late.AnyOverdue(nowMs) || NeedsSeq is not null || Intervals.UnsavedDays > 0;

    /// <summary>
    /// Takes the records that were parked while the turbine was failing in an earlier run. They are older than any in the journal.
    /// </summary>
    public void TakeUpParked(TurbineTwin twin)
    {
        for (var entry = store.Journal.NextParked(row, 0); entry is not null; entry = store.Journal.NextParked(row, entry.Seq))
        {
            tookUpParked = true;
            for (ReadOnlySpan<byte> rest = entry.Records; !rest.IsEmpty; )
            {
                JournalCodec.Read(ref rest, out var parked);
                Add(entry, parked, twin);
            }
        }
    }

    /// <summary>Passes over a record that was saved already.</summary>
    public void Add(JournalEntry entry, in JournalRecord added, TurbineTwin twin)
    {
        if (entry.Seq <= savedSeq)
        {
            return;
        }

        if (added.Kind == RecordKind.Channels)
        {
            Channels.Add(added.Sample, twin, ChangedDays);
            Urgent |= Changed && entry.ReceivedMs - added.Sample.TimeMs < LiveWithinMs;
        }
        else if (added.Event is not { } happened)
        {
            AddSample(added.Sample, entry.ReceivedMs);
        }
        else if (Events.Apply(added.Kind, happened, entry.ReceivedMs))
        {
            EventsChanged = true;
            SettingsChanged |= happened.Category is EventCategory.Exclude or EventCategory.Reference;
            unsent.AddDailyFrom(StopTimeline.FirstDayReached(happened.StartMs));
        }

        Progress.JournalSeq = entry.Seq;
        NeedsSeq ??= entry.Seq;
        UnsavedSamples++;
    }

    /// <summary>Once the twin has taken in all that had changed.</summary>
    public void Computed()
    {
        ChangedDays.Clear();
        EventsChanged = false;
        SettingsChanged = false;
        Urgent = false;
    }

    /// <summary>Part of the caller's transaction.</summary>
    /// <param name="derivation">What the twin's days were computed with, which shares the turbine's row with its counts.</param>
    /// <returns>The records that have turned out to have no effect.</returns>
    public List<Rejection> Save(TurbineId turbine, Derivation derivation, long nowMs)
    {
        Samples.Save(nowMs);
        Intervals.Save();
        if (tookUpParked)
        {
            store.Journal.DropParkedThrough(row, Progress.JournalSeq);
        }

        var late = Samples.Late.Rejections(turbine, nowMs);
        store.Turbines.Save(row, Progress with { Accepted = Progress.Accepted - late.Sum(rejection => rejection.Samples) }, derivation);
        return [.. late, .. Events.Save(turbine), .. Channels.Save(turbine)];
    }

    /// <summary>After the transaction has committed.</summary>
    /// <param name="latestMs">The start of the newest interval.</param>
    public void Saved(long latestMs, long nowMs)
    {
        // History is not followed by a next sample, so nothing of it is worth keeping in memory.
        var keep = nowMs - latestMs < LiveWithinMs;
        Progress.Accepted -= Samples.Late.RemoveRejected(nowMs);
        Samples.Saved(keep ? latestMs : long.MaxValue);
        Intervals.Saved(keep ? EventTime.Day(latestMs) : -1);
        Events.Saved();
        Channels.Log.Saved(keep ? EventTime.Day(latestMs) : null);
        tookUpParked = false;
        savedSeq = Progress.JournalSeq;
        NeedsSeq = null;
        UnsavedSamples = 0;
    }

    private void AddSample(in Sample sample, long receivedMs)
    {
        var arrival = Samples.Add(sample, receivedMs);
        Progress.Duplicate += arrival == Arrival.Duplicate ? 1 : 0;
        Progress.Accepted += arrival == Arrival.Duplicate ? 0 : 1;
        Progress.Replaced += arrival == Arrival.Replacement ? 1 : 0;
        Progress.ReceivedMs = receivedMs;
        clock.Note(sample.TimeMs, arrival, receivedMs);
        if (receivedMs - sample.TimeMs < LiveWithinMs)
        {
            Progress.WasLive = true;
            Urgent = true;
        }
    }
}
