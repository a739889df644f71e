using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Service.Storage;

namespace Twin.Service.Tests.Saving;

/// <summary>
/// What should remain after records and corrections, kept in two plain tables: a value per turbine, time and signal, and the events.
/// </summary>
internal sealed class PlainRecords
{
    private readonly Dictionary<TurbineId, TurbineId> aliases = [];
    private readonly Dictionary<(TurbineId Turbine, long TimeMs, Signal Signal), double> values = [];
    private readonly Dictionary<(TurbineId Turbine, long StartMs, string Key), TurbineEvent> events = [];

    public List<TurbineId> Turbines => [.. values.Keys.Select(key => key.Turbine).Union(events.Keys.Select(key => key.Turbine)).Order()];

    public List<(TurbineId Turbine, TurbineEvent Event)> Events => [.. events.Select(pair => (pair.Key.Turbine, pair.Value))];

    public IEnumerable<(TurbineId Turbine, Sample Sample)> Readings =>
        values
            .GroupBy(pair => (pair.Key.Turbine, pair.Key.TimeMs))
            .Select(moment =>
            {
                var sample = new Sample(moment.Key.TimeMs);
                foreach (var (key, value) in moment)
                {
                    sample[key.Signal] = value;
                }

                return (moment.Key.Turbine, sample);
            });

    public void Add(TurbineId turbine, Sample sample)
    {
        foreach (var signal in Signals.All.Where(signal => !double.IsNaN(sample[signal])))
        {
            values[(Resolve(turbine), sample.TimeMs, signal)] = sample[signal];
        }
    }

    public void Add(TurbineId turbine, TurbineEvent happened) => events[(Resolve(turbine), happened.StartMs, happened.Key)] = happened;

    public void Remove(TurbineId turbine, TurbineEvent happened) => events.Remove((turbine, happened.StartMs, happened.Key));

    /// <returns>What has gone.</returns>
    public PlainRecords Forget(TurbineId turbine, RecordPart part)
    {
        var gone = Cut(turbine, part);
        if (!Turbines.Contains(turbine))
        {
            aliases.Where(alias => alias.Value == turbine).ToList().ForEach(alias => aliases.Remove(alias.Key));
        }

        return gone;
    }

    public void BringBack(TurbineId turbine, PlainRecords gone)
    {
        gone.values.ToList().ForEach(pair => values.TryAdd(pair.Key with { Turbine = Resolve(turbine) }, pair.Value));
        gone.events.ToList().ForEach(pair => events.TryAdd(pair.Key with { Turbine = Resolve(turbine) }, pair.Value));
    }

    public void Rename(TurbineId turbine, TurbineId to)
    {
        aliases.Remove(to);
        BringBack(to, Cut(turbine, default));
        aliases.Where(alias => alias.Value == turbine).ToList().ForEach(alias => aliases[alias.Key] = to);
        aliases[turbine] = to;
    }

    private TurbineId Resolve(TurbineId name) => aliases.GetValueOrDefault(name, name);

    private PlainRecords Cut(TurbineId turbine, RecordPart part)
    {
        var gone = new PlainRecords();
        foreach (
            var (key, value) in values
                .Where(pair =>
                    pair.Key.Turbine == turbine && part.Times.Holds(pair.Key.TimeMs) && pair.Key.Signal == (part.Signal ?? pair.Key.Signal)
                )
                .ToList()
        )
        {
            values.Remove(key);
            gone.values[key] = value;
        }

        foreach (
            var (key, happened) in events
                .Where(pair => pair.Key.Turbine == turbine && part.Times.Holds(pair.Key.StartMs) && part.Signal is null)
                .ToList()
        )
        {
            events.Remove(key);
            gone.events[key] = happened;
        }

        return gone;
    }
}
