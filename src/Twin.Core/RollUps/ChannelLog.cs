using Twin.Core.Packing;
using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>
/// The readings of one turbine's named channels, whatever their order of arrival. Each channel has one day open, and the rest packed.
/// </summary>
/// <param name="stored">Gives the packed day of a channel that an earlier run has saved, or null.</param>
internal sealed class ChannelLog(IEnumerable<string> storedNames, Func<string, int, byte[]?> stored)
{
    private readonly SortedList<string, Channel> channels = new(
        storedNames.ToDictionary(name => name, name => new Channel(name, stored)),
        StringComparer.Ordinal
    );

    /// <summary>For readings that stay in memory.</summary>
    public ChannelLog()
        : this([], (_, _) => null) { }

    /// <summary>In order.</summary>
    public IList<string> Names => channels.Keys;

    /// <summary>The channels that were left out for <see cref="Channels.MostPerTurbine"/>, counted once for each reading.</summary>
    public int Refused { get; private set; }

    /// <summary>Takes the sample's channels, and returns whether that has changed its day.</summary>
    public bool Add(in Sample sample)
    {
        var day = EventTime.Day(sample.TimeMs);
        var offsetMs = (int)(sample.TimeMs - EventTime.StartOfDay(day));
        var changed = false;
        foreach (var (name, celsius) in sample.Channels ?? [])
        {
            if (!channels.TryGetValue(name, out var channel))
            {
                if (channels.Count >= Channels.MostPerTurbine)
                {
                    Refused++;
                    continue;
                }

                channels[name] = channel = new Channel(name, stored);
            }

            changed |= channel.Add(day, new ChannelReading(offsetMs, (float)Channels.Rounded(celsius), sample.Hold.OnChange));
        }

        return changed;
    }

    /// <summary>Fills in the mean of each of the day's slots, or NaN. Returns whether there is any.</summary>
    /// <param name="heard">For each slot, whether the turbine has an interval there.</param>
    public bool RollUp(string name, int day, ReadOnlySpan<bool> heard, Span<double> slots)
    {
        var channel = channels[name];
        return ChannelRollUp.Fill(channel.On(day - 1).All, channel.On(day).All, heard, slots);
    }

    /// <summary>The days that have changed since <see cref="Saved"/>, packed.</summary>
    public IEnumerable<(string Name, int Day, byte[] Block)> Unsaved() =>
        channels.SelectMany(pair => pair.Value.UnsavedDays.Select(day => (pair.Key, day, pair.Value.Packed(day)!)));

    /// <summary>Lets go of all but what the next live reading needs.</summary>
    /// <param name="liveDay">Null for a turbine that is not live.</param>
    public void Saved(int? liveDay)
    {
        Refused = 0;
        foreach (var channel in channels.Values)
        {
            channel.Saved(liveDay);
        }
    }

    private sealed class Channel(string name, Func<string, int, byte[]?> stored)
    {
        private readonly Dictionary<int, byte[]?> blocks = [];
        private ChannelReadings? open;
        private int openDay;

        public HashSet<int> UnsavedDays { get; } = [];

        public bool Add(int day, ChannelReading reading)
        {
            if (open is null || day != openDay)
            {
                var next = On(day);
                if (open is not null)
                {
                    blocks[openDay] = open.Pack();
                }

                open = next;
                openDay = day;
            }

            if (!open.Add(reading))
            {
                return false;
            }

            UnsavedDays.Add(day);
            return true;
        }

        public ChannelReadings On(int day) => open is not null && day == openDay ? open : ChannelReadings.Unpack(Packed(day));

        public byte[]? Packed(int day)
        {
            if (open is not null && day == openDay)
            {
                return open.Pack();
            }

            return blocks.TryGetValue(day, out var block) ? block : stored(name, day);
        }

        public void Saved(int? liveDay)
        {
            var dayBefore = liveDay is { } day ? Packed(day - 1) : null;
            UnsavedDays.Clear();
            blocks.Clear();
            blocks.TrimExcess();
            open = openDay == liveDay ? open : null;
            if (liveDay is not null)
            {
                blocks[liveDay.Value - 1] = dayBefore;
            }
        }
    }
}
