using System.Collections.Concurrent;
using Twin.Service.Health;
using Twin.Service.Ingest;
using Twin.Service.Ledger;
using Twin.Service.Live;
using Twin.Service.Monitoring;
using Twin.Service.Records;
using Twin.Service.Saving;
using Twin.Service.Storage;

namespace Twin.Service.Scheduling;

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
    Checkpoints checkpoints,
    StoreSettings settings,
    ServiceStatus status,
    TimeProvider clock
)
{
    // History waits for the end of a flood, but no longer than this.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan QuietBeforeSaving = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ExpiryPause = TimeSpan.FromSeconds(1);

    private readonly JournalReader reader = new(fleet, store, journal, clock);
    private readonly InputReview inputReview = new(fleet, status);
    private readonly Expiry expiry = new(fleet, store, checkpoints, settings);
    private readonly Compaction compaction = new();
    private readonly Queue<(LiveTurbine Turbine, TimeSpan Since)> waiting = [];
    private readonly ConcurrentQueue<Task> jobs = [];
    private readonly long started = clock.GetTimestamp();
    private readonly long startSeq = journal.LastSeq;
    private TimeSpan nextChoresAt;
    private TimeSpan nextJudgeAt;
    private TimeSpan nextExpiryAt;

    // Journal entries: the last that is computed, the last whose alerts are known too, and the last that a request waits for.
    private long settledSeq = -1;
    private long reviewedSeq = -1;
    private long wantedSeq = -1;
    private bool caughtUpOnce;

    /// <summary>Raised when there may be something new to send to InfluxDB.</summary>
    public event Action? Computed;

    public bool Loaded { get; private set; }

    /// <summary>Whether all is computed and judged, and its alerts are known. For the thread that calls <see cref="Step"/>.</summary>
    public bool Idle => settledSeq >= journal.LastSeq && fleet.AlertsToReview.Count == 0 && !fleet.AnyFarmStale();

    /// <inheritdoc cref="JournalReader.Flooded"/>
    public bool Flooded => reader.Flooded;

    private TimeSpan Elapsed => clock.GetElapsedTime(started);

    public void Load(CancellationToken cancellation)
    {
        foreach (var row in store.Turbines.Rows().Values)
        {
            cancellation.ThrowIfCancellationRequested();
            fleet.Locked(() => fleet.At(row));
        }

        lock (fleet.Gate)
        {
            // From here on InfluxDB may get figures that the stored ones do not match, even if the old settings return.
            var outdated = fleet.Turbines.Where(turbine => turbine.Figures.Outdated).ToList();
            checkpoints.TryWrite(() => store.Write(() => outdated.ForEach(turbine => store.Turbines.MarkOutdated(turbine.Row))));

            var asStored = !checkpoints.StoreIsUnjudged;
            foreach (var farm in fleet.Farms.Where(farm => farm.Turbines.All(twin => !fleet.Find(twin.Id)!.Stale)))
            {
                fleet.Judge(farm, asStored);
            }

            ledger.Load();
            Loaded = true;
        }
    }

    /// <summary>
    /// Waits until all that has been acknowledged so far is computed and its alerts are known, or for a few seconds if that takes longer.
    /// </summary>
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
        var job = new Task<T>(() => fleet.Locked(work), TaskCreationOptions.RunContinuationsAsynchronously);
        jobs.Enqueue(job);
        return job;
    }

    /// <summary>Does a slice of work, and returns whether more can be done at once.</summary>
    public bool Step()
    {
        // A job that comes while the journal is being read may follow entries that this step has not seen.
        var hasJob = !jobs.IsEmpty;
        var behind = reader.ApplySome();
        if (hasJob && !behind && jobs.TryDequeue(out var job))
        {
            // Whoever asks next waits for what the job sets off.
            Interlocked.Exchange(ref settledSeq, -1);
            Interlocked.Exchange(ref reviewedSeq, -1);
            job.RunSynchronously(TaskScheduler.Default);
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
        fleet.Locked(() => fleet.ComputeStale(fleet.Turbines.Where(turbine => turbine.Inputs.NeedsSeq is not null)));
        JudgeFarms();
        while (SaveDue(all: true))
        {
            // Each round saves a few turbines.
        }
    }

    private bool ComputeStale(bool behind)
    {
        var computed = false;
        foreach (var turbine in fleet.NewlyStale)
        {
            if (turbine.Inputs.Urgent)
            {
                Compute(turbine);
                computed = true;
            }
            else
            {
                waiting.Enqueue((turbine, Elapsed));
            }
        }

        fleet.NewlyStale.Clear();
        var until = Elapsed + Slice;
        var hurry = !behind && (!Flooded || Interlocked.Read(ref wantedSeq) > settledSeq);
        while (waiting.TryPeek(out var next) && (hurry || !next.Turbine.Stale || Elapsed - next.Since > LongestWait) && Elapsed < until)
        {
            Compute(waiting.Dequeue().Turbine);
            computed = true;
        }

        if (computed)
        {
            Computed?.Invoke();
        }

        return waiting.Count > 0 && Elapsed >= until;
    }

    private void Compute(LiveTurbine turbine) => fleet.Locked(() => fleet.ComputeStale(turbine));

    // Judges, saves and expires, each where it is due. Returns whether it saved anything.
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

        var saved = SaveDue(all: reader.QuietFor > QuietBeforeSaving && waiting.Count == 0);

        // A step can take in more than one round saves, and the rest would pile up for as long as a flood lasts.
        while (saved && fleet.Locked(() => checkpoints.Crowded))
        {
            saved = SaveDue(all: false);
        }

        if (Elapsed >= nextExpiryAt && caughtUpOnce)
        {
            var dropped = expiry.Run(clock.NowMs());
            nextExpiryAt = Elapsed + (dropped ? Slice : ExpiryPause);
        }

        return saved;
    }

    private void Review()
    {
        var from = Elapsed;
        JudgeFarms();
        fleet.Locked(AdmitEarlySamples);
        fleet.Locked(() => inputReview.Run(clock.NowMs()));
        fleet.Locked(() => ledger.Review(clock.NowMs()));
        fleet.Locked(() => checkpoints.TryWrite(ledger.Save));
        nextJudgeAt = Elapsed + (4 * (Elapsed - from));
        Interlocked.Exchange(ref reviewedSeq, settledSeq);
        Computed?.Invoke();
    }

    // The gate is let go after each farm.
    private void JudgeFarms() => fleet.Farms.Where(farm => farm.Stale).ToList().ForEach(farm => fleet.Locked(() => fleet.Judge(farm)));

    // Samples that came before their time count once the clock has reached them.
    private void AdmitEarlySamples()
    {
        var horizonMs = RawSamples.HorizonMs(clock.NowMs());
        fleet.Turbines.Where(turbine => turbine.Progress.EarlyFromMs < horizonMs).ToList().ForEach(fleet.Compute);
    }

    private bool SaveDue(bool all) => fleet.Locked(() => checkpoints.SaveDue(all));
}
