using System.Runtime.InteropServices;
using Twin.Service.Storage;

namespace Twin.Service.Records;

/// <summary>What InfluxDB still lacks of one turbine. Work that has been taken counts as unsent until it is confirmed.</summary>
internal sealed class Unsent
{
    private readonly List<int> takenDays = [];
    private int? takenDailyFrom;

    // What a batch that is on its way has taken, while the next takes more.
    private (int[] Days, int? DailyFrom)? sealedWork;

    /// <summary>Days whose intervals changed.</summary>
    public SortedSet<int> Days { get; } = [];

    /// <summary>The day from which daily and window points changed. A day is part of every later window.</summary>
    public int? DailyFrom { get; private set; }

    /// <summary>Whether a confirmation has not been saved yet. Losing one costs only a second write.</summary>
    public bool Unsaved { get; set; }

    public int Count => Days.Count + takenDays.Count + (sealedWork?.Days.Length ?? 0);

    /// <summary>The last of <see cref="Days"/> that the batch being filled does not have yet.</summary>
    public int? NewestUntaken => Days.Reverse().Where(day => !IsTaken(day)).Select(day => (int?)day).FirstOrDefault();

    public bool Any => Count > 0 || StoredDailyFrom is not null;

    public StoredUnsent Stored =>
        new(MemoryMarshal.AsBytes<int>([.. Days, .. takenDays, .. sealedWork?.Days ?? []]).ToArray(), StoredDailyFrom);

    public int? StoredDailyFrom => Earlier(Earlier(DailyFrom, takenDailyFrom), sealedWork?.DailyFrom);

    public void Restore(StoredUnsent stored)
    {
        Days.UnionWith(MemoryMarshal.Cast<byte, int>(stored.Days).ToArray());
        DailyFrom = stored.DailyFrom;
    }

    public void AddDailyFrom(int day) => DailyFrom = Earlier(DailyFrom, day);

    public bool IsTaken(int day) => takenDays.Contains(day);

    public void TakeDay(int day)
    {
        Days.Remove(day);
        takenDays.Add(day);
    }

    /// <param name="nextDay">The first day that is left for later, if any is.</param>
    public void TakeDaily(int? nextDay)
    {
        takenDailyFrom = Earlier(DailyFrom, takenDailyFrom);
        DailyFrom = nextDay;
    }

    /// <summary>
    /// Sets what has been taken apart from what is taken from now on, which the next <see cref="Confirm"/> then leaves out.
    /// </summary>
    public void Seal()
    {
        sealedWork = ([.. takenDays], takenDailyFrom);
        takenDays.Clear();
        takenDailyFrom = null;
    }

    /// <summary>Notes that InfluxDB has what was sealed.</summary>
    public void Confirm()
    {
        sealedWork = null;
        Unsaved = true;
    }

    private static int? Earlier(int? one, int? other) => one is null || other < one ? other : one;
}
