using System.Collections.Concurrent;
using Twin.Service.Health;
using Twin.Service.Ingest;
using Twin.Service.Records;
using Twin.Service.Storage;

namespace Twin.Service.Live;

/// <summary>
/// Decides what the fleet does next: take samples from the journal, compute, judge, review alerts, save. Current samples
/// go first. History waits while more of it pours in, so that it is computed once and not after every message. One
/// thread calls <see cref="Step"/>.
/// </summary>
internal sealed class Engine(
    Fleet fleet,
    Store store,
    Journal journal,
    AlertLedger ledger,
    StoreSettings settings,
    ServiceStatus status,
    TimeProvider clock
)
{
    private const string UnjudgedKey = "unjudged";
    private const int SamplesPerStep = 50_000;

    // More than this many samples within the pause is a flood. History waits for its end, but no longer than the limit.
    private const int FloodSamples = 1000;
    private static readonly TimeSpan FloodPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan QuietBeforeSaving = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan DroppingPause = TimeSpan.FromSeconds(1);

    private readonly Checkpoints checkpoints = new(fleet, store, settings);
    private readonly Compaction compaction = new();
    private readonly Queue<(LiveTurbine Turbine, TimeSpan Since)> waiting = [];
    private readonly ConcurrentQueue<Task> errands = [];
    private readonly long started = clock.GetTimestamp();
    private readonly long startSeq = journal.LastSeq;
    private TimeSpan lastSampleAt;
    private TimeSpan floodUntil;
    private (TimeSpan From, int Samples) spell;
    private TimeSpan nextChoresAt;
    private TimeSpan nextJudgeAt;
    private TimeSpan nextDroppingAt;
    private long settledSeq = -1;
    private long reviewedSeq = -1;
    private long wantedSeq = -1;
    private bool caughtUpOnce;

    /// <summary>Raised when there may be something new to send to InfluxDB.</summary>
    public event Action? Computed;

    public bool Loaded { get; private set; }

    /// <summary>Whether all that the journal holds has been computed.</summary>
    public bool Settled => Interlocked.Read(ref settledSeq) >= journal.LastSeq;

    /// <summary>Whether all is computed and judged, and its alerts are known. For the thread that calls <see cref="Step"/>.</summary>
    public bool Idle => Settled && fleet.AlertsToReview.Count == 0 && !fleet.Farms.Any(farm => farm.Stale);

    /// <summary>Whether a flood of history is still arriving, so that what is computed now will change again.</summary>
    public bool Flooded => Elapsed < floodUntil;

    /// <summary>When the last journal entry that has been applied was received, if later ones wait.</summary>
    public long? BehindSinceMs { get; private set; }

    private TimeSpan Elapsed => clock.GetElapsedTime(started);

    private long NowMs => clock.GetUtcNow().ToUnixTimeMilliseconds();

    public void Load(CancellationToken cancellation)
    {
        foreach (var row in store.Turbines.Rows().Values)
        {
            cancellation.ThrowIfCancellationRequested();
            Locked(() => fleet.At(row));
        }

        lock (fleet.Gate)
        {
            // From here on InfluxDB may get figures that the stored ones do not match, even if the old settings return.
            Saving(() =>
                store.Write(() =>
                {
                    foreach (var turbine in fleet.Turbines.Where(turbine => turbine.Outdated))
                    {
                        store.Turbines.MarkOutdated(turbine.Row);
                    }
                })
            );

            var asStored = store.Meta(UnjudgedKey) is not 1L;
            foreach (var farm in fleet.Farms.Where(farm => farm.Turbines.All(twin => !fleet.Find(twin.Id)!.Stale)))
            {
                fleet.Judge(farm, asStored);
            }

            ledger.Load();
            Loaded = true;
        }
    }

    /// <summary>Waits until all that has been acknowledged so far is computed and its alerts are known, or for a few seconds if that takes longer.</summary>
    public async Task CatchUpAsync(CancellationToken cancellation)
    {
        var seq = journal.LastSeq;
        Interlocked.Exchange(ref wantedSeq, seq);
        var until = Elapsed + (LongestWait / 2);
        while (!Loaded || (Interlocked.Read(ref reviewedSeq) < seq && Elapsed < until))
        {
            await Task.Delay(TimeSpan.FromMilliseconds(10), clock, cancellation);
        }
    }

    /// <summary>Has the engine's thread do work on the fleet, with the gate held, once it has taken in the whole journal.</summary>
    public Task<T> RunAsync<T>(Func<T> work)
    {
        var errand = new Task<T>(
            () =>
            {
                lock (fleet.Gate)
                {
                    // Whoever asks next waits for what the work sets off.
                    Interlocked.Exchange(ref settledSeq, -1);
                    Interlocked.Exchange(ref reviewedSeq, -1);
                    return work();
                }
            },
            TaskCreationOptions.RunContinuationsAsynchronously
        );
        errands.Enqueue(errand);
        return errand;
    }

    /// <summary>Leaves the store with all that these turbines have, but for any that fails. For work within <see cref="RunAsync"/>.</summary>
    public void Save(IReadOnlyList<LiveTurbine> turbines)
    {
        turbines.ToList().ForEach(Compute);

        // What follows changes the findings of their neighbours, and a crash must not forget that.
        SetUnjudged(true);
        checkpoints.Save([.. turbines.Where(turbine => !turbine.Failed)], NowMs);
        ledger.Save();
    }

    /// <summary>Does a slice of work, and returns whether more can be done at once.</summary>
    public bool Step()
    {
        // An errand that comes while the journal is being read may follow entries that this step has not seen.
        var hasErrand = !errands.IsEmpty;
        var behind = ApplyJournal();
        if (hasErrand && !behind && errands.TryDequeue(out var errand))
        {
            errand.RunSynchronously(TaskScheduler.Default);
        }

        var computing = ComputeStale(behind);
        if (!behind && waiting.Count == 0)
        {
            Interlocked.Exchange(ref settledSeq, Math.Max(fleet.AppliedSeq, startSeq));
            caughtUpOnce = true;
        }

        if (Interlocked.Read(ref wantedSeq) is var wanted && wanted > reviewedSeq && wanted <= settledSeq)
        {
            Review();
        }

        var more = behind || computing;
        if (Elapsed >= nextChoresAt)
        {
            nextChoresAt = Elapsed + Slice;
            if (Chores())
            {
                more = true;
                nextChoresAt = Elapsed + (behind ? TimeSpan.Zero : Slice / 10);
            }
        }

        return more;
    }

    /// <summary>Computes and saves all that has been applied. Nothing depends on this, but the next start is quicker for it.</summary>
    public void Flush()
    {
        Locked(() => fleet.Turbines.Where(turbine => turbine.Stale && turbine.NeedsSeq is not null).ToList().ForEach(Compute));
        Locked(() => fleet.Farms.ToList().ForEach(farm => fleet.Judge(farm)));
        while (SaveDue(all: true))
        {
            // Each round saves a few turbines.
        }
    }

    private bool ApplyJournal()
    {
        for (var samples = 0; samples < SamplesPerStep; )
        {
            if (fleet.AppliedSeq >= journal.LastSeq || store.Journal.Next(fleet.AppliedSeq) is not { } entry)
            {
                BehindSinceMs = null;
                return false;
            }

            var count = 0;
            Locked(() => count = fleet.Apply(entry));
            samples += count;
            lastSampleAt = Elapsed;
            BehindSinceMs = entry.ReceivedMs;
            spell = lastSampleAt - spell.From > FloodPause ? (lastSampleAt, count) : (spell.From, spell.Samples + count);
            floodUntil = spell.Samples > FloodSamples ? lastSampleAt + FloodPause : floodUntil;
        }

        return true;
    }

    private bool ComputeStale(bool behind)
    {
        var computed = false;
        foreach (var turbine in fleet.NewlyStale)
        {
            if (turbine.Urgent)
            {
                Locked(() => Compute(turbine));
                computed = true;
            }
            else
            {
                waiting.Enqueue((turbine, Elapsed));
            }
        }

        fleet.NewlyStale.Clear();
        var until = Elapsed + Slice;
        var hurry = !(behind || Flooded) || Interlocked.Read(ref wantedSeq) > settledSeq && !behind;
        while (waiting.TryPeek(out var next) && (hurry || !next.Turbine.Stale || Elapsed - next.Since > LongestWait) && Elapsed < until)
        {
            Locked(() => Compute(waiting.Dequeue().Turbine));
            computed = true;
        }

        if (computed)
        {
            Computed?.Invoke();
        }

        return waiting.Count > 0 && Elapsed >= until;
    }

    private void Compute(LiveTurbine turbine)
    {
        if (turbine.Stale)
        {
            fleet.Compute(turbine);
        }
    }

    private bool Chores()
    {
        if (Flooded && waiting.Count > 0)
        {
            compaction.RunIfDue();
        }

        // Judging is slow on a long history, so it gets at most a fifth of the time, and waits for history that is on its way.
        if (Elapsed >= nextJudgeAt && caughtUpOnce && (!Flooded || Elapsed - nextJudgeAt > LongestWait))
        {
            Review();
        }

        var saved = SaveDue(all: Elapsed - lastSampleAt > QuietBeforeSaving && waiting.Count == 0);

        // A step can take in more than one round saves, and the rest would pile up for as long as a flood lasts.
        while (saved && IsCrowded())
        {
            saved = SaveDue(all: false);
        }

        if (Elapsed >= nextDroppingAt && caughtUpOnce)
        {
            var dropped = false;
            Locked(() => Saving(() => dropped = checkpoints.DropOldSamples(NowMs)));
            Saving(() => store.Actions.Expire(NowMs));
            nextDroppingAt = Elapsed + (dropped ? Slice : DroppingPause);
        }

        return saved;
    }

    private void Review()
    {
        var from = Elapsed;
        foreach (var farm in fleet.Farms.Where(farm => farm.Stale).ToList())
        {
            Locked(() => fleet.Judge(farm));
        }

        Locked(ReviewClocks);
        Locked(() => NameWatch.Review(fleet, status));
        Locked(() => ledger.Review(NowMs));
        Locked(() => Saving(ledger.Save));
        nextJudgeAt = Elapsed + (4 * (Elapsed - from));
        Interlocked.Exchange(ref reviewedSeq, settledSeq);
        Computed?.Invoke();
    }

    private void ReviewClocks()
    {
        var nowMs = NowMs;
        foreach (var turbine in fleet.Turbines)
        {
            if (turbine.Progress.EarlyFromMs < RawSamples.HorizonMs(nowMs) && fleet.Try(turbine, () => turbine.AdmitEarly(nowMs)))
            {
                Compute(turbine);
            }

            if (turbine.Clock.Problem(turbine.Id, turbine.Progress.EarlyFromMs, nowMs) is var problem && problem != turbine.Clock.Reported)
            {
                status.Set(Part.Clock, turbine.Id.ToString(), turbine.Clock.Reported = problem);
            }
        }
    }

    private bool IsCrowded()
    {
        lock (fleet.Gate)
        {
            return checkpoints.Crowded;
        }
    }

    private bool SaveDue(bool all)
    {
        lock (fleet.Gate)
        {
            var due = checkpoints.Due(NowMs, all);
            due.ForEach(Compute);
            due.RemoveAll(turbine => turbine.Failed);
            if (due.Count == 0 && !checkpoints.JournalLags(NowMs))
            {
                return false;
            }

            // A saved day changes the findings of other turbines too. Until those are judged and saved in their turn, a
            // crash would forget that InfluxDB lacks them.
            return Saving(() =>
            {
                SetUnjudged(
                    fleet.Farms.Any(farm => farm.Stale)
                        || store.Meta(UnjudgedKey) is 1L
                        || fleet.Turbines.Any(turbine => turbine.FindingsUnsaved)
                );
                checkpoints.Save(due, NowMs);
                status.Recover(Part.Saving);
                SetUnjudged(fleet.Farms.Any(farm => farm.Stale) || fleet.Turbines.Any(turbine => turbine.FindingsUnsaved));
            });
        }
    }

    private void SetUnjudged(bool unjudged)
    {
        if (store.Meta(UnjudgedKey) is 1L != unjudged)
        {
            store.SetMeta(UnjudgedKey, unjudged ? 1L : 0L);
        }
    }

    private bool Saving(Action write)
    {
        try
        {
            write();
            return true;
        }
        catch (Exception error) when (StoreErrors.CanPass(error))
        {
            status.Fail(Part.Saving, $"{store.Describe(error)}. Results stay in memory {StoreErrors.Until(error)}.");
            return false;
        }
    }

    private void Locked(Action action)
    {
        lock (fleet.Gate)
        {
            action();
        }
    }
}
