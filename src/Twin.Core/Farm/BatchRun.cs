using Twin.Core.Analyses;
using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Packing;
using Twin.Core.RollUps;
using Twin.Core.Settings;
using Twin.Core.Telemetry;

namespace Twin.Core.Farm;

/// <summary>All figures in one clean pass: take all samples, then compute. The service reaches the same figures step by step.</summary>
internal sealed class BatchRun(Func<TurbineId, TurbineSettings> settingsOf, int mostTurbines = int.MaxValue)
{
    private readonly Dictionary<TurbineId, Entry> logs = [];
    private readonly Dictionary<TurbineId, EventLog> events = [];
    private readonly Dictionary<TurbineId, ChannelLog> channels = [];
    private Entry? recent;

    public SampleCounts Samples { get; } = new();

    public EventCounts Events { get; } = new();

    /// <summary>Turbines that have events and no sample, and so no figures.</summary>
    public List<TurbineId> WithOnlyEvents() => [.. events.Keys.Where(turbine => !logs.ContainsKey(turbine)).Order()];

    /// <summary>Turbines that have component temperatures and no sample, and so no figures.</summary>
    public List<TurbineId> WithOnlyChannels() => [.. channels.Keys.Where(turbine => !logs.ContainsKey(turbine)).Order()];

    public List<TurbineId> WithTooManyChannels() => [.. channels.Where(pair => pair.Value.Refused > 0).Select(pair => pair.Key).Order()];

    public List<TurbineId> SeemingOnChange() => [.. logs.Where(pair => pair.Value.Samples.SeemOnChange).Select(pair => pair.Key).Order()];

    public void Add(TurbineId turbine, in Sample sample)
    {
        if (sample.Channels is not null)
        {
            (channels.GetValueOrDefault(turbine) ?? EnrolChannels(turbine)).Add(sample);
            if (sample.IsOnlyChannels)
            {
                return;
            }
        }

        // The turbine that last followed the one before nearly always does so again.
        if (recent?.Next is not { } entry || entry.Id != turbine)
        {
            entry = logs.GetValueOrDefault(turbine) ?? Enrol(turbine);
            recent?.Next = entry;
        }

        Samples.Add((recent = entry).Samples.Add(sample));
    }

    public void Add(TurbineId turbine, TurbineEvent happened)
    {
        var log = events.GetValueOrDefault(turbine) ?? (events[turbine] = new EventLog());
        if (!log.HasRoomFor(happened))
        {
            throw new InputException($"{turbine}: {EventLog.WhyFull}.");
        }

        if (log.Add(happened) is null)
        {
            Events.Duplicate++;
        }
        else
        {
            Events.Accepted++;
        }
    }

    /// <summary>The farms in order of name, each judged.</summary>
    /// <param name="analyses">By default, those of <see cref="AnalysisCatalog"/>.</param>
    public List<FarmTwin> Run(Func<IReadOnlyList<Analysis>>? analyses = null)
    {
        Entry[] entries = [.. logs.Values];
        var twins = new TurbineTwin[entries.Length];
        Cores.For(entries.Length, index => twins[index] = Compute(entries[index]));
        var farms = new List<FarmTwin>();
        foreach (var members in twins.GroupBy(twin => twin.Id.Farm).OrderBy(members => members.Key, StringComparer.Ordinal))
        {
            var farm = new FarmTwin(members.Key, (analyses ?? AnalysisCatalog.Create)());
            members.ToList().ForEach(farm.Add);
            farm.Judge();

            // Reports are made on all cores, and must find the grouping done.
            farm.Incidents();
            farms.Add(farm);
        }

        return farms;
    }

    private TurbineTwin Compute(Entry entry)
    {
        var log = events.GetValueOrDefault(entry.Id) ?? new EventLog();
        var twin = new TurbineTwin(
            entry.Id,
            settingsOf(entry.Id).WithEntries(log),
            entry.Samples.ToIntervals(),
            log,
            channels.GetValueOrDefault(entry.Id)
        );
        twin.Update(entry.Samples.Days.ToDictionary(day => day, EventTime.StartOfDay));
        return twin;
    }

    private Entry Enrol(TurbineId turbine)
    {
        RequireRoom(logs.Count);
        return logs[turbine] = new Entry(turbine);
    }

    private ChannelLog EnrolChannels(TurbineId turbine)
    {
        RequireRoom(channels.Count);
        return channels[turbine] = new ChannelLog();
    }

    private void RequireRoom(int turbines) =>
        InputGuard.Require(
            turbines < mostTurbines,
            FormattableString.Invariant($"The input names more than {mostTurbines:#,0} turbines. ")
                + "Check the turbine column (--map turbine=COLUMN), or analyze one farm at a time."
        );

    private sealed class Entry(TurbineId id)
    {
        public TurbineId Id => id;

        public PackedSamples Samples { get; } = new();

        public Entry? Next { get; set; }
    }
}
