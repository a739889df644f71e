using Twin.Service.Ingest;
using Twin.Service.Live;
using Twin.Service.Storage;

namespace Twin.Service.Scheduling;

/// <summary>Hands the journal's entries to the fleet, and notices by their pace when history is pouring in.</summary>
internal sealed class JournalReader(Fleet fleet, Store store, Journal journal, TimeProvider clock)
{
    private const int SamplesPerStep = 50_000;

    // More than this many samples within the pause is a flood.
    private const int FloodSamples = 1000;
    private static readonly TimeSpan FloodPause = TimeSpan.FromMilliseconds(250);

    private readonly long started = clock.GetTimestamp();
    private TimeSpan lastSampleAt;
    private TimeSpan floodUntil;
    private TimeSpan countingSince;
    private int counted;

    /// <summary>Whether a flood of history is still arriving, so that what is computed now will change again.</summary>
    public bool Flooded => Elapsed < floodUntil;

    public TimeSpan QuietFor => Elapsed - lastSampleAt;

    private TimeSpan Elapsed => clock.GetElapsedTime(started);

    /// <summary>Applies a step's worth of entries, and returns whether more may wait.</summary>
    public bool ApplySome()
    {
        for (var samples = 0; samples < SamplesPerStep; )
        {
            if (fleet.AppliedSeq >= journal.LastSeq || store.Journal.Next(fleet.AppliedSeq) is not { } entry)
            {
                fleet.BehindSinceMs = null;
                return false;
            }

            var count = fleet.Locked(() => fleet.Apply(entry));
            fleet.BehindSinceMs = entry.ReceivedMs;
            samples += count;
            NotePace(count);
        }

        return true;
    }

    private void NotePace(int samples)
    {
        lastSampleAt = Elapsed;
        if (lastSampleAt - countingSince > FloodPause)
        {
            countingSince = lastSampleAt;
            counted = 0;
        }

        counted += samples;
        floodUntil = counted > FloodSamples ? lastSampleAt + FloodPause : floodUntil;
    }
}
