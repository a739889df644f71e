using Twin.Core.Packing;
using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>
/// Finds the values that hold at any time. One may have been sent years ago, so the values that hold as each day
/// begins are kept, and no search goes further back than that.
/// </summary>
/// <param name="stored">Gives what an earlier run found for the start of a day.</param>
internal sealed class HoldIndex(SampleLog log, Func<int, HeldValues?>? stored = null)
{
    // A live sample asks for the same two or three slots again and again.
    private const int MostRemembered = 4;

    [ThreadStatic]
    private static SampleSeries? scratch;

    private readonly Dictionary<int, HeldValues?> changed = [];
    private readonly List<(long TimeMs, HeldValues Values)> remembered = [];

    /// <summary>By day, what holds as it begins, where that differs from what is stored. Null stands for nothing.</summary>
    public IReadOnlyDictionary<int, HeldValues?> Changed => changed;

    /// <summary>Call once <see cref="Changed"/> has been stored.</summary>
    public void Saved() => changed.Clear();

    /// <summary>Call when a sample at that time has changed, and then <see cref="CloseDay"/> for its day.</summary>
    public void Touch(long timeMs) => remembered.RemoveAll(known => known.TimeMs > timeMs);

    /// <summary>What holds after all samples before the time.</summary>
    public HeldValues Before(long timeMs)
    {
        var values = Follow(EventTime.Day(timeMs), timeMs);
        remembered.RemoveAll(known => known.TimeMs == timeMs);
        remembered.Add((timeMs, values));
        if (remembered.Count > MostRemembered)
        {
            remembered.RemoveAt(0);
        }

        return values;
    }

    /// <summary>Works out what a day passes on to the next, and returns whether that has changed.</summary>
    public bool CloseDay(int day)
    {
        var endMs = EventTime.StartOfDay(day + 1);
        var values = Follow(day, endMs);
        HeldValues? passedOn = values.LastUntil(endMs) ? values : null;
        if ((passedOn ?? new HeldValues()).SameAs(Opening(day + 1)))
        {
            return false;
        }

        changed[day + 1] = passedOn;
        Touch(endMs - 1);
        return true;
    }

    private HeldValues Opening(int day) => (changed.TryGetValue(day, out var values) ? values : stored?.Invoke(day)) ?? new HeldValues();

    private HeldValues Follow(int day, long untilMs)
    {
        var (fromMs, values) = remembered
            .Where(known => EventTime.Day(known.TimeMs) == day && known.TimeMs <= untilMs)
            .OrderBy(known => known.TimeMs)
            .LastOrDefault();
        if (fromMs == 0)
        {
            fromMs = EventTime.StartOfDay(day);
            values = Opening(day);
        }

        var samples = scratch ??= new SampleSeries();
        log.Read(fromMs, untilMs, 0, samples);
        for (var index = 0; index < samples.Count; index++)
        {
            if (samples.HoldAt(index).OnChange)
            {
                values.Step(samples.At(index));
            }
        }

        return values;
    }
}
