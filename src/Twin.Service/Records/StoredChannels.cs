using Twin.Core.Days;
using Twin.Core.RollUps;
using Twin.Core.Telemetry;
using Twin.Service.Storage;

namespace Twin.Service.Records;

/// <summary>One turbine's component temperatures: the days being changed in memory, and the rest read from the store as needed.</summary>
internal sealed class StoredChannels(ChannelTable table)
{
    // No interval changes with a temperature, so the twin of the power has nothing to learn again.
    private const long NoIntervalChanged = long.MaxValue;

    public ChannelLog Log { get; } = new(table.Names(), table.Read);

    /// <param name="changes">Gets the days that must be assessed anew. A day that has no interval yet will be, once it has.</param>
    public void Add(in Sample sample, TurbineTwin twin, Dictionary<int, long> changes)
    {
        if (!Log.Add(sample))
        {
            return;
        }

        // A day's last reading may reach into the next.
        for (var day = EventTime.Day(sample.TimeMs); day <= EventTime.Day(sample.TimeMs) + 1; day++)
        {
            if (twin.SummaryOn(day) is not null)
            {
                changes.TryAdd(day, NoIntervalChanged);
            }
        }
    }

    /// <summary>Part of the caller's transaction.</summary>
    /// <returns>One rejection for all readings that found no room, or none. They are no samples, and count as none.</returns>
    public List<Rejection> Save(TurbineId turbine)
    {
        foreach (var (name, day, block) in Log.Unsaved())
        {
            table.Write(name, day, block);
        }

        return Log.Refused == 0 ? [] : [new Rejection(turbine.ToString(), $"further temperatures are left out: {Channels.WhyFull}", [], 0)];
    }
}
